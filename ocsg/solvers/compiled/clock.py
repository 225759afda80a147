"""Clocks that compiled code can read without the GIL.

The system's function is linked by name, since Numba cannot cache code that holds an address.
"""

import ctypes
import sys
import time

import numpy as np
from llvmlite import binding
from numba import types

from ocsg.model.arrays import Ints
from ocsg.solvers.compiled.kernel import inlined

# Places in a clock. The system writes its answer into the first two. The others hold nanoseconds:
# the last reading of the steady clock, the thread's last known lag behind it, and all waits so far.
_LAST_READING, _LAG, _WAITED = range(2, 5)
# Asking for the thread's time takes 0.5 µs, a good part of a small repair, and asking for the
# steady time a twentieth of that. So the first is only asked after a gap that may hide a wait.
_LONG_GAP_NANOSECONDS = 50_000


def new_clock() -> Ints:
    """What `now` and `own_time` work on. One thread at a time may use it."""
    return np.zeros(5, np.int64)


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
    def _steady_nanoseconds(clock: Ints) -> int:
        _read_counter(clock.ctypes.data)
        _read_frequency(clock[1:].ctypes.data)
        return int(clock[0] * (1e9 / clock[1]))

    # Windows counts a thread's time in ticks of 16 ms, so there waits are not left out.
    @inlined
    def _lag(clock: Ints, steady: int) -> int:
        return 0

else:
    _read_time = _linked(ctypes.CDLL(None).clock_gettime, types.int32, types.uintp)
    _STEADY, _THREAD = time.CLOCK_MONOTONIC, time.CLOCK_THREAD_CPUTIME_ID

    @inlined
    def _steady_nanoseconds(clock: Ints) -> int:
        _read_time(_STEADY, clock.ctypes.data)
        return clock[0] * 10**9 + clock[1]

    @inlined
    def _lag(clock: Ints, steady: int) -> int:
        _read_time(_THREAD, clock.ctypes.data)
        return steady - (clock[0] * 10**9 + clock[1])


@inlined
def now(clock: Ints) -> float:
    """Seconds on a steady clock."""
    return _steady_nanoseconds(clock) * 1e-9


@inlined
def own_time(clock: Ints) -> float:
    """Seconds on a clock that stands still while the thread waits for a processor."""
    steady = _steady_nanoseconds(clock)
    gap = steady - clock[_LAST_READING]
    clock[_LAST_READING] = steady
    if gap > _LONG_GAP_NANOSECONDS:
        lag = _lag(clock, steady)
        clock[_WAITED] += min(max(lag - clock[_LAG], 0), gap)
        clock[_LAG] = lag
    return (steady - clock[_WAITED]) * 1e-9


@inlined
def last_reading(clock: Ints) -> float:
    """What `now` was at the last call of `own_time`. It costs no further reading."""
    return clock[_LAST_READING] * 1e-9


@inlined
def adopt(clock: Ints) -> None:
    """Make `own_time` follow the calling thread, which may not be the last one to use it."""
    clock[_LAG] = _lag(clock, _steady_nanoseconds(clock))
