"""Prices on what the tasks compete for, and the bound that they give (a Lagrangian relaxation)."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats


@dataclass(frozen=True)
class Prices:
    """Let each task buy its cheapest coalition, regardless of the others. What the tasks then gain,
    plus the rent that all capacity would fetch, is at least the value of any plan."""

    amount: Floats  # agents x tasks x resources: the cost, plus a rent for using up the holding
    member: Floats  # agents x tasks: the joining cost, plus a fee for taking up the agent
    reward: Floats  # Per task: its reward, less a fee for being among the served tasks.
    rent: float  # All the rents and fees together, less the fixed costs of those who earn them.
    cheapest: Floats  # Per task: at these prices, no coalition costs less than this.
    required: Flags  # These tasks must buy, even at a loss.

    @property
    def gains(self) -> Floats:
        return np.maximum(self.reward - self.cheapest, np.where(self.required, -np.inf, 0))

    @property
    def bound(self) -> float:
        return self.rent + float(self.gains.sum())
