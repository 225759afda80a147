"""The headline of each kind of answer. Names are not escaped.

Only what is proved is stated flatly. An estimate "seems" so, and its figure is "about" right, or
"at most" or "at least" that where it is one end of the range.
"""

import math
from collections.abc import Sequence

from ocsg.analysis.plan_story import named
from ocsg.analysis.what_if.results import Answer, Rank, Ranking, Scenario
from ocsg.analysis.what_if.worth import Difference
from ocsg.model.phrases import counted, listed, number

_MOST_NAMES = 4


def scenario_verdict(answer: Scenario) -> str:
    before, after, aim = answer.before, answer.after, answer.aim
    if after is None:
        opening = "With one task per agent" if answer.change.disjoint else "Then"
        return f"{opening} {_no_plan(answer.difference.proved)}."
    difference, money = answer.difference, answer.money
    was, now = aim.text(before.value, money), aim.text(after.value, money)
    served_before, served = (int(plan.score.served.sum()) for plan in (before, after))
    tasks = ""
    if served != served_before:
        tasks = f", with {counted(served, 'task')} served instead of {served_before:,}"
    if answer.change.disjoint:
        if difference.amount == 0:
            adds = "adds" if difference.proved else "seems to add"
            return (
                f"Overlap {adds} nothing here: with one task per agent the {aim.noun} is still "
                f"{now}."
            )
        return (
            f"Overlap is worth {_size(answer, difference)}. With one task per agent the {aim.noun} "
            f"{_way(answer, difference)} from {was} to {now}{tasks}."
        )
    if difference.amount == 0:
        stays = "stays" if difference.proved else "seems to stay"
        return f"The {aim.noun} {stays} at {now}{tasks}."
    return f"The {_shift(answer, difference)}, from {was} to {now}{tasks}."


def agents_verdict(ranking: Ranking) -> str:
    sentences, with_plan = [], [rank for rank in ranking.ranks if rank.has_plan]
    for proved in True, False:
        vital = [r.name for r in ranking.ranks if not r.has_plan and r.difference.proved == proved]
        if vital:
            sentences.append(f"Without {_any_of(vital)} {_no_plan(proved)}.")
    if with_plan and with_plan[0].difference.amount < 0:
        top, opening = leaders(with_plan), "Of the others, losing" if sentences else "Losing"
        hurts = "hurts" if _lead_is_proved(with_plan) else "seems to hurt"
        shift = _shift(ranking, _shared(top))
        sentences.append(f"{opening} {_any_of(_names(top))} {hurts} most: the {shift}.")
    spare = [rank for rank in with_plan if rank.difference.amount == 0]
    if not sentences:
        verb = "is" if _all_proved(with_plan) else "seems"
        sentences.append(f"The plan {verb} no worse without any one of the agents.")
    elif spare:
        costs = "costs" if _all_proved(spare) else "seems to cost"
        sentences.append(f"Losing {_any_of(_names(spare))} {costs} nothing.")
    if burdens := [rank for rank in with_plan if rank.difference.amount > 0]:
        helps = "helps" if _shared(burdens).least > 0 else "seems to help"
        sentences.append(f"Losing {_any_of(_names(burdens))} even {helps}.")
    return " ".join(sentences)


def resources_verdict(ranking: Ranking) -> str:
    instance, more = ranking.before.instance, f"{_percent(ranking.factor - 1)} more"
    top, sure = leaders(ranking.ranks), _lead_is_proved(ranking.ranks)
    gain, verb = _shared(top), "add" if ranking.aim.sign > 0 else "save"
    if gain.amount == 0 and gain.proved:
        words = f"No single resource is the bottleneck: {more} of any one {verb}s nothing."
    elif gain.amount == 0:
        words = f"No single bottleneck was found: {more} of any one seems to {verb} nothing."
    elif len(top) > 1:
        equals = f"{listed(_names(top), _MOST_NAMES)} {'are' if sure else 'seem to be'} equal"
        words = f"{equals} bottlenecks: {more} of one {verb}s {_size(ranking, gain)}."
    else:
        which = f"The bottleneck {'is' if sure else 'seems to be'} {top[0].name}"
        words = f"{which}: {more} of it {verb}s {_size(ranking, gain)}."
    absent = (instance.capacity.sum(axis=0) == 0) & instance.demand.any(axis=0)
    if absent.any():
        words += (
            f" Nobody holds any {named(instance.resources, absent)}, so {more} is still none, and "
            "the tasks that need it cannot be served."
        )
    return words


def rules_verdict(ranking: Ranking) -> str:
    ranks, about = ranking.ranks, f" about {ranking.about}" if ranking.about else ""
    top, sure = leaders(ranks), _lead_is_proved(ranks)
    name, gain = top[0].name, top[0].difference
    if gain.amount == 0:
        if _all_proved(ranks):
            return f"Each rule{about} is free: dropping it alone gains nothing."
        return f"No gain was found in dropping any one rule{about}."
    if len(top[0].rules) > 1:
        cost = "cost" if sure else "seem to cost"
        words = f"{name} {cost} most: without them the {_shift(ranking, gain)}."
    else:
        which = f"The dearest rule{about} {'is' if sure else 'seems to be'} that {name}"
        words = f"{which}: without it the {_shift(ranking, gain)}."
    if ties := len(top) - 1:
        verb = f"cost{'s' * (ties == 1)}" if sure else f"seem{'s' * (ties == 1)} to cost"
        words += f" {counted(ties, 'other')} {verb} as much."
    free = [rank for rank in ranks if rank.difference.amount == 0]
    if count := sum(len(rank.rules) for rank in free):
        if _all_proved(free):
            words += f" {counted(count, 'rule')} {'is' if count == 1 else 'are'} free."
        else:
            words += f" For {counted(count, 'rule')} no gain was found."
    return words


def leaders(ranks: Sequence[Rank]) -> list[Rank]:
    """The first, and those level with it."""
    top = ranks[0].difference.amount
    return [rank for rank in ranks if math.isclose(rank.difference.amount, top)]


def _lead_is_proved(ranks: Sequence[Rank]) -> bool:
    """Whether no better planning could part the leaders, or put another rank ahead of them."""
    top = leaders(ranks)
    lead, others = _shared(top), [rank.difference for rank in ranks[len(top) :]]
    if len(top) > 1 and not _all_proved(top):
        return False
    if lead.amount < 0:
        return all(lead.most <= other.least for other in others)
    return all(lead.least >= other.most for other in others)


def _shared(ranks: Sequence[Rank]) -> Difference:
    """The first one's amount, in a range that holds for each of them."""
    if _all_proved(ranks):
        return ranks[0].difference
    ends = [end for rank in ranks for end in (rank.difference.least, rank.difference.most)]
    return Difference(ranks[0].difference.amount, min(ends), max(ends))


def _all_proved(ranks: Sequence[Rank]) -> bool:
    return all(rank.difference.proved for rank in ranks)


def _names(ranks: Sequence[Rank]) -> list[str]:
    return [rank.name for rank in ranks]


def _no_plan(proved: bool) -> str:
    return "there is no valid plan" if proved else "no valid plan was found"


def _shift(answer: Answer, difference: Difference) -> str:
    """'value falls by 20 (10%)'. A share of a value that is not above 0 would mislead."""
    base = answer.aim.sign * answer.before.value
    share = f" ({_percent(abs(difference.amount) / base)})" if base > 0 else ""
    return f"{answer.aim.noun} {_way(answer, difference)} by {_size(answer, difference)}{share}"


def _size(answer: Answer, difference: Difference) -> str:
    amount, size = difference.amount, answer.money(abs(difference.amount))
    if difference.proved:
        return size
    ends = difference.least, difference.most
    nearest, furthest = ends if amount > 0 else ends[::-1]
    if amount == furthest and amount * nearest >= 0:
        return f"at most {size}"
    return f"at least {size}" if amount == nearest else f"about {size}"


def _way(answer: Answer, difference: Difference) -> str:
    return "rises" if answer.aim.sign * difference.amount > 0 else "falls"


def _any_of(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"any one of {listed(names, _MOST_NAMES)}"


def _percent(share: float) -> str:
    percent = share * 100
    return f"{number(round(percent, 1))}%" if percent >= 0.1 else "under 0.1%"
