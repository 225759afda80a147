"""A change of rules and its price, in plain sentences. Names are not escaped."""

from ocsg.analysis.steering.replanning import Steering
from ocsg.analysis.what_if.change import Change
from ocsg.model.aim import LEAST_COST
from ocsg.model.instance import Instance
from ocsg.model.rules import Rule

_MOST_RULES_NAMED = 3


def change_in_words(change: Change, instance: Instance) -> str:
    """'New rule: North may not serve Dam. Lifted: Town must be served.'"""
    new = "New rule" if len(change.added) == 1 else "New rules"
    parts = (new, change.added), ("Lifted", change.dropped)
    return " ".join(f"{heading}: {_clauses(rules, instance)}." for heading, rules in parts if rules)


def price(steering: Steering) -> str:
    """For a step that led to a plan. It compares the best plans found before and after."""
    answer, change = steering.answer, steering.change
    assert answer.after is not None
    aim, gain, proved = answer.aim, answer.difference.amount, answer.difference.proved
    gains = gain > 0 or (gain == 0 and not change.added)
    verb = ("save" if aim is LEAST_COST else "gain") if gains else "cost"
    subject, plural = _subject(change)
    ending = "" if plural else "s"
    money = answer.money
    was, now = aim.text(answer.before.value, money), aim.text(answer.after.value, money)
    best = f"the best {aim.noun}{'' if proved else ' found'}"
    if gain == 0:
        does = f"{verb}{ending}" if proved else f"seem{ending} to {verb}"
        return f"{subject} {does} nothing: {best} stays {now}."
    size = f"{'' if proved else 'about '}{money(abs(gain))}"
    return f"{subject} {verb}{ending} {size}: {best} goes from {was} to {now}."


def earlier_plan_note(steering: Steering) -> str:
    """Empty unless the plan that was steered could have been better under its own rules."""
    answer = steering.answer
    if not answer.improved:
        return ""
    given, better = steering.given.value, answer.before.value
    aim, money = answer.aim, answer.money
    return (
        f"Your earlier plan ({aim.noun} {aim.text(given, money)}) was not the best under its own "
        f"rules: {aim.text(better, money)} was possible. That difference of "
        f"{money(better - given)} comes from better planning, and is not in the price."
    )


def _subject(change: Change) -> tuple[str, bool]:
    """And whether it is a plural."""
    if change.added and change.dropped:
        return "The change", False
    if change.dropped:
        return "Lifting the rule" + "s" * (len(change.dropped) > 1), False
    return ("The rules", True) if len(change.added) > 1 else ("The rule", False)


def _clauses(rules: tuple[Rule, ...], instance: Instance) -> str:
    named = [rule.in_words(instance) for rule in rules[:_MOST_RULES_NAMED]]
    others = len(rules) - len(named)
    return "; ".join(named) + (f"; and {others:,} more" if others else "")
