"""Numba's cache, made so that its faults cost a compilation and never a run.

Numba trusts its files: one that a power cut has emptied raises at every start, and garbled machine
code would be run. Here each file carries a checksum, and one that fails counts as missing, so that
the next compilation replaces it.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class DiskCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first load its whole compiler, and SciPy with it, which takes a third of a
        # short run. Finished machine code needs only the routines that manage memory.
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # The disk may be full. The code is in memory all the same.
            super().save_overload(sig, data)


class _CheckedFiles(IndexDataCacheFile):
    """A data file also holds its key. After a lost index or a failed write, the index can name a
    sound file that was compiled for other argument types."""

    def load(self, key: Any) -> Any:
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def _load_index(self) -> dict[Any, str]:
        return self._read(self._index_path) or {}

    def _save_index(self, overloads: dict[Any, str]) -> None:
        self._write(self._index_path, overloads)

    def _load_data(self, name: str) -> Any:
        return self._read(self._data_path(name))

    def _save_data(self, name: str, data: Any) -> None:
        self._write(self._data_path(name), data)

    def _read(self, path: str) -> Any:
        try:
            content = Path(path).read_bytes()
        except OSError:
            return None
        checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return pickle.loads(body) if checksum == self._checksum(body) else None

    def _write(self, path: str, value: Any) -> None:
        body = self._dump(value)
        with self._open_for_write(path) as file:
            file.write(self._checksum(body) + body)

    def _checksum(self, body: bytes) -> bytes:
        """Files from another Numba or another state of the source fail it too."""
        origin = repr((numba.__version__, self._source_stamp)).encode()
        return hashlib.sha256(origin + body).digest()
