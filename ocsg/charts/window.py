"""The part of a tensor that one picture shows."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Amounts, Ints
from ocsg.model.fields import AXES
from ocsg.model.phrases import listed

MOST_AGENTS = 30
MOST_COLUMNS = 24  # Tasks times resources, side by side.
MOST_RESOURCES = 4


@dataclass(frozen=True)
class Window:
    agents: Ints
    tasks: Ints
    resources: Ints

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.agents), len(self.tasks), len(self.resources)

    def of(self, tensor: Amounts) -> Amounts:
        return tensor[np.ix_(self.agents, self.tasks, self.resources)]

    def excerpt(self, whole: tuple[int, ...]) -> str:
        """For a caption: 'Shown: 8 of the 20 tasks.' Empty if it is all of a tensor so large."""
        sizes = zip(self.shape, whole, AXES, strict=True)
        parts = [
            f"{shown:,} of the {total:,} {axis}" for shown, total, axis in sizes if shown < total
        ]
        return f"Shown: {listed(parts)}." if parts else ""


def opening_window(
    tensor: Amounts, most_agents: int = MOST_AGENTS, most_columns: int = MOST_COLUMNS
) -> Window:
    """All of a small tensor; of a large one, the first tasks in use and their busiest agents."""
    resources = min(tensor.shape[2], MOST_RESOURCES)
    in_use = np.sign(np.abs(tensor[:, :, :resources]).sum(axis=(0, 2)))
    tasks = _leading(in_use, max(1, most_columns // resources))
    agents = _leading(np.abs(tensor[:, tasks, :resources]).sum(axis=(1, 2)), most_agents)
    return Window(agents, tasks, np.arange(resources))


def _leading(weights: Amounts, count: int) -> Ints:
    return np.sort(np.argsort(-weights, kind="stable")[:count])
