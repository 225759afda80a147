"""Which rules of the model a contribution tensor breaks. This is the one definition of validity."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ocsg.model.amounts import decimals_for, has_more_decimals, rounded
from ocsg.model.arrays import Amounts, Floats
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted
from ocsg.model.rules import RuleKind


@dataclass(frozen=True)
class Violation:
    """One broken rule, with the places that it concerns."""

    kind: Literal["shape", "amount", "capacity", "shortfall", "surplus"] | RuleKind
    sentence: str
    agent: int | None = None
    task: int | None = None
    resource: int | None = None
    found: float = 0  # What the plan has there,
    wanted: float = 0  # and what the rule asks for or allows.

    def __str__(self) -> str:
        return self.sentence


def violations(instance: Instance, contributions: Amounts) -> list[Violation]:
    """Empty for a valid tensor."""
    if contributions.shape != instance.shape:
        words = f"The tensor has shape {contributions.shape}; the problem needs {instance.shape}."
        return [Violation("shape", words)]
    flat = contributions.ravel()
    cells = np.flatnonzero(flat)
    return violations_in_cells(instance, cells, flat[cells])


def is_valid(instance: Instance, contributions: Amounts, disjoint: bool = False) -> bool:
    """With `disjoint`, also that no agent is in more than one coalition."""
    return not (disjoint and has_overlap(contributions)) and not violations(instance, contributions)


def has_overlap(contributions: Amounts) -> bool:
    """Whether some agent gives to more than one task."""
    return bool((contributions.any(axis=2).sum(axis=1) > 1).any())


def violations_of_pins(instance: Instance) -> list[Violation]:
    """The limits that the pins alone pass, and so every plan that keeps them."""
    if not instance.uses("pins"):
        return []
    mended_by_giving_more = "shortfall", "required"
    faults = violations(instance, instance.pins)
    return [fault for fault in faults if fault.kind not in mended_by_giving_more]


def violations_in_cells(
    instance: Instance, cells: np.ndarray, amounts: np.ndarray
) -> list[Violation]:
    """For a plan given without its zeros: `cells` are places in the flattened tensor."""
    agents, tasks, resources = np.unravel_index(cells, instance.shape)
    given, received = np.zeros(instance.capacity.shape), np.zeros(instance.demand.shape)
    np.add.at(given, (agents, resources), amounts)
    np.add.at(received, (tasks, resources), amounts)
    found = [
        *_unusable_amounts(instance, cells, amounts),
        *_overdrawn_agents(instance, rounded(given)),
        *_inexact_tasks(instance, rounded(received)),
    ]
    if instance.has_rules:
        plan = np.zeros(instance.shape)
        plan.flat[cells] = rounded(amounts)
        found += [*_broken_duties(instance, plan), *_broken_limits(instance, plan)]
    return found


def _unusable_amounts(
    instance: Instance, cells: np.ndarray, amounts: np.ndarray
) -> Iterator[Violation]:
    decimals = decimals_for(instance.steps_per_unit)
    form = f"have {counted(decimals, 'decimal')} at most" if decimals else "are whole numbers"
    unusable = (rounded(amounts) < 0) | has_more_decimals(amounts, decimals)
    for cell, amount in zip(cells[unusable], amounts[unusable], strict=True):
        i, j, k = map(int, np.unravel_index(cell, instance.shape))
        words = (
            f"Agent '{instance.agents[i]}' gives {amount} '{instance.resources[k]}' to "
            f"'{instance.tasks[j]}'; amounts {form}, none negative."
        )
        yield Violation("amount", words, i, j, k, amount)


def _overdrawn_agents(instance: Instance, given: Floats) -> Iterator[Violation]:
    for i, k in np.argwhere(given > instance.capacity).tolist():
        gives, holds = given[i, k], instance.capacity[i, k]
        words = (
            f"Agent '{instance.agents[i]}' gives {gives:,.15g} '{instance.resources[k]}' "
            f"but holds {holds:,.15g}."
        )
        yield Violation("capacity", words, agent=i, resource=k, found=gives, wanted=holds)


def _inexact_tasks(instance: Instance, received: Floats) -> Iterator[Violation]:
    """A task that gets nothing at all is unserved, which breaks no rule."""
    begun = received.any(axis=1, keepdims=True)
    for j, k in np.argwhere(begun & (received != instance.demand)).tolist():
        gets, needs = received[j, k], instance.demand[j, k]
        words = (
            f"Task '{instance.tasks[j]}' gets {gets:,.15g} '{instance.resources[k]}' "
            f"but needs exactly {needs:,.15g}."
        )
        kind: Literal["shortfall", "surplus"] = "shortfall" if gets < needs else "surplus"
        yield Violation(kind, words, task=j, resource=k, found=gets, wanted=needs)


def _broken_duties(instance: Instance, plan: Floats) -> Iterator[Violation]:
    """What the rules demand and the plan does not do."""
    agents, tasks, resources = instance.agents, instance.tasks, instance.resources
    left_out = instance.required & instance.demand.any(axis=1) & ~plan.any(axis=(0, 2))
    for j in np.flatnonzero(left_out).tolist():
        yield Violation("required", f"Task '{tasks[j]}' is required but not served.", task=j)
    for i, j, k in np.argwhere((plan < instance.pins) & (instance.pins > 0)).tolist():
        gives, least = plan[i, j, k], instance.pins[i, j, k]
        words = (
            f"Agent '{agents[i]}' gives {gives:,.15g} '{resources[k]}' to '{tasks[j]}' "
            f"but is pinned to at least {least:,.15g}."
        )
        yield Violation("pins", words, i, j, k, gives, least)


def _broken_limits(instance: Instance, plan: Floats) -> Iterator[Violation]:
    """What the plan does and the rules forbid."""
    agents, tasks, members = instance.agents, instance.tasks, np.asarray(plan.any(axis=2))
    for i, j in np.argwhere(members & ~instance.allowed).tolist():
        yield Violation("allowed", f"Agent '{agents[i]}' may not serve '{tasks[j]}'.", i, j)
    sizes, jobs, given = members.sum(axis=0), members.sum(axis=1), rounded(plan.sum(axis=(1, 2)))
    for j in np.flatnonzero(sizes > instance.max_members).tolist():
        most = instance.max_members[j]
        words = f"Task '{tasks[j]}' has {counted(sizes[j], 'member')} but may have {most:,.0f}."
        yield Violation("max_members", words, task=j, found=sizes[j], wanted=most)
    for i in np.flatnonzero(jobs > instance.max_tasks).tolist():
        most = instance.max_tasks[i]
        words = f"Agent '{agents[i]}' joins {counted(jobs[i], 'task')} but may join {most:,.0f}."
        yield Violation("max_tasks", words, agent=i, found=jobs[i], wanted=most)
    for i in np.flatnonzero(given > instance.total).tolist():
        most = instance.total[i]
        words = f"Agent '{agents[i]}' gives {given[i]:,.15g} in total but may give {most:,.15g}."
        yield Violation("total", words, agent=i, found=given[i], wanted=most)
