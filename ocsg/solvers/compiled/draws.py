"""Random numbers as pure functions of a key and a position.

No draw depends on the draws before it. So a result does not depend on how a run is sliced, loops
over genes vectorise, and a lesson or a test can ask for the very draw that a solver used.
"""

import numpy as np

from ocsg.solvers.compiled.kernel import kernel


@kernel
def subkey(key: int, position: int) -> int:
    """A new 63-bit key, by the SplitMix64 finaliser."""
    bits = np.uint64(key) + np.uint64(position + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@kernel
def uniform(key: int, position: int) -> float:
    """Uniform strictly between 0 and 1."""
    return ((subkey(key, position) >> 11) + 0.5) * 2.0**-52


@kernel
def below(key: int, position: int, count: int) -> int:
    """Uniform in 0..count-1."""
    return int(uniform(key, position) * count)
