"""Answers in plain sentences, for the page and the report. Names are not escaped."""

import math

import numpy as np

from ocsg.analysis.plan_story import amounts, named
from ocsg.analysis.what_if.results import Answer, Difference, Ranking, Scenario
from ocsg.model.phrases import counted, listed, number

_THOROUGH = 1_000  # Iterations for each pair of an agent and a task.


def question(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Ranking):
        if answer.kind == "agents":
            return "Who is indispensable?"
        return "Which resource is the bottleneck?"
    if answer.change.disjoint:
        return "What is overlap worth?"
    return f"What if {answer.change.in_words(answer.before.instance)}?"


def verdict(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Ranking):
        return _agents_verdict(answer) if answer.kind == "agents" else _resources_verdict(answer)
    before, after, amount = answer.before, answer.after, answer.difference.amount
    was, now = number(before.value), number(after.value)
    served_before, served = (int(plan.score.served.sum()) for plan in (before, after))
    tasks = ""
    if served != served_before:
        tasks = f", with {counted(served, 'task')} served instead of {served_before:,}"
    if answer.change.disjoint:
        if amount == 0:
            return f"Overlap adds nothing here: with one task per agent the value is still {now}."
        return (
            f"Overlap is worth {number(-amount)}. With one task per agent the value falls from "
            f"{was} to {now}{tasks}."
        )
    if amount == 0:
        return f"The value stays at {now}{tasks}."
    share = f" ({_percent(abs(amount) / before.value)})" if before.value else ""
    way = "rises" if amount > 0 else "falls"
    return f"The value {way} by {number(abs(amount))}{share}, from {was} to {now}{tasks}."


def is_proved(answer: Scenario | Ranking) -> bool:
    if isinstance(answer, Ranking):
        return all(rank.difference.proved for rank in answer.ranks)
    return answer.difference.proved


def certainty(answer: Scenario | Ranking) -> str:
    """What is proved, and what is an estimate."""
    label = "Proved" if is_proved(answer) else "Estimate"
    return f"{label}. {grounds(answer)} {caution(answer)}".strip()


def grounds(answer: Scenario | Ranking) -> str:
    if isinstance(answer, Scenario):
        if answer.difference.proved:
            return "No better planning, before or after, can change this difference."
        return f"From the best plans found; the true change lies {span(answer.difference)}."
    proved, count = sum(rank.difference.proved for rank in answer.ranks), len(answer.ranks)
    if proved == count:
        return "No better planning can change these figures."
    if proved == 0:
        return "From the best plans found; better planning could change these figures."
    return (
        f"{proved:,} of the {count:,} figures are certain; the rest are from the best plans found."
    )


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


def span(difference: Difference) -> str:
    return f"between {signed(difference.least)} and {signed(difference.most)}"


def signed(amount: float) -> str:
    return ("+" if amount > 0 else "−" if amount < 0 else "") + number(abs(amount))


def base_note(answer: Answer) -> str:
    """Empty unless the base case took a better plan than the one given."""
    if not answer.improved or not (answer.given_solver or answer.given_value):
        return ""
    source = "the paper's algorithm" if answer.given_solver == "de" else "the starting plan"
    return (
        f"Search found a better plan for the problem as it stands: {number(answer.before.value)}, "
        f"where {source} reached {number(answer.given_value)}. The answer compares with the "
        "better plan."
    )


def coverage(answer: Ranking) -> str:
    """Empty unless the ranking lacks some agents or resources."""
    count = len(getattr(answer.before.instance, answer.kind))
    if len(answer.ranks) == count:
        return ""
    return f"Only {len(answer.ranks):,} of the {count:,} {answer.kind} have been tried."


def recipe(answer: Answer) -> str:
    effort = answer.effort
    proof = f", then up to {number(effort.prove)} s of exact for each case" if effort.prove else ""
    return (
        f"From a plan worth {number(answer.given_value)}: search with seed {effort.seed} and "
        f"{effort.iterations:,} iterations for each case{proof}."
    )


def moves(scenario: Scenario) -> dict[str, str]:
    """By task, what is different after the change; the largest change in value first."""
    change = scenario.after.score.values - scenario.before.score.values
    tasks = scenario.before.instance.tasks
    told = {tasks[j]: _move(scenario, j) for j in np.argsort(-np.abs(change), kind="stable")}
    return {task: words for task, words in told.items() if words}


def _move(scenario: Scenario, task: int) -> str:
    before, after, instance = scenario.before, scenario.after, scenario.before.instance
    was, now = before.score.members[:, task], after.score.members[:, task]
    old, new = before.score.values[task], after.score.values[task]
    loss = after.score.net[task] < min(0, before.score.net[task])
    worth = f"Its value goes from {number(old)} to {number(new)}."
    if loss:
        worth = f"It now makes a loss of {number(-after.score.net[task])}, which counts as 0."
    elif math.isclose(old, new, rel_tol=1e-12):
        worth = ""
    if was.any() and not now.any():
        return f"No longer served. It was worth {number(old)}."
    if now.any() and not was.any():
        return f"Now served, by {named(instance.agents, now)}. It is worth {number(new)}."
    shifted = np.maximum(after.contributions[:, task] - before.contributions[:, task], 0)
    if not shifted.any():
        return worth and f"Same team and amounts. {worth}"
    sides = ("Out", was & ~now), ("In", now & ~was)
    team = " ".join(f"{side}: {named(instance.agents, who)}." for side, who in sides if who.any())
    moved = amounts(instance, shifted.sum(axis=0))
    return f"{team or 'Same team.'} Reassigned: {moved}. {worth}".strip()


def _agents_verdict(ranking: Ranking) -> str:
    spare = [rank.name for rank in ranking.ranks if rank.difference.amount == 0]
    if len(spare) == len(ranking.ranks):
        return "The plan keeps its value without any one of the agents tried."
    names, amount = _leaders(ranking)
    share = _percent(amount / ranking.before.value)
    words = f"Losing {_any_of(names)} hurts most: the value falls by {number(amount)} ({share})."
    return f"{words} Losing {_any_of(spare)} costs nothing." if spare else words


def _any_of(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"any one of {listed(names, 4)}"


def _resources_verdict(ranking: Ranking) -> str:
    instance, more = ranking.before.instance, f"{_percent(ranking.factor - 1)} more"
    names, amount = _leaders(ranking)
    if amount == 0:
        words = f"No single resource is the bottleneck: {more} of any one adds nothing."
    elif len(names) > 1:
        words = f"{listed(names, 4)} are equal bottlenecks: {more} of one adds {number(amount)}."
    else:
        words = f"The bottleneck is {names[0]}: {more} of it adds {number(amount)}."
    absent = (instance.capacity.sum(axis=0) == 0) & instance.demand.any(axis=0)
    if absent.any():
        words += (
            f" Nobody holds any {named(instance.resources, absent)}, so {more} is still none, and "
            "the tasks that need it cannot be served."
        )
    return words


def _leaders(ranking: Ranking) -> tuple[list[str], float]:
    top = ranking.ranks[0].difference.amount
    tied = [rank for rank in ranking.ranks if math.isclose(rank.difference.amount, top)]
    return [rank.name for rank in tied], abs(top)


def _percent(share: float) -> str:
    percent = share * 100
    return f"{number(round(percent, 1))}%" if percent >= 0.1 else "under 0.1%"
