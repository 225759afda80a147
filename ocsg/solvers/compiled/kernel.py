"""The one way a function is compiled: serial, without the GIL, and cached on disk."""

import hashlib
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from platformdirs import user_cache_dir

from ocsg.solvers.compiled.disk_cache import DiskCache

Function = TypeVar("Function", bound=Callable[..., Any])

_config_lock = threading.Lock()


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
    dispatcher = numba.njit(
        nogil=True, error_model="numpy", forceinline=inline, no_cfunc_wrapper=True
    )(function)
    with _config_lock:
        usual_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = _cache_folder()
        try:
            with suppress(RuntimeError):  # No folder is writable: compile at every start instead.
                dispatcher._cache = DiskCache(function)
        finally:
            numba.config.CACHE_DIR = usual_folder
    return dispatcher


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
