"""How a run got to its result: a row of figures per step, and the best plans along the way."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ocsg.model.arrays import Floats, Ints
from ocsg.model.frozen import Remade, read_only

# A step is a generation for the population solvers. NaN marks a figure that a solver lacks.
COLUMNS = (
    "step",
    "best",
    "mean",
    "worst",
    "diversity",
    "evaluations",
    "seconds",
    "repair_seconds",
    "bound",
)


def history_row(**figures: float) -> Floats:
    """A table of one row, from figures named as in COLUMNS."""
    row = np.full((1, len(COLUMNS)), np.nan)
    for name, figure in figures.items():
        row[0, COLUMNS.index(name)] = figure
    return row


@dataclass(frozen=True)
class Frame(Remade):
    """The best plan at one step, without its zeros."""

    step: int
    cells: NDArray[np.int32]
    amounts: NDArray[np.int32]

    def __post_init__(self) -> None:
        read_only(self.cells)
        read_only(self.amounts)

    @classmethod
    def of(cls, step: int, contributions: Ints) -> "Frame":
        flat = contributions.ravel()
        cells = np.flatnonzero(flat)
        return cls(step, cells.astype(np.int32), flat[cells].astype(np.int32))

    def contributions(self, shape: tuple[int, int, int]) -> Ints:
        tensor = np.zeros(shape, dtype=np.int64)
        tensor.flat[self.cells] = self.amounts
        return tensor

    @property
    def nbytes(self) -> int:
        return self.cells.nbytes + self.amounts.nbytes


@dataclass(frozen=True)
class History(Remade):
    rows: Floats = field(default_factory=lambda: np.empty((0, len(COLUMNS))))
    frames: tuple[Frame, ...] = ()

    def __post_init__(self) -> None:
        read_only(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> Floats:
        return self.rows[:, COLUMNS.index(column)]

    def until(self, step: float) -> "History":
        frames = tuple(frame for frame in self.frames if frame.step <= step)
        return History(self.rows[self["step"] <= step], frames)

    def frame_at(self, step: int) -> Frame:
        """The latest plan kept from `step` or earlier."""
        return next((f for f in reversed(self.frames) if f.step <= step), self.frames[0])

    @property
    def nbytes(self) -> int:
        return self.rows.nbytes + sum(frame.nbytes for frame in self.frames)
