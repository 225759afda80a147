"""The paper's experiments (section 4), and the problems that stand in for its unpublished ones."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ocsg.model.generator import generate
from ocsg.model.instance import Instance

# In the order of the paper's columns, with the names that fit a column.
ALGORITHMS = {"de": "DE", "virtual-coalition": "Virtual", "continuous-swarm": "Continuous"}
SWARMS = tuple(ALGORITHMS)[1:]
ENVIRONMENTS = {"tight": "Tight supply", "ample": "Ample supply"}
FULL_RUNS = 30
QUICK_RUNS = 6
PAIR_COSTS = (1, 8)  # Fitted to DE's values in Table 1, by benchmarks/plain_readings.py.


@dataclass(frozen=True)
class Sweep:
    symbol: str
    sizes: tuple[int, ...]
    quick_sizes: tuple[int, ...]
    fixed: str
    value_table: int  # Its table of repair times is the next.


SWEEPS = {
    "agents": Sweep("n", tuple(range(16, 31, 2)), (16, 20, 26, 30), "4 tasks, 2 resources", 1),
    "tasks": Sweep("m", tuple(range(6, 21, 2)), (6, 12, 20), "10 agents, 2 resources", 3),
    "resources": Sweep("r", tuple(range(2, 13, 2)), (2, 8, 12), "10 agents, 4 tasks", 5),
}


class SweepPoint(NamedTuple):
    """One problem: a row of one half of a table."""

    sweep: str
    size: int
    environment: str

    @property
    def shape(self) -> tuple[int, int, int]:
        sizes = {"agents": 10, "tasks": 4, "resources": 2, self.sweep: self.size}
        return sizes["agents"], sizes["tasks"], sizes["resources"]

    @property
    def supply(self) -> float:
        """Total supply over total demand."""
        if self.environment == "tight":
            return 1.0
        if self.sweep == "agents":  # Section 4.1: more agents bring more resources.
            return self.size / 8
        if self.sweep == "tasks":  # Section 4.2: the supply stays as the demand grows.
            return round(25 / self.size, 2)
        return 2.0


@lru_cache(maxsize=128)
def instance_of(case: SweepPoint, seed: int, pair_costs: tuple[int, int] = PAIR_COSTS) -> Instance:
    return generate(*case.shape, case.supply, seed, communication=pair_costs)
