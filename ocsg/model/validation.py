"""Which rules of the model a contribution tensor breaks. This is the one definition of validity."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class Violation:
    """One broken rule, with the places that it concerns."""

    kind: Literal["shape", "amount", "capacity", "shortfall", "surplus"]
    sentence: str
    agent: int | None = None
    task: int | None = None
    resource: int | None = None
    found: float = 0  # What the plan has there,
    wanted: float = 0  # and what the rule asks for or allows.

    def __str__(self) -> str:
        return self.sentence


def violations(instance: Instance, contributions: Ints) -> list[Violation]:
    """Empty for a valid tensor."""
    if contributions.shape != instance.shape:
        words = f"The tensor has shape {contributions.shape}; the problem needs {instance.shape}."
        return [Violation("shape", words)]
    flat = contributions.ravel()
    cells = np.flatnonzero(flat)
    return violations_in_cells(instance, cells, flat[cells])


def violations_in_cells(
    instance: Instance, cells: np.ndarray, amounts: np.ndarray
) -> list[Violation]:
    """For a plan given without its zeros: `cells` are places in the flattened tensor."""
    agents, tasks, resources = np.unravel_index(cells, instance.shape)
    given, received = np.zeros(instance.capacity.shape), np.zeros(instance.demand.shape)
    np.add.at(given, (agents, resources), amounts)
    np.add.at(received, (tasks, resources), amounts)
    return [
        *_unusable_amounts(instance, cells, amounts),
        *_overdrawn_agents(instance, given),
        *_inexact_tasks(instance, received),
    ]


def _unusable_amounts(
    instance: Instance, cells: np.ndarray, amounts: np.ndarray
) -> Iterator[Violation]:
    unusable = (amounts < 0) | (amounts != np.floor(amounts))
    for cell, amount in zip(cells[unusable], amounts[unusable], strict=True):
        i, j, k = map(int, np.unravel_index(cell, instance.shape))
        words = (
            f"Agent '{instance.agents[i]}' gives {amount} '{instance.resources[k]}' to "
            f"'{instance.tasks[j]}'; amounts are whole numbers, none negative."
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
