"""Prices on what the tasks compete for, and the bound that they give (a Lagrangian relaxation)."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Floats


@dataclass(frozen=True)
class Prices:
    """Let each task buy its cheapest coalition, regardless of the others. What the tasks then gain,
    plus the rent that all capacity would fetch, is at least the value of any plan."""

    amount: Floats  # agents x resources: the unit cost plus a rent.
    member: Floats  # For an agent's joining at all; 0 unless coalitions are disjoint.
    reward: Floats  # Less a fee for being among the served tasks.
    rent: float
    cheapest: Floats  # Per task: no coalition costs less.

    @property
    def gains(self) -> Floats:
        return np.maximum(self.reward - self.cheapest, 0)

    @property
    def bound(self) -> float:
        return self.rent + float(self.gains.sum())
