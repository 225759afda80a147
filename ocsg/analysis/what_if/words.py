"""Answers in plain sentences, for the page and the report. Names are not escaped.

Where the aim is the least cost, all figures here are total costs, so a gain is a fall.
"""

import math
from collections.abc import Callable

import numpy as np

from ocsg.analysis.plan_story import amounts, named
from ocsg.analysis.what_if import verdicts
from ocsg.analysis.what_if.results import IDLE, Answer, Ranking, Scenario
from ocsg.analysis.what_if.worth import NO_PLAN, Difference
from ocsg.model.aim import LEAST_COST, MOST_VALUE, Aim
from ocsg.model.amounts import rounded
from ocsg.model.phrases import amount, counted, number
from ocsg.model.solution import Solution

_THOROUGH = 1_000  # Iterations for each pair of an agent and a task.
_RANKINGS = {
    "agents": ("Who is indispensable?", verdicts.agents_verdict),
    "resources": ("Which resource is the bottleneck?", verdicts.resources_verdict),
    "rules": ("What does each rule cost?", verdicts.rules_verdict),
}


def question(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Ranking):
        if answer.about:
            return f"What does each rule about {answer.about} cost?"
        return _RANKINGS[answer.kind][0]
    if answer.change.disjoint:
        return "What is overlap worth?"
    return f"What if {answer.change.in_words(answer.before.instance)}?"


def verdict(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Ranking):
        return _RANKINGS[answer.kind][1](answer)
    return verdicts.scenario_verdict(answer)


def outcome(scenario: Scenario) -> str:
    """In a few words, as in 'Value +10'."""
    if scenario.after is None:
        return no_plan_label(scenario.difference)
    return f"{scenario.aim.label} {signed(scenario.aim.sign * scenario.difference.amount)}"


def no_plan_label(difference: Difference) -> str:
    return "No valid plan, proved" if difference.proved else "No valid plan found"


def is_proved(answer: Scenario | Ranking) -> bool:
    if isinstance(answer, Ranking):
        return all(rank.difference.proved for rank in answer.ranks)
    return answer.difference.proved


def standing(answer: Scenario | Ranking) -> str:
    if is_proved(answer):
        return "Proved"
    return "Not proved" if isinstance(answer, Scenario) and answer.no_plan else "Estimate"


def certainty(answer: Scenario | Ranking) -> str:
    """What is proved, and what is an estimate."""
    return f"{standing(answer)}. {grounds(answer)} {caution(answer)}".strip()


def grounds(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Scenario):
        difference = answer.difference
        if answer.after is None:
            if difference.proved:
                return "No planning can keep all the rules."
            return "One may still exist; only a proof can rule that out."
        if difference.proved:
            return "No better planning, before or after, can change this difference."
        return f"From the best plans found; the true change lies {span(difference, answer.aim)}."
    proved, count = sum(rank.difference.proved for rank in answer.ranks), len(answer.ranks)
    if proved == count:
        return "No better planning can change these figures."
    if proved == 0:
        return "From the best plans found; better planning could change these figures."
    verb = "is" if proved == 1 else "are"
    certain = f"{proved:,} of the {count:,} figures {verb} certain"
    return f"{certain}; the rest are from the best plans found."


def caution(answer: Scenario | Ranking) -> str:
    """Empty unless the problem is too large for the search that each case was given."""
    agents, tasks, _ = answer.before.instance.shape
    if is_proved(answer) or answer.effort.iterations >= _THOROUGH * agents * tasks:
        return ""
    if isinstance(answer, Ranking):
        return (
            "For a problem this large each case got only a short search. Read the ranking as a "
            "rough guide, and try the top few as scenarios."
        )
    return "For a problem this large the search was short, so small differences may be noise."


def span(difference: Difference, aim: Aim = MOST_VALUE) -> str:
    """For a difference between two plans."""
    low, high = sorted((aim.sign * difference.least, aim.sign * difference.most))
    return f"between {signed(low)} and {signed(high)}"


def signed(figure: float, written: Callable[[float], str] = number) -> str:
    return ("+" if figure > 0 else "−" if figure < 0 else "") + written(abs(figure))


def plan_of_value(value: float, aim: Aim) -> str:
    return f"a plan {'that costs' if aim is LEAST_COST else 'worth'} {aim.text(value)}"


def base_note(answer: Answer) -> str:
    """Empty unless the base case took a better plan than the one given."""
    given, aim = answer.given_value, answer.aim
    if not answer.improved or given is None or not (answer.given_solver or given):
        return ""
    source = "the paper's algorithm" if answer.given_solver == "de" else "the starting plan"
    cost = "a total cost of " if aim is LEAST_COST else ""
    return (
        "Search found a better plan for the problem as it stands: "
        f"{cost}{aim.text(answer.before.value)}, where {source} reached {aim.text(given)}. The "
        "answer compares with the better plan."
    )


def assumptions(answer: Scenario | Ranking) -> str:
    """What the question takes to happen to the rules; empty where that does not arise."""
    instance = answer.before.instance
    if isinstance(answer, Scenario):
        lost = [agent in answer.change.without for agent in instance.agents]
        more = any(factor > 1 for factor in answer.change.supply.values())
    else:
        lost = [answer.kind == "agents"] * len(instance.agents)
        more = answer.kind == "resources"
    sentences = []
    if instance.uses("pins") and instance.pins[lost].any():
        sentences.append(
            "When a pinned agent drops out, its pins go too, which can even help. The tasks that "
            "it was pinned to must still be served."
        )
    if more and instance.uses("total"):
        sentences.append(
            "Where an agent has a total over all resources, that grows by the units it gains. It "
            "may spend this room on any resource that it holds."
        )
    if isinstance(answer, Ranking) and any(len(rank.rules) > 1 for rank in answer.ranks):
        sentences.append(
            "There are too many rules to try one by one, so some are dropped in groups: by kind, "
            "and by task or agent. A group's figure is for all its rules together, and none of "
            "them costs more alone."
        )
    return " ".join(sentences)


def free_rules(ranking: Ranking) -> dict[str, list[str]]:
    """The rules that cost nothing, under a heading that says how sure that is."""
    sections = {}
    free = [rank for rank in ranking.ranks if rank.rules and rank.difference.amount == 0]
    for proved in True, False:
        ranks = [rank for rank in free if rank.difference.proved == proved]
        if count := sum(len(rank.rules) for rank in ranks):
            most = number(max(rank.difference.most for rank in ranks))
            sure = ", proved" if proved else f" as far as search can tell; none costs over {most}"
            heading = f"{counted(count, 'rule')} {'is' if count == 1 else 'are'} free{sure}"
            sections[heading] = [rank.name for rank in ranks]
    return sections


def conflicts(ranking: Ranking) -> dict[str, str]:
    """By what is lost, why no valid plan is left, where that is proved."""
    return {f"Without {rank.name}": rank.conflict for rank in ranking.ranks if rank.conflict}


def before_and_after(scenario: Scenario) -> list[list[str]]:
    """The rows of `Scenario.table`, for a scenario with a plan."""
    rows = []
    for figure, before, after, change in scenario.table().itertuples(index=False):
        written = amount if figure.startswith(IDLE) else number
        shift = signed(change, written) if change else ""
        rows.append([figure, written(before), written(after), shift])
    return rows


def figures(ranking: Ranking) -> dict[str, list[str]]:
    """Every rank, by column."""
    aim, ranks = ranking.aim, ranking.ranks

    def sureness(difference: Difference) -> str:
        if difference.proved:
            return "Proved"
        return "Not proved" if difference.amount == NO_PLAN else span(difference, aim).capitalize()

    return {
        ranking.kind[:-1].capitalize(): [rank.name for rank in ranks],
        f"{aim.label} then": [aim.text(r.value) if r.has_plan else "No valid plan" for r in ranks],
        "Change": [signed(aim.sign * r.difference.amount) if r.has_plan else "" for r in ranks],
        "How sure": [sureness(rank.difference) for rank in ranks],
    }


def coverage(answer: Ranking) -> str:
    """Empty unless the ranking was stopped before it had tried everything."""
    if len(answer.ranks) == answer.asked:
        return ""
    things = "rules or groups" if answer.kind == "rules" else answer.kind
    return f"Only {len(answer.ranks):,} of the {answer.asked:,} {things} have been tried."


def recipe(answer: Answer) -> str:
    effort, given = answer.effort, answer.given_value
    start = "the problem alone" if given is None else plan_of_value(given, answer.aim)
    proof = f", then up to {number(effort.prove)} s of exact for each case" if effort.prove else ""
    return (
        f"From {start}: search with seed {effort.seed} and {effort.iterations:,} iterations for "
        f"each case{proof}."
    )


def moves(scenario: Scenario) -> dict[str, str]:
    """By task, what is different after the change; the largest change in value first."""
    before, after = scenario.before, scenario.after
    if after is None:
        return {}
    order = np.argsort(-np.abs(after.score.values - before.score.values), kind="stable")
    told = {before.instance.tasks[j]: _move(before, after, j, scenario.aim) for j in order}
    return {task: words for task, words in told.items() if words}


def _move(before: Solution, after: Solution, task: int, aim: Aim) -> str:
    instance = before.instance
    was, now = before.score.members[:, task], after.score.members[:, task]
    old, new = before.score.values[task], after.score.values[task]
    by_cost = aim is LEAST_COST
    if was.any() and not now.any():
        if by_cost or old < 0:
            return f"No longer served. It {'cost' if by_cost else 'lost'} {number(abs(old))}."
        return f"No longer served. It was worth {number(old)}."
    if now.any() and not was.any():
        team = named(instance.agents, now)
        verb = "costs" if by_cost else "loses" if new < 0 else "is worth"
        return f"Now served, by {team}. It {verb} {number(abs(new))}."
    worth = f"Its {'cost' if by_cost else 'value'} goes from {aim.text(old)} to {aim.text(new)}."
    if not after.score.required[task] and after.score.net[task] < min(0, before.score.net[task]):
        worth = f"It now makes a loss of {number(-after.score.net[task])}, which counts as 0."
    elif math.isclose(old, new, rel_tol=1e-12):
        worth = ""
    shifted = np.maximum(rounded(after.contributions[:, task] - before.contributions[:, task]), 0)
    if not shifted.any():
        return worth and f"Same team and amounts. {worth}"
    sides = ("Out", was & ~now), ("In", now & ~was)
    team = " ".join(f"{side}: {named(instance.agents, who)}." for side, who in sides if who.any())
    moved = amounts(instance, rounded(shifted.sum(axis=0)))
    return f"{team or 'Same team.'} Reassigned: {moved}. {worth}".strip()
