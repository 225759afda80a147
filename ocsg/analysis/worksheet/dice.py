"""Random numbers that follow from a text alone.

A printed link must open the same case for ever, and neither NumPy nor Python promises to keep its
generators' streams. A hash is fixed by its standard, and cannot be run backwards to a seed.
"""

import hashlib
import math
from collections.abc import Sequence
from itertools import count
from typing import TypeVar

import numpy as np

from ocsg.model.arrays import Ints

T = TypeVar("T")


class Dice:
    def __init__(self, text: str) -> None:
        self._text, self._throws = text, count()

    def between(self, least: int, most: int) -> int:
        """Both ends included."""
        digest = hashlib.sha256(f"{self._text}/{next(self._throws)}".encode()).digest()
        return least + int.from_bytes(digest, "big") % (most - least + 1)

    def table(self, least: int, most: int, *shape: int) -> Ints:
        cells = [self.between(least, most) for _ in range(math.prod(shape))]
        return np.array(cells, np.int64).reshape(shape)

    def up_to(self, limits: Ints) -> Ints:
        """From 0 to each cell's own limit."""
        cells = [self.between(0, limit) for limit in limits.ravel().tolist()]
        return np.array(cells, np.int64).reshape(limits.shape)

    def shuffled(self, items: Sequence[T]) -> list[T]:
        rest = list(items)
        return [rest.pop(self.between(0, len(rest) - 1)) for _ in items]
