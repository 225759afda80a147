"""Compiles a kernel that another kernel calls only as far as is needed to link it in.

Numba treats every function as one that Python may call: it writes a wrapper, optimises the function
with all that it calls, and makes machine code. The caller then links in a copy and does it all
again, so a helper four calls deep is optimised five times. Here only the outermost kernel is.
"""

from functools import cached_property
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher


class LinkingDispatcher(CPUDispatcher):
    """Python calls this; other kernels are given its twin, which Python cannot call."""

    @cached_property
    def _twin(self) -> CPUDispatcher:
        options = self.targetoptions | {"no_cpython_wrapper": True}
        return _Helper(self.py_func, {}, options, _HelperCompiler)

    @property
    def _numba_type_(self) -> types.Dispatcher:
        return types.Dispatcher(self._twin)


class _Helper(CPUDispatcher):
    def add_overload(self, cres: Any) -> None:
        # Callers find a function by its entry point. Without machine code, any unique key will do.
        key = object()
        self.targetctx.insert_user_function(key, cres.fndesc, [cres.library])
        self.overloads[tuple(cres.signature.args)] = cres._replace(entry_point=key)


class _HelperCompiler(Compiler):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.flags.no_compile = True
        self.state.library = _ForLinking(self.state.targetctx.codegen(), "helper")


class _ForLinking(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Left to the kernel that links it in."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
