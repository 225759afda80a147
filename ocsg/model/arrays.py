"""Short names for the array types in use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Amounts = NDArray[Any]  # Integers where a problem's amounts are all whole, and otherwise floats.
