"""How a run got to its result: a row of figures per step, and the best plans along the way."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ocsg.model.arrays import Amounts, Floats
from ocsg.model.frozen import Remade, read_only

# A step is a generation for the population solvers. NaN marks a figure that a solver lacks,
# and stands for the values too while no plan keeps all the rules.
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
    amounts: Amounts  # As int32 where they are whole.

    def __post_init__(self) -> None:
        read_only(self.cells)
        read_only(self.amounts)

    @classmethod
    def of(cls, step: int, contributions: Amounts) -> "Frame":
        flat = contributions.ravel()
        cells = np.flatnonzero(flat)
        amounts = flat[cells] if flat.dtype.kind == "f" else flat[cells].astype(np.int32)
        return cls(step, cells.astype(np.int32), amounts)

    def contributions(self, shape: tuple[int, int, int]) -> Amounts:
        tensor = np.zeros(shape, dtype=np.promote_types(self.amounts.dtype, np.int64))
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

    def without_waiting(self, generational: bool) -> "History":
        """Without the rows that only showed a watcher that no plan had been found yet.

        How many there are depends on the machine's load. A whole generation without a valid plan
        is a result, and stays.
        """
        found = np.flatnonzero(~np.isnan(self["best"]))
        if not len(found) or found[0] == 0:
            return self
        kept = np.arange(len(self)) >= found[0]
        if generational:
            kept[:-1] |= np.diff(self["step"]) > 0
        return History(self.rows[kept], self.frames)

    def frame_at(self, step: int) -> Frame:
        """The latest plan kept from `step` or earlier."""
        return next((f for f in reversed(self.frames) if f.step <= step), self.frames[0])

    @property
    def nbytes(self) -> int:
        return self.rows.nbytes + sum(frame.nbytes for frame in self.frames)
