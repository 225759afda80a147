"""Proves a question's cases as they come up, for as long as that is quick.

On a small problem a proof takes less time than a thorough search, and makes that needless.
"""

import math
import os
import time
from collections.abc import Iterator
from contextlib import suppress

from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.results import Effort
from ocsg.model.arrays import Amounts
from ocsg.model.instance import Instance
from ocsg.solvers.exact.processes import MOST_IDLE

# Processor seconds for one case, and for all of them. More would keep people waiting for an
# estimate; with much less, a slow computer would prove little.
CASE_SECONDS, _ALL_SECONDS = 2.5, 100.0
_SHARE_OF_PROVE = 0.2  # A try that fails comes on top of the seconds that were asked for.
_WALL_SECONDS = 60.0  # For a prover that hangs, or a turn that never comes.
_MOST_FAILURES = 2
# Of the search before a proof. The base case may start from a poor plan, the others from its best.
_BASE_ITERATIONS, _CASE_ITERATIONS = 200_000, 50_000
# No larger problem is tried. A seat is one agent's place in one task.
_MOST_SEATS, _MOST_SEATS_WITHOUT_COMMUNICATION = 200, 2_000
_WAIT_PER_PLACE, _LONGEST_WAIT = 0.01, 0.2
_REMEMBERED_PROBLEMS, _REMEMBERED_SECONDS = 1_000, 600.0

# The tries under way and waiting, in order of arrival. However many people ask at once, only as
# many have a prover as are kept between proofs.
_queue: list[object] = []
# When a try at each problem last failed. A class, or a loop of questions, pays for that only once.
_failed_at: dict[tuple[object, ...], float] = {}

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_queue.clear)


class QuickProofs:
    """With `unasked`, it tries even if the effort has no seconds for proofs."""

    def __init__(self, instance: Instance, cases: int, effort: Effort, unasked: bool) -> None:
        self._effort = effort
        self._seconds = min(CASE_SECONDS, _ALL_SECONDS / cases)
        if not unasked:
            self._seconds = min(self._seconds, _SHARE_OF_PROVE * effort.prove)
        self._failures_left = _MOST_FAILURES if self._seconds and _is_small(instance) else 0
        self._tried: set[Case] = set()

    @property
    def is_on(self) -> bool:
        return self._failures_left > 0

    @property
    def seconds_given(self) -> float:
        """To each case that was tried."""
        return self._seconds if self._tried else 0.0

    def try_base(self, base: Case, old: Amounts) -> Iterator[float]:
        """If that fails no other case is tried, since no difference could be proved."""
        yield from self.try_case(base, old, _BASE_ITERATIONS)
        if not base.worth.proved:
            self._failures_left = 0

    def try_case(
        self, case: Case, old: Amounts, iterations: int = _CASE_ITERATIONS
    ) -> Iterator[float]:
        if self.is_on and case not in self._tried and not case.worth.proved:
            yield from self._try_in_turn(case, old, iterations)
            self._failures_left -= not case.worth.proved

    def _try_in_turn(self, case: Case, old: Amounts, iterations: int) -> Iterator[float]:
        effort, ticket, arrival = self._effort, object(), time.monotonic()
        key = case.instance.checksum, case.instance.shape, case.change.disjoint, self._seconds
        _queue.append(ticket)
        try:
            while (place := _queue.index(ticket) + 1 - MOST_IDLE) > 0 and not _failed_lately(key):
                if time.monotonic() > arrival + _WALL_SECONDS:
                    return
                yield min(place * _WAIT_PER_PLACE, _LONGEST_WAIT)
            self._tried.add(case)
            if not _failed_lately(key):
                iterations = min(effort.iterations, iterations)
                limit = effort.prove or _WALL_SECONDS
                yield from case.prove_quickly(self._seconds, limit, iterations, effort.seed, old)
                if not case.worth.proved:
                    _note_failure(key)
        finally:
            with suppress(ValueError):  # A fork has emptied the queue.
                _queue.remove(ticket)


def _is_small(instance: Instance) -> bool:
    most = _MOST_SEATS if instance.communication.any() else _MOST_SEATS_WITHOUT_COMMUNICATION
    return len(instance.agents) * len(instance.tasks) <= most


def _failed_lately(key: tuple[object, ...]) -> bool:
    return time.monotonic() < _failed_at.get(key, -math.inf) + _REMEMBERED_SECONDS


def _note_failure(key: tuple[object, ...]) -> None:
    if len(_failed_at) >= _REMEMBERED_PROBLEMS:
        _failed_at.clear()
    _failed_at[key] = time.monotonic()
