"""NumPy's integer casts as kernels use them. To a type checker the results are plain ints."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

_Cast = Callable[[Any], int]

unsigned = cast(_Cast, np.uintp)  # As an index, it skips Numba's test for counting from the end.
wide = cast(_Cast, np.int64)
narrow = cast(_Cast, np.int32)
