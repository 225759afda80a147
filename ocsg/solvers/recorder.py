"""Collects a run's history in bounded memory, however long it runs and however large the plan."""

import numpy as np

from ocsg.model.arrays import Amounts, Floats
from ocsg.model.history import Frame, History

MOST_ROWS = 10_001
MOST_FRAMES = 250
MOST_FRAME_BYTES = 2**20


class Recorder:
    """Past a limit every second row or frame goes; the first and the latest always stay."""

    def __init__(self) -> None:
        self.history = History()
        self._kept = self.history.rows
        self._rows_seen = 0
        self._stride = 1
        self._frames: list[Frame] = []
        self._frame_bytes = 0

    def add_plan(self, step: int, contributions: Amounts) -> None:
        self._frames.append(Frame.of(step, contributions))
        self._frame_bytes += self._frames[-1].nbytes
        while len(self._frames) > 2 and (
            len(self._frames) > MOST_FRAMES or self._frame_bytes > MOST_FRAME_BYTES
        ):
            self._frames = [*self._frames[:-1:2], self._frames[-1]]
            self._frame_bytes = sum(frame.nbytes for frame in self._frames)

    def add_rows(self, rows: Floats) -> None:
        """Also publishes the plans added so far, so that a watcher sees both together."""
        shown = self.history.rows
        if len(rows):
            due = rows[-self._rows_seen % self._stride :: self._stride]
            self._kept = np.concatenate([self._kept, due])
            self._rows_seen += len(rows)
            while len(self._kept) > MOST_ROWS:
                self._kept, self._stride = self._kept[::2].copy(), self._stride * 2
            latest_is_kept = (self._rows_seen - 1) % self._stride == 0
            shown = self._kept if latest_is_kept else np.concatenate([self._kept, rows[-1:]])
        self.history = History(shown, tuple(self._frames))
