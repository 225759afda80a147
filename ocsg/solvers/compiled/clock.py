"""A clock that compiled code can read without the GIL.

The system's function is linked by name, since Numba cannot cache code that holds an address.
"""

import ctypes
import sys
import time

from llvmlite import binding
from numba import types

from ocsg.model.arrays import Ints
from ocsg.solvers.compiled.kernel import inlined


def _linked(function: object, *arguments: object) -> types.ExternalFunction:
    address = ctypes.cast(function, ctypes.c_void_p).value  # type: ignore[arg-type]
    binding.add_symbol("ocsg_clock", address)
    return types.ExternalFunction("ocsg_clock", types.int32(*arguments))


if sys.platform == "win32":
    _read_counter = _linked(ctypes.windll.kernel32.QueryPerformanceCounter, types.uintp)
    _read_frequency = types.ExternalFunction("ocsg_clock_frequency", types.int32(types.uintp))
    binding.add_symbol(
        "ocsg_clock_frequency",
        ctypes.cast(ctypes.windll.kernel32.QueryPerformanceFrequency, ctypes.c_void_p).value,
    )

    @inlined
    def now(scratch: Ints) -> float:
        """Seconds on a steady clock. `scratch` is two int64 of the calling thread's own."""
        _read_counter(scratch.ctypes.data)
        _read_frequency(scratch[1:].ctypes.data)
        return scratch[0] / scratch[1]

else:
    _read_time = _linked(ctypes.CDLL(None).clock_gettime, types.int32, types.uintp)
    _STEADY = time.CLOCK_MONOTONIC

    @inlined
    def now(scratch: Ints) -> float:
        """Seconds on a steady clock. `scratch` is two int64 of the calling thread's own."""
        _read_time(_STEADY, scratch.ctypes.data)
        return scratch[0] + scratch[1] * 1e-9
