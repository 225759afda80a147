"""Answers in plain sentences, for the page and the report. Names are not escaped.

Where the aim is the least cost, all figures here are total costs, so a gain is a fall.
"""

import math

import numpy as np

from ocsg.analysis.plan_story import amounts, named
from ocsg.analysis.what_if import verdicts
from ocsg.analysis.what_if.leftovers import why_more_helps
from ocsg.analysis.what_if.results import COUNTS, IDLE, Answer, Ranking, Scenario
from ocsg.analysis.what_if.worth import NO_PLAN, Difference
from ocsg.model.aim import LEAST_COST, MOST_VALUE, Aim
from ocsg.model.amounts import rounded
from ocsg.model.money import Money
from ocsg.model.phrases import amount, counted, number
from ocsg.model.solution import Solution

_THOROUGH = 1_000  # Iterations for each pair of an agent and a task.
_MOST_REASONS = 4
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
    """A ranking that lacks a row names no leader, since the missing row may be the first."""
    if untried := coverage(answer):
        return untried
    lead = "So far: " * is_unfinished(answer)
    if isinstance(answer, Ranking):
        return lead + _RANKINGS[answer.kind][1](answer)
    return lead + verdicts.scenario_verdict(answer)


def reasons(answer: Scenario | Ranking) -> str:
    """Why a resource is the bottleneck although some of it is left over; otherwise empty."""
    if not isinstance(answer, Ranking) or answer.kind != "resources" or coverage(answer):
        return ""
    before = answer.before
    return " ".join(
        rank.reason or why_more_helps(before, None, before.instance.resources.index(rank.name))
        for rank in verdicts.leaders(answer.ranks)[:_MOST_REASONS]
        if rank.difference.amount > 0
    ).strip()


def outcome(scenario: Scenario) -> str:
    """In a few words, as in 'Value +10'."""
    aim, ending = scenario.aim, " (unfinished)" * is_unfinished(scenario)
    if scenario.after is None:
        return no_plan_label(scenario.difference) + ending
    return f"{aim.label} {scenario.money.signed(aim.sign * scenario.difference.amount)}{ending}"


def no_plan_label(difference: Difference) -> str:
    return "No valid plan, proved" if difference.proved else "No valid plan found"


def is_proved(answer: Scenario | Ranking) -> bool:
    if isinstance(answer, Ranking):
        return not coverage(answer) and all(rank.difference.proved for rank in answer.ranks)
    return answer.difference.proved


def is_unfinished(answer: Scenario | Ranking) -> bool:
    """What is proved in full could not have changed with more time."""
    return not (answer.finished or is_proved(answer))


def standing(answer: Scenario | Ranking) -> str:
    if is_unfinished(answer):
        return "Unfinished"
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
        truth = span(difference, answer.aim, answer.money)
        return f"From the best plans found; the true change is {truth}."
    proved, count = sum(rank.difference.proved for rank in answer.ranks), len(answer.ranks)
    if proved == count and coverage(answer):
        return "The figures so far are certain, but the largest may be among those not yet tried."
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
    if (
        is_proved(answer)
        or coverage(answer)
        or answer.effort.iterations >= _THOROUGH * agents * tasks
    ):
        return ""
    if isinstance(answer, Ranking):
        return (
            "For a problem this large each case got only a short search. Read the ranking as a "
            "rough guide, and try the top few as scenarios."
        )
    return "For a problem this large the search was short, so small differences may be noise."


def span(difference: Difference, aim: Aim = MOST_VALUE, money: Money | None = None) -> str:
    """'a fall of between 38 and 121': in sizes, as a verdict speaks, and never in signs."""
    low, high = sorted((aim.sign * difference.least, aim.sign * difference.most))
    money = (money or Money()).fitting(low, high)
    if low < 0 < high:
        return f"between a fall of {money(-low)} and a rise of {money(high)}"
    way, nearest, furthest = ("fall", -high, -low) if high <= 0 else ("rise", low, high)
    if not nearest:
        return f"a {way} of at most {money(furthest)}"
    return f"a {way} of between {money(nearest)} and {money(furthest)}"


def plan_of_value(value: float, answer: Answer) -> str:
    worth = "that costs" if answer.aim is LEAST_COST else "worth"
    return f"a plan {worth} {answer.aim.text(value, answer.money)}"


def base_note(answer: Answer) -> str:
    """Empty unless the base case took a better plan than the one given."""
    given, aim, money = answer.given_value, answer.aim, answer.money
    if not answer.improved or given is None or not (answer.given_solver or given):
        return ""
    source = "the paper's algorithm" if answer.given_solver == "de" else "the starting plan"
    cost = "a total cost of " if aim is LEAST_COST else ""
    return (
        "Search found a better plan for the problem as it stands: "
        f"{cost}{aim.text(answer.before.value, money)}, where {source} reached "
        f"{aim.text(given, money)}. The answer compares with the better plan."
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
            most = ranking.money(max(rank.difference.most for rank in ranks))
            sure = ", proved" if proved else f" as far as search can tell; none costs over {most}"
            heading = f"{counted(count, 'rule')} {'is' if count == 1 else 'are'} free{sure}"
            sections[heading] = [rank.name for rank in ranks]
    return sections


def conflicts(ranking: Ranking) -> dict[str, str]:
    """By what is lost, why no valid plan is left, where that is proved."""
    return {f"Without {rank.name}": rank.conflict for rank in ranking.ranks if rank.conflict}


def before_and_after(scenario: Scenario) -> list[list[str]]:
    """The rows of `Scenario.table`, for a scenario with a plan."""
    rows, money = [], scenario.money
    for figure, before, after, change in scenario.table().itertuples(index=False):
        written = amount if figure.startswith(IDLE) or figure in COUNTS else money
        shift = ("+" if change > 0 else "−") + written(abs(change)) if change else ""
        rows.append([figure, written(before), written(after), shift])
    return rows


def figures(ranking: Ranking) -> dict[str, list[str]]:
    """Every rank, by column."""
    aim, money, ranks = ranking.aim, ranking.money, ranking.ranks

    def sureness(difference: Difference) -> str:
        if difference.proved:
            return "Proved"
        if difference.amount == NO_PLAN:
            return "Not proved"
        truth = span(difference, aim, money)
        return truth[0].upper() + truth[1:]

    then = [aim.text(r.value, money) if r.has_plan else "No valid plan" for r in ranks]
    changes = [money.signed(aim.sign * r.difference.amount) if r.has_plan else "" for r in ranks]
    return {
        ranking.kind[:-1].capitalize(): [rank.name for rank in ranks],
        f"{aim.label} then": then,
        "Change": changes,
        "How sure": [sureness(rank.difference) for rank in ranks],
    }


def coverage(answer: Scenario | Ranking) -> str:
    """Empty unless it is a ranking that has not tried everything."""
    if not isinstance(answer, Ranking) or len(answer.ranks) == answer.asked:
        return ""
    things, tried = "rules or groups" if answer.kind == "rules" else answer.kind, len(answer.ranks)
    return (
        f"No ranking yet: only {tried:,} of the {answer.asked:,} {things} "
        f"{'has' if tried == 1 else 'have'} been tried."
    )


def recipe(answer: Answer) -> str:
    effort, given = answer.effort, answer.given_value
    start = "the problem alone" if given is None else plan_of_value(given, answer)
    proof = f", and up to {number(effort.prove)} s of exact," if effort.prove else ""
    return (
        f"From {start}: search with seed {effort.seed} and up to {effort.iterations:,} iterations"
        f"{proof} for each case."
    )


def moves(scenario: Scenario) -> dict[str, str]:
    """By task, what is different after the change; the largest change in value first."""
    before, after = scenario.before, scenario.after
    if after is None:
        return {}
    order = np.argsort(-np.abs(after.score.values - before.score.values), kind="stable")
    told = {before.instance.tasks[j]: _move(before, after, j, scenario) for j in order}
    return {task: words for task, words in told.items() if words}


def _move(before: Solution, after: Solution, task: int, scenario: Scenario) -> str:
    instance, aim, money = before.instance, scenario.aim, scenario.money
    was, now = before.score.members[:, task], after.score.members[:, task]
    old, new = before.score.values[task], after.score.values[task]
    by_cost = aim is LEAST_COST
    if was.any() and not now.any():
        if by_cost or old < 0:
            return f"No longer served. It {'cost' if by_cost else 'lost'} {money(abs(old))}."
        return f"No longer served. It was worth {money(old)}."
    if now.any() and not was.any():
        team = named(instance.agents, now)
        verb = "costs" if by_cost else "loses" if new < 0 else "is worth"
        return f"Now served, by {team}. It {verb} {money(abs(new))}."
    course = f"from {aim.text(old, money)} to {aim.text(new, money)}"
    worth = f"Its {'cost' if by_cost else 'value'} goes {course}."
    if not after.score.required[task] and after.score.net[task] < min(0, before.score.net[task]):
        worth = f"It now makes a loss of {money(-after.score.net[task])}, which counts as 0."
    elif math.isclose(old, new, rel_tol=1e-12):
        worth = ""
    shifted = np.maximum(rounded(after.contributions[:, task] - before.contributions[:, task]), 0)
    if not shifted.any():
        return worth and f"Same team and amounts. {worth}"
    sides = ("Out", was & ~now), ("In", now & ~was)
    team = " ".join(f"{side}: {named(instance.agents, who)}." for side, who in sides if who.any())
    moved = amounts(instance, rounded(shifted.sum(axis=0)))
    return f"{team or 'Same team.'} Reassigned: {moved}. {worth}".strip()
