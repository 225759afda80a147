"""The rules that steering adds, and the rules in which two problems differ."""

from dataclasses import replace

import numpy as np

from ocsg.analysis.what_if.change import Change
from ocsg.model.fields import AXES, fields_of
from ocsg.model.instance import Instance
from ocsg.model.rules import RULE_KINDS, Rule, RuleKind, rules_of, with_rules, without_rules
from ocsg.model.solution import Solution

_OPPOSITES: dict[RuleKind, RuleKind] = {"allowed": "pins", "pins": "allowed"}


def steered(instance: Instance, rules: list[Rule]) -> Instance:
    """With these rules added. A pair cannot be both forbidden and pinned, so the newer wins."""
    opposed = [
        replace(rule, kind=_OPPOSITES[rule.kind]) for rule in rules if rule.kind in _OPPOSITES
    ]
    return with_rules(without_rules(instance, opposed), rules)


def pins_keeping(plan: Solution, task: int) -> list[Rule]:
    """They add up to the task's demand, so they leave no room for any other coalition."""
    instance, amounts = plan.instance, plan.contributions[:, task]
    return [
        Rule("pins", tuple(amounts[i].tolist()), instance.agents[i], instance.tasks[task])
        for i in np.flatnonzero(amounts.any(axis=1))
    ]


def same_but_for_rules(one: Instance, other: Instance) -> bool:
    arrays = [field.name for field in fields_of(Instance) if field.name not in RULE_KINDS]
    return one == other or (
        all(getattr(one, axis) == getattr(other, axis) for axis in AXES)
        and all(np.array_equal(getattr(one, name), getattr(other, name)) for name in arrays)
    )


def rule_change(old: Instance, new: Instance) -> Change:
    """Between problems that are the same but for rules. A rule with a new value counts as added."""
    before, after = _by_subject(old), _by_subject(new)
    return Change(
        added=tuple(rule for subject, rule in after.items() if before.get(subject) != rule),
        dropped=tuple(rule for subject, rule in before.items() if subject not in after),
    )


def _by_subject(instance: Instance) -> dict[tuple[str, str | None, str | None], Rule]:
    return {(rule.kind, rule.agent, rule.task): rule for rule in rules_of(instance)}
