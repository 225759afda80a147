"""The usual ways for a solver to get its kernels compiled, and to estimate its memory."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.solvers.interface import Context, Reports, Settings

_WORKING_BYTES_PER_CELL = 64  # A few tensors of 8 bytes a cell are in use at any time.


def rehearsal(
    steps: Callable[[Instance, Any, Context], Reports], settings: Settings, *, rules: bool = False
) -> Callable[[], None]:
    """A `prepare` that makes one short run. The shortage and the uneven prices of its problem
    lead a solver through all its kernels. With `rules` it is a `prepare_rules`."""

    @cache
    def prepare() -> None:
        problem = generate(3, 4, 2, supply=0.7, unit_cost=(1.5, 2.5))
        if rules:
            problem = replace(problem, required=np.arange(4) == 0, fixed_cost=np.ones(3))
        list(steps(problem, settings, Context(seed=0)))

    return prepare


def memory_estimate(
    *, tensors: int = 0, matrices: int = 0, fixed: int = 0
) -> Callable[[Instance, Any], int]:
    """A `memory` for a solver that keeps so many tensors, and matrices of agents x tasks, for each
    member of its population, at 4 bytes a cell. `fixed` is in bytes."""

    def memory(instance: Instance, settings: Any) -> int:
        cells, seats = math.prod(instance.shape), math.prod(instance.shape[:2])
        individuals = getattr(settings, "population", 0)
        kept = 4 * individuals * (tensors * cells + matrices * seats)
        return kept + _WORKING_BYTES_PER_CELL * cells + fixed

    return memory
