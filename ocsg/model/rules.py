"""A problem's rules one by one: to list them, say them, add one or drop one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, get_args

import numpy as np

from ocsg.model.errors import InputError
from ocsg.model.fields import Field, fields_of
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount, counted, listed
from ocsg.model.quantities import quantity

# Each kind is named after the field that holds it.
RuleKind = Literal["required", "pins", "allowed", "max_members", "max_tasks", "total"]
RULE_KINDS: tuple[RuleKind, ...] = get_args(RuleKind)


@dataclass(frozen=True)
class Rule:
    """One entry of a field that differs from the field's default.

    `value` is True for "required", False for "allowed", a number for a limit, and for "pins" a
    tuple with an amount per resource.
    """

    kind: RuleKind
    value: Any
    agent: str | None = None
    task: str | None = None

    def in_words(self, instance: Instance) -> str:
        """A clause, such as 'North may not serve Dam'."""
        match self.kind:
            case "required":
                return f"{self.task} must be served"
            case "allowed":
                return f"{self.agent} may not serve {self.task}"
            case "pins":
                least = listed([quantity(instance, k, x) for k, x in enumerate(self.value) if x])
                return f"{self.agent} gives {self.task} at least {least}"
            case "max_members":
                return f"{self.task} has at most {counted(int(self.value), 'member')}"
            case "max_tasks":
                return f"{self.agent} joins at most {counted(int(self.value), 'task')}"
        return f"{self.agent} gives at most {amount(self.value)} in total"


def rules_of(instance: Instance) -> list[Rule]:
    """In the order of RULE_KINDS. Costs are not rules."""
    rules = []
    for kind in RULE_KINDS:
        field, array = _field(kind), getattr(instance, kind)
        differs = array != field.default
        for place in np.argwhere(differs.any(axis=2) if kind == "pins" else differs).tolist():
            value = array[tuple(place)].tolist()
            names = {
                axis[:-1]: getattr(instance, axis)[index]
                for axis, index in zip(field.axes, place, strict=False)
            }
            rules.append(Rule(kind, tuple(value) if kind == "pins" else value, **names))
    return rules


def with_rules(instance: Instance, rules: Iterable[Rule]) -> Instance:
    """A rule takes the place of one of its kind on the same agent and task."""
    arrays: dict[str, Any] = {}
    for rule in rules:
        if rule.kind not in arrays:
            arrays[rule.kind] = np.array(getattr(instance, rule.kind), dtype=np.float64)
        arrays[rule.kind][_place(instance, rule)] = rule.value
    return replace(instance, **arrays) if arrays else instance


def without_rules(instance: Instance, rules: Iterable[Rule]) -> Instance:
    return with_rules(instance, (replace(rule, value=_field(rule.kind).default) for rule in rules))


def additions_in_words(instance: Instance) -> list[str]:
    """What the problem has beyond the paper's model, such as 'required tasks' and 'fixed costs'."""
    return [field.title for field in instance.fields_in_use if field.since > 1]


@cache
def _field(kind: RuleKind) -> Field:
    return next(field for field in fields_of(Instance) if field.name == kind)


def _place(instance: Instance, rule: Rule) -> tuple[int, ...]:
    place = []
    for axis in _field(rule.kind).axes[:2]:
        name, names = getattr(rule, axis[:-1]), getattr(instance, axis)
        if name not in names:
            raise InputError(f"There is no {axis[:-1]} {name!r}.")
        place.append(names.index(name))
    return tuple(place)
