"""Spreads independent pieces of work over the cores, without changing any result.

A search hands its crew a batch of jobs, and then goes through them in order as if it did them all
itself. Meanwhile helper threads run ahead on the later jobs and keep what those yield. So the
iterations and plans come in the same order on any number of cores, only sooner.

Helpers live for one slice at most. Between slices there is no thread to stop, or to trouble a fork.
"""

import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ocsg.solvers.cores import usual_workers
from ocsg.solvers.plans.plan import Result, Work

# A batch is one job at first, and doubles at each of these counts of iterations. Its jobs cannot
# build on each other, which costs least late in a run, when few of them find a better plan.
_WIDER_FROM = (200_000, 40_000_000, 250_000_000, 1_500_000_000)
_BATCH_BYTES = 256 * 2**20  # What the jobs of a batch may need together, beyond the first.


def widest_batch(job_bytes: int) -> int:
    """A power of two, which shares out evenly on most machines."""
    fitting = 1 + _BATCH_BYTES // max(1, job_bytes)
    return 1 << min(len(_WIDER_FROM), fitting.bit_length() - 1)


@dataclass(eq=False)
class _Job:
    work: Work[Any]
    yielded: deque[int] = field(default_factory=deque)  # What the search has yet to see.
    busy: bool = False
    end: Exception | None = None  # StopIteration with its result, or what went wrong.


class Crew:
    def __init__(self, workers: int | None = 1, job_bytes: int = 0) -> None:
        """`job_bytes` is about the memory that one job needs."""
        self._workers, self._widest = workers or usual_workers(), widest_batch(job_bytes)
        self.iterations = 0  # The search's so far. `sliced` keeps the count.
        self._cores = 1
        self._jobs: list[_Job] = []  # Those that have not ended.
        self._helpers: list[threading.Thread] = []
        self._changed = threading.Condition()

    @property
    def width(self) -> int:
        """How many jobs the next batch should have. It must never depend on the cores."""
        return min(self._widest, 1 << sum(self.iterations >= count for count in _WIDER_FROM))

    def streams(self, rng: np.random.Generator) -> list[np.random.Generator]:
        """Random numbers for each job of the next batch. The first is `rng` itself."""
        return [rng, *rng.spawn(self.width - 1)]

    def batch(self, works: Sequence[Work[Result]]) -> list[Work[Result]]:
        """Stand-ins for the works, to be gone through in order before the next batch. The works
        must write to nothing that another of them, or the caller meanwhile, reads."""
        jobs = [_Job(work) for work in works]
        with self._changed:
            self._jobs += jobs
        self._call_helpers()
        return [self._followed(job) for job in jobs]

    @contextmanager
    def at_work(self, cores: int) -> Iterator[None]:
        """For one slice, on up to that many cores. All helpers have ended when the block has."""
        try:
            self._cores = min(self._workers, cores)
            self._call_helpers()
            yield
        finally:
            self._cores = 1
            for helper in self._helpers:
                helper.join()
            self._helpers = []

    def _followed(self, job: _Job) -> Work[Any]:
        while True:
            with self._changed:
                # Rather than wait for a helper's step on this job, take one on another.
                self._changed.wait_for(lambda: job.yielded or job.end or self._first_idle())
                end = job.end
            while job.yielded:
                yield job.yielded.popleft()
            if isinstance(end, StopIteration):
                return end.value
            if end:
                raise end
            if not job.end:
                self._step()

    def _call_helpers(self) -> None:
        self._helpers = [helper for helper in self._helpers if helper.is_alive()]
        with suppress(RuntimeError):  # The system has no thread to spare.
            for _ in range(min(self._cores, len(self._jobs)) - 1 - len(self._helpers)):
                helper = threading.Thread(target=self._help, name="ocsg-search", daemon=True)
                helper.start()
                self._helpers.append(helper)

    def _help(self) -> None:
        while self._cores > 1 and self._step():
            pass

    def _first_idle(self) -> _Job | None:
        return next((job for job in self._jobs if not job.busy), None)

    def _step(self) -> bool:
        """Take the first idle job to its next yield. Whether there was one."""
        with self._changed:
            if not (job := self._first_idle()):
                return False
            job.busy = True
        end = None
        try:
            job.yielded.append(next(job.work))
        except Exception as error:
            end = error
        with self._changed:
            job.busy, job.end = False, end
            if end:
                self._jobs.remove(job)
            self._changed.notify()
        return True
