"""The key's reasons, in the words of the lessons."""

from itertools import pairwise
from typing import NamedTuple

from ocsg.analysis.lesson.sentences import named, sentence
from ocsg.analysis.worksheet.cases import CHANGES, Case
from ocsg.analysis.worksheet.challenge import Challenge
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import number
from ocsg.model.scoring import score


class Step(NamedTuple):
    task: str
    move: str
    why: str
    # For a move that changes a cell, as on the student's list:
    agent: str = ""
    resource: str = ""
    change: str = ""


def repair_steps(case: Case) -> list[Step]:
    instance, steps = case.instance, []
    for before, move in pairwise(case.moves):
        task, title = instance.tasks[move.task], move.kind.capitalize()
        if move.kind in CHANGES:
            cell = instance.agents[move.agent], instance.resources[move.resource]
            change = f"{before.tensor[move.cell]} → {move.tensor[move.cell]}"
            steps.append(Step(task, title, sentence(instance, before, move), *cell, change))
        elif move.kind == "join":
            members = named(instance.agents, move.members[:, move.task]) or "none yet"
            steps.append(Step(task, title, f"Members: {members}."))
        elif move.kind == "leave":
            steps.append(Step(task, title, sentence(instance, before, move)))
    return steps


def value_sum(instance: Instance, plan: Ints) -> str:
    accounts = score(instance, plan)
    return f"{' + '.join(map(number, accounts.values))} = {number(accounts.total)}"


def selection_sentence(challenge: Challenge) -> str:
    comparison, winner = ("more", "trial") if challenge.trial_wins else ("less", "target")
    return f"That is {comparison} than {number(challenge.target_value)}, so the {winner} goes on."
