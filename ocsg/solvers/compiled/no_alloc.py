"""Kernels that allocate nothing, and so need not count references to their arrays.

Counting is atomic, and costs more than the work itself where a tuple of many arrays is passed
from helper to helper. Leaving it out also shortens compilation.
"""

from typing import Any

from ocsg.solvers.compiled.kernel import Function, kernel


def no_alloc(function: Function) -> Function:
    """It may neither make an array nor return one."""
    return _with_options(function, _nrt=False)


def no_alloc_inlined(function: Function) -> Function:
    """Called from `no_alloc` kernels only, and merged into them by LLVM."""
    return _with_options(function, _nrt=False, forceinline=True)


def _with_options(function: Function, **options: bool) -> Function:
    compiled: Any = kernel(function)
    if compiled is not function:  # It is, under NUMBA_DISABLE_JIT.
        compiled.targetoptions.update(options)
    return compiled
