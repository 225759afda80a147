"""Amounts with up to three decimals, and the whole steps in which solvers count them."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ocsg.model.arrays import Amounts, Flags

DECIMALS = 3
_FINEST = 10**DECIMALS
# Sums such as 0.1 + 0.2 miss their decimal by far less than this share, or this much.
_NOISE_SHARE, _NOISE = 1e-14, 1e-9


def rounded(amounts: ArrayLike, decimals: int = DECIMALS) -> Amounts:
    """Sums and differences of amounts, without the noise of floats. Integers stay integers."""
    array = np.asarray(amounts)
    return np.round(array, decimals) + 0.0 if array.dtype.kind == "f" else array


def has_more_decimals(amounts: Amounts, decimals: int = DECIMALS) -> Flags:
    """Where rounding would change more than noise."""
    return ~np.isclose(amounts, rounded(amounts, decimals), rtol=_NOISE_SHARE, atol=_NOISE)


def steps_per_unit(arrays: Iterable[Amounts]) -> int:
    """Into how many steps a unit must be cut so that every amount is whole: 4 for quarters."""
    step = _FINEST
    for array in arrays:
        if array.dtype.kind == "f":
            thousandths = np.rint(array[np.isfinite(array)] * _FINEST).astype(np.int64)
            step = math.gcd(step, int(np.gcd.reduce(thousandths)))
    return _FINEST // step


def decimals_for(steps: int) -> int:
    """How many decimals it takes to write one of so many steps per unit."""
    return next(decimals for decimals in range(DECIMALS + 1) if 10**decimals % steps == 0)
