"""The one way a function is compiled: serial, without the GIL, and cached on disk."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock
from platformdirs import user_cache_dir

from ocsg.solvers.compiled.disk_cache import DiskCache
from ocsg.solvers.compiled.linking import LinkingDispatcher

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    return _compiled(function, inline=False)


def inlined(function: Function) -> Function:
    """For a small helper of a hot loop: a call that passes arrays pays to count references."""
    return _compiled(function, inline=True)


def specialised(function: Function, *arguments: Any) -> Function:
    """A kernel for the types of these arguments, and no others. Numba otherwise works out the types
    at every call, and with dozens of arrays that takes as long as a repair."""
    compile_for = getattr(function, "compile", None)  # Missing under NUMBA_DISABLE_JIT.
    return compile_for(tuple(map(numba.typeof, arguments))) if compile_for else function


def _compiled(function: Function, inline: bool) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    options = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    _cache_folder()  # Named now, while the sources on disk are still those in memory.
    return cast(Function, _CachedKernel(function, {}, options | {"forceinline": inline}))


class _CachedKernel(LinkingDispatcher):
    """Opens its cache when Python first calls it, which for most kernels is never."""

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock:
            if not isinstance(self._cache, DiskCache):
                self._open_cache()
        return super().compile(sig)

    def _open_cache(self) -> None:
        usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
        try:
            with suppress(RuntimeError):  # No folder is writable: compile at every start instead.
                self._cache: object = DiskCache(self.py_func)
        finally:
            numba.config.CACHE_DIR = usual_folder


@cache
def _cache_folder() -> str:
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("ocsg")
    return str(Path(base, source_digest(Path(__file__).parents[2])))


def source_digest(package: Path) -> str:
    """Numba notices an edit to a kernel's own file only, not to the kernels and constants that it
    imports. Naming the folder after all those sources keeps an upgrade from running stale code."""
    constants = [package / "model" / "limits.py", package / "model" / "history.py"]
    digest = hashlib.sha256()
    for source in [*sorted((package / "solvers").rglob("*.py")), *constants]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]
