"""The headline of each kind of answer. Names are not escaped."""

import math
from collections.abc import Sequence

from ocsg.analysis.plan_story import named
from ocsg.analysis.what_if.results import Answer, Rank, Ranking, Scenario
from ocsg.model.phrases import counted, listed, number

_MOST_NAMES = 4


def scenario_verdict(answer: Scenario) -> str:
    before, after, aim = answer.before, answer.after, answer.aim
    if after is None:
        opening = "With one task per agent" if answer.change.disjoint else "Then"
        return f"{opening} {_no_plan(answer.difference.proved)}."
    amount, was, now = answer.difference.amount, aim.text(before.value), aim.text(after.value)
    served_before, served = (int(plan.score.served.sum()) for plan in (before, after))
    tasks = ""
    if served != served_before:
        tasks = f", with {counted(served, 'task')} served instead of {served_before:,}"
    if answer.change.disjoint:
        if amount == 0:
            return (
                f"Overlap adds nothing here: with one task per agent the {aim.noun} is still {now}."
            )
        return (
            f"Overlap is worth {number(-amount)}. With one task per agent the {aim.noun} "
            f"{_way(answer, amount)} from {was} to {now}{tasks}."
        )
    if amount == 0:
        return f"The {aim.noun} stays at {now}{tasks}."
    return f"The {_shift(answer, amount)}, from {was} to {now}{tasks}."


def agents_verdict(ranking: Ranking) -> str:
    sentences = []
    for proved in True, False:
        vital = [r.name for r in ranking.ranks if not r.has_plan and r.difference.proved == proved]
        if vital:
            sentences.append(f"Without {_any_of(vital)} {_no_plan(proved)}.")
    missed = [rank for rank in ranking.ranks if rank.has_plan and rank.difference.amount < 0]
    if missed:
        names, amount = _leaders(missed)
        opening = "Of the others, losing" if sentences else "Losing"
        sentences.append(f"{opening} {_any_of(names)} hurts most: the {_shift(ranking, amount)}.")
    if not sentences:
        sentences.append("The plan is no worse without any one of the agents tried.")
    elif spare := [rank.name for rank in ranking.ranks if rank.difference.amount == 0]:
        sentences.append(f"Losing {_any_of(spare)} costs nothing.")
    if burdens := [rank.name for rank in ranking.ranks if rank.difference.amount > 0]:
        sentences.append(f"Losing {_any_of(burdens)} even helps.")
    return " ".join(sentences)


def resources_verdict(ranking: Ranking) -> str:
    instance, more = ranking.before.instance, f"{_percent(ranking.factor - 1)} more"
    names, amount = _leaders(ranking.ranks)
    gains = "adds" if ranking.aim.sign > 0 else "saves"
    if amount == 0:
        words = f"No single resource is the bottleneck: {more} of any one {gains} nothing."
    elif len(names) > 1:
        equals = listed(names, _MOST_NAMES)
        words = f"{equals} are equal bottlenecks: {more} of one {gains} {number(amount)}."
    else:
        words = f"The bottleneck is {names[0]}: {more} of it {gains} {number(amount)}."
    absent = (instance.capacity.sum(axis=0) == 0) & instance.demand.any(axis=0)
    if absent.any():
        words += (
            f" Nobody holds any {named(instance.resources, absent)}, so {more} is still none, and "
            "the tasks that need it cannot be served."
        )
    return words


def rules_verdict(ranking: Ranking) -> str:
    ranks, about = ranking.ranks, f" about {ranking.about}" if ranking.about else ""
    top, (names, amount) = ranks[0], _leaders(ranks)
    if amount == 0:
        rule = f"rule{about}{' tried' if len(ranks) < ranking.asked else ''}"
        if all(rank.difference.proved for rank in ranks):
            return f"Each {rule} is free: dropping it alone gains nothing."
        return f"No gain was found in dropping any one {rule}."
    if len(top.rules) > 1:
        words = f"{top.name} cost most: without them the {_shift(ranking, amount)}."
    else:
        words = (
            f"The dearest rule{about} is that {top.name}: without it the {_shift(ranking, amount)}."
        )
    if ties := len(names) - 1:
        words += f" {counted(ties, 'other')} {'costs' if ties == 1 else 'cost'} as much."
    free = [rank for rank in ranks if rank.difference.amount == 0]
    if count := sum(len(rank.rules) for rank in free):
        if all(rank.difference.proved for rank in free):
            words += f" {counted(count, 'rule')} {'is' if count == 1 else 'are'} free."
        else:
            words += f" For {counted(count, 'rule')} no gain was found."
    return words


def _no_plan(proved: bool) -> str:
    return "there is no valid plan" if proved else "no valid plan was found"


def _shift(answer: Answer, amount: float) -> str:
    """'value falls by 20 (10%)'. A share of a value that is not above 0 would mislead."""
    base = answer.aim.sign * answer.before.value
    share = f" ({_percent(abs(amount) / base)})" if base > 0 else ""
    return f"{answer.aim.noun} {_way(answer, amount)} by {number(abs(amount))}{share}"


def _way(answer: Answer, amount: float) -> str:
    return "rises" if answer.aim.sign * amount > 0 else "falls"


def _any_of(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"any one of {listed(names, _MOST_NAMES)}"


def _leaders(ranks: Sequence[Rank]) -> tuple[list[str], float]:
    top = ranks[0].difference.amount
    return [rank.name for rank in ranks if math.isclose(rank.difference.amount, top)], top


def _percent(share: float) -> str:
    percent = share * 100
    return f"{number(round(percent, 1))}%" if percent >= 0.1 else "under 0.1%"
