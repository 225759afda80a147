"""The rules in force, with those that say the same of several agents or tasks as one line."""

from dataclasses import dataclass, field

import numpy as np

from ocsg.analysis.supply import amounts
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount, counted
from ocsg.model.rules import RULE_KINDS, Rule, RuleKind, rules_of


@dataclass(frozen=True)
class RuleGroup:
    kind: RuleKind
    words: str  # Such as 'May not serve Dam'.
    names: list[str] = field(default_factory=list)  # Of whom it is said.


def rule_groups(instance: Instance) -> list[RuleGroup]:
    """Kind by kind; within a kind, by task or by rising limit."""
    places = {task: place for place, task in enumerate(instance.tasks)}
    groups: dict[tuple[int, float, str], RuleGroup] = {}
    for rule in rules_of(instance):
        words = _predicate(rule, instance)
        rank = places[rule.task] if rule.agent and rule.task else rule.value
        group = groups.setdefault(
            (RULE_KINDS.index(rule.kind), rank, words), RuleGroup(rule.kind, words)
        )
        group.names.append(rule.agent or str(rule.task))
    return [groups[key] for key in sorted(groups)]


def _predicate(rule: Rule, instance: Instance) -> str:
    """The rule without the agent, or else the task, that it is about."""
    match rule.kind:
        case "required":
            return "Must be served"
        case "pins":
            return f"Must give {rule.task} at least {amounts(instance, np.array(rule.value))}"
        case "allowed":
            return f"May not serve {rule.task}"
        case "max_members":
            return f"At most {counted(int(rule.value), 'member')}"
        case "max_tasks":
            return f"At most {counted(int(rule.value), 'task')}"
    return f"At most {amount(rule.value)} in total"
