"""Slow results, worked out once in the background and then shared by every visitor."""

import threading
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ocsg.model.instance import Instance

MOST_KEPT = 256  # Each is a few kilobytes, as only small problems are drawn.
_LOOK_AGAIN_SECONDS = 0.1

Result = TypeVar("Result", covariant=True)

_results: dict[object, Any] = {}
_claimed: set[object] = set()
_lock = threading.Lock()


@dataclass(frozen=True)
class SharedResult(Generic[Result]):
    work: Callable[..., Generator[float, None, Result]]
    solvers: tuple[str, ...]
    arguments: tuple[Instance, ...] = ()

    @property
    def result(self) -> Result | None:
        with _lock:
            if self in _results:
                _results[self] = _results.pop(self)  # The longest unused is dropped first.
            return _results.get(self)

    def slices(self) -> Iterator[float]:
        """Of many who ask at once, one works and the rest wait. If it stops, another takes over."""
        while not self._claim():
            yield _LOOK_AGAIN_SECONDS
        try:
            if self.result is None:
                self._keep((yield from self.work(*self.arguments)))
        finally:
            _claimed.discard(self)

    def _claim(self) -> bool:
        with _lock:
            free = self not in _claimed
            _claimed.add(self)
            return free

    def _keep(self, result: object) -> None:
        with _lock:
            _results[self] = result
            if len(_results) > MOST_KEPT:
                del _results[next(iter(_results))]
