"""Prices on what the tasks compete for, and the bound that they give (a Lagrangian relaxation)."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Floats


@dataclass(frozen=True)
class Prices:
    """Let each task buy its cheapest coalition, regardless of the others. What the tasks then gain,
    plus the rent that all capacity would fetch, is at least the value of any plan."""

    amount: Floats  # agents x resources: the unit cost, plus a rent for using up the holding
    member: Floats  # Per agent: a fee for joining a coalition; 0 unless coalitions are disjoint.
    reward: Floats  # Per task: its reward, less a fee for being among the served tasks.
    rent: float  # The rents and fees of all holdings, memberships and places together.
    cheapest: Floats  # Per task: at these prices, no coalition costs less than this.

    @property
    def gains(self) -> Floats:
        return np.maximum(self.reward - self.cheapest, 0)

    @property
    def bound(self) -> float:
        return self.rent + float(self.gains.sum())
