"""The one way a function is compiled: serial, without the GIL, and cached on disk."""

import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])

_config_lock = threading.Lock()


def kernel(function: Function) -> Function:
    return _compiled(function, inline=False)


def inlined(function: Function) -> Function:
    """For a small helper of a hot loop: a call that passes arrays pays to count references."""
    return _compiled(function, inline=True)


def _compiled(function: Function, inline: bool) -> Function:
    options = {
        "nogil": True,
        "error_model": "numpy",
        "forceinline": inline,
        "no_cfunc_wrapper": True,
    }
    with _config_lock:
        usual_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = _cache_folder()
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # No folder is writable: compile at every start instead.
            return numba.njit(**options)(function)
        finally:
            numba.config.CACHE_DIR = usual_folder


@cache
def _cache_folder() -> str:
    """Numba notices an edit to a kernel's own file only, not to the kernels and constants that it
    imports. Naming the folder after all solver sources keeps an upgrade from running stale code."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("ocsg")
    return str(Path(base, digest.hexdigest()[:16]))
