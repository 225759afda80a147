"""What is different in a scenario, and the problem that it makes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np

from ocsg.analysis.what_if.direction import may_be_worth_more
from ocsg.analysis.what_if.supply import scaled_holdings, with_supply
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_MONEY
from ocsg.model.phrases import amount, listed, number
from ocsg.model.rules import RULE_KINDS, Rule, rules_of, with_rules, without_rules

_MOST_RULES_NAMED = 3


@dataclass(frozen=True, kw_only=True)
class Change:
    """The changed problem keeps its shape, so that plans compare cell by cell: an agent that drops
    out stays listed, with nothing to give. Its pins go with it, but their tasks must still be
    served."""

    without: tuple[str, ...] = ()
    supply: Mapping[str, float] = field(default_factory=dict)  # Resource: factor on its supply.
    reward: Mapping[str, float] = field(default_factory=dict)  # Task: its new reward.
    communication: float = 1.0  # A factor on every pair's cost.
    disjoint: bool = False  # Each agent may join one coalition at most.
    added: tuple[Rule, ...] = ()  # Each replaces any rule of its kind on the same agent and task.
    dropped: tuple[Rule, ...] = ()  # They go before any are added.

    def check(self, instance: Instance) -> None:
        if problems := list(self._problems(instance)) or list(self._rule_problems(instance)):
            raise InputError(*problems)

    def applied_to(self, instance: Instance) -> Instance:
        instance = with_rules(without_rules(instance, self.dropped), self.added)
        for resource, factor in self.supply.items():
            instance = with_supply(instance, instance.resources.index(resource), factor)
        arrays = _arrays_without(instance, self.without) if self.without else {}
        if self.reward:
            rewards = dict(zip(instance.tasks, instance.reward, strict=True)) | dict(self.reward)
            arrays["reward"] = list(rewards.values())
        if self.communication != 1:
            arrays["communication"] = _decimal(instance.communication * float(self.communication))
        return replace(instance, **arrays) if arrays else instance

    def can_help(self, instance: Instance, changed: Instance) -> bool:
        """If not, the best value cannot rise."""
        return may_be_worth_more(changed, instance)

    def can_hurt(self, instance: Instance, changed: Instance) -> bool:
        """If not, the best value cannot fall."""
        return self.disjoint or may_be_worth_more(instance, changed)

    def in_words(self, instance: Instance) -> str:
        """What follows 'What if', as in 'we lose North'."""
        parts = []
        if self.without:
            parts.append(f"we lose {listed(self.without)}")
        for resource, factor in self.supply.items():
            column = instance.resources.index(resource)
            now, was = scaled_holdings(instance, column, factor), instance.capacity[:, column]
            supply = f"{amount(now.sum())} {instance.unit_of(column)}".rstrip()
            parts.append(f"the supply of {resource} is {supply} instead of {amount(was.sum())}")
        for task, reward in self.reward.items():
            paid = instance.reward[instance.tasks.index(task)]
            money = instance.money.fitting(reward)
            parts.append(f"{task} pays {money(reward)} instead of {money(paid)}")
        if self.communication != 1:
            percent = number(round(abs(self.communication - 1) * 100, 9))
            way = "more" if self.communication > 1 else "less"
            parts.append(f"communication costs {percent}% {way}")
        if self.dropped:
            rules = "rule" if len(self.dropped) == 1 else "rules"
            parts.append(f"we drop the {rules} that {_clauses(self.dropped, instance)}")
        if self.added:
            parts.append(_clauses(self.added, instance))
        if self.disjoint:
            parts.append("each agent may work on one task only")
        return listed(parts) or "nothing changes"

    def _problems(self, instance: Instance) -> Iterator[str]:
        for key, kind in ("supply", "resource"), ("reward", "task"):
            if not isinstance(getattr(self, key), Mapping):
                yield f"{key} must be a dictionary from {kind} names to numbers."
                return
        yield from unknown_names("agent", self.without, instance.agents)
        yield from unknown_names("resource", self.supply, instance.resources)
        yield from unknown_names("task", self.reward, instance.tasks)
        figures: list[tuple[str, Any]] = [("The factor on communication", self.communication)]
        figures += [(f"The factor on '{name}'", factor) for name, factor in self.supply.items()]
        figures += [(f"The reward of '{name}'", reward) for name, reward in self.reward.items()]
        for place, figure in figures:
            if not (isinstance(figure, Real) and 0 <= float(figure) <= MAX_MONEY):
                yield f"{place}: {figure!r} is not a number from 0 to {MAX_MONEY:g}."

    def _rule_problems(self, instance: Instance) -> Iterator[str]:
        in_force = {_subject(rule) for rule in rules_of(instance)} if self.dropped else set()
        for key in "added", "dropped":
            for rule in getattr(self, key):
                if faults := list(rule_faults(rule, instance)):
                    yield from (f"{key}: {fault}" for fault in faults)
                elif key == "dropped" and _subject(rule) not in in_force:
                    yield f"dropped: the problem has no rule that {rule.in_words(instance)}."


def unknown_names(kind: str, asked: Any, known: tuple[str, ...]) -> Iterator[str]:
    for name in asked:
        if name not in known:
            near = get_close_matches(str(name), known, 1)
            hint = f" Did you mean '{near[0]}'?" if near else ""
            yield f"There is no {kind} {name!r}.{hint}"


def rule_faults(rule: Any, instance: Instance) -> Iterator[str]:
    """Why this is no rule that the problem could have."""
    if not isinstance(rule, Rule) or rule.kind not in RULE_KINDS:
        yield f"{rule!r} is not a Rule of one of the kinds {listed(RULE_KINDS)}."
        return
    if rule.kind not in ("required", "max_members") or rule.agent is not None:
        yield from unknown_names("agent", [rule.agent], instance.agents)
    if rule.kind not in ("max_tasks", "total") or rule.task is not None:
        yield from unknown_names("task", [rule.task], instance.tasks)
    if rule.kind in ("required", "allowed"):
        if rule.value is not (wanted := rule.kind == "required"):
            yield f"The value of a rule of kind '{rule.kind}' must be {wanted}."
    elif rule.kind != "pins":
        if not _is_amount(rule.value):
            yield f"The value of a rule of kind '{rule.kind}' must be a number, 0 or more."
    elif not (
        isinstance(rule.value, tuple | list)
        and len(rule.value) == len(instance.resources)
        and all(map(_is_amount, rule.value))
        and any(rule.value)
    ):
        yield "The value of a pin must be a tuple with an amount per resource, not all 0."


def _is_amount(value: Any) -> bool:
    return isinstance(value, Real) and 0 <= float(value) < np.inf


def _subject(rule: Rule) -> tuple[str, str | None, str | None]:
    return rule.kind, rule.agent, rule.task


def _clauses(rules: tuple[Rule, ...], instance: Instance) -> str:
    return listed([rule.in_words(instance) for rule in rules], _MOST_RULES_NAMED)


def _arrays_without(instance: Instance, agents: tuple[str, ...]) -> dict[str, Any]:
    stays = np.array([agent not in agents for agent in instance.agents])
    arrays = {"capacity": instance.capacity * stays[:, None]}
    if instance.pins[~stays].any():
        arrays["pins"] = instance.pins * stays[:, None, None]
        arrays["required"] = instance.required | instance.pins[~stays].any(axis=(0, 2))
    return arrays


def _decimal(costs: Any) -> Any:
    """3 × 1.1 as 3.3, not 3.3000000000000003: the problem may be adopted, shown and saved."""
    distinct, places = np.unique(costs, return_inverse=True)
    return np.array([float(f"{cost:.15g}") for cost in distinct])[places].reshape(costs.shape)
