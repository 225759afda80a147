"""Background work for all visitors, on one bounded pool of threads.

A job is made of lanes: iterators that work for a moment and then yield the seconds to wait. The
next slice goes to the owner who has had the least of the pool lately, so a long job delays a quick
one by one slice at most, and a waiting lane holds no thread. Nothing here calls Streamlit.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from ocsg.model.errors import InputError, NoPlanError
from ocsg.model.limits import MAX_SOLVER_BYTES
from ocsg.solvers.cores import core_count

ABANDONED_AFTER_SECONDS = 300
SMALL_JOB_BYTES = 40 * 2**20  # Never queued. A search on a problem of classroom size is one.
_LOOK_AGAIN_SECONDS = 0.2

State = Literal[
    "preparing", "queued", "running", "done", "no plan", "stopped", "abandoned", "failed"
]

_log = logging.getLogger(__name__)


@dataclass(eq=False, kw_only=True)
class Job:
    owner: str
    label: str
    progress: Callable[[], float] = lambda: 0.0
    memory: int = 0
    subject: Any = None  # Whatever its page needs in order to draw it live.
    ready: Callable[[], bool] = lambda: True  # It is not started before this holds.
    state: State = "queued"
    error: InputError | None = None
    no_plan: NoPlanError | None = None  # An answer, not a failure: `ui/no_plan.py` shows it.
    ending: State | None = None
    seen: float = field(default_factory=time.monotonic)

    @property
    def active(self) -> bool:
        return self.state in ("preparing", "queued", "running")

    def stop(self) -> None:
        """Its lanes are closed after their current slice; their `finally` blocks keep results."""
        self.ending = self.ending or "stopped"

    def touch(self) -> None:
        self.seen = time.monotonic()


@dataclass(eq=False)
class _Lane:
    job: Job
    slices: Iterator[float]
    due: float = 0.0
    busy: bool = False
    last_turn: float = 0.0


class Pool:
    def __init__(self, workers: int, memory_budget: int = MAX_SOLVER_BYTES) -> None:
        self.workers = workers
        self._memory_budget = memory_budget
        self._changed = threading.Condition()
        self._lanes: list[_Lane] = []
        self._used: dict[str, float] = {}  # Seconds of the pool, per owner with work in it.
        self._level = 0.0  # Where a newcomer starts: waiting earns no credit.
        self._threads: list[threading.Thread] = []

    @property
    def job_count(self) -> int:
        with self._changed:
            return len({lane.job for lane in self._lanes})

    @property
    def cores_to_spare(self) -> int:
        """For a running lane's next slice: its own core, and those that no other lane may want.
        A waiting lane counts too, since a process of its own may be at work."""
        with self._changed:
            running = sum(lane.job.state == "running" for lane in self._lanes)
        return max(1, self.workers - max(0, running - 1))

    def submit(self, job: Job, lanes: Iterable[Iterator[float]]) -> None:
        new = [_Lane(job, slices) for slices in lanes]
        with self._changed:
            self._lanes += new
            job.state = "queued" if new else "done"
            self._admit()
            while len(self._threads) < self.workers:
                # Daemons, so that Ctrl-C never waits for a solver.
                self._threads.append(threading.Thread(target=self._work, daemon=True))
                self._threads[-1].start()
            self._changed.notify_all()

    def _work(self) -> None:
        while True:
            self._serve(self._next_lane())

    def _serve(self, lane: _Lane) -> None:
        began = time.monotonic()
        wait = _advance(lane)
        with self._changed:
            job, now = lane.job, time.monotonic()
            self._used[job.owner] += now - began
            lane.busy, lane.last_turn, lane.due = False, now, now + (wait or 0.0)
            if wait is None:
                self._lanes.remove(lane)
                if all(other.job is not job for other in self._lanes):
                    job.state = job.ending or "done"
                if all(other.job.owner != job.owner for other in self._lanes):
                    del self._used[job.owner]
            self._changed.notify()

    def _next_lane(self) -> _Lane:
        with self._changed:
            while True:
                self._admit()
                now = time.monotonic()
                idle = [
                    lane
                    for lane in self._lanes
                    if not lane.busy and (lane.job.state == "running" or lane.job.ending)
                ]
                if due := [lane for lane in idle if lane.due <= now or lane.job.ending]:
                    lane = min(due, key=lambda lane: (self._usage(lane.job), lane.last_turn))
                    self._level = self._used[lane.job.owner] = self._usage(lane.job)
                    lane.busy = True
                    return lane
                soonest = min([_LOOK_AGAIN_SECONDS, *(lane.due - now for lane in idle)])
                self._changed.wait(soonest if self._lanes else None)

    def _usage(self, job: Job) -> float:
        return max(self._used.get(job.owner, 0.0), self._level)

    def _admit(self) -> None:
        """Start the jobs that fit in memory, large ones in order of arrival; end abandoned ones."""
        jobs = list(dict.fromkeys(lane.job for lane in self._lanes))
        held = sum(j.memory for j in jobs if j.state == "running" and j.memory > SMALL_JOB_BYTES)
        for job in jobs:
            if time.monotonic() - job.seen > ABANDONED_AFTER_SECONDS:
                job.ending = job.ending or "abandoned"
            if job.state == "running" or job.ending:
                continue
            if not job.ready():
                job.state = "preparing"
            elif job.memory <= SMALL_JOB_BYTES:
                job.state = "running"
            else:
                fits = held == 0 or held + job.memory <= self._memory_budget
                job.state = "running" if fits else "queued"
                held += job.memory


def _advance(lane: _Lane) -> float | None:
    """Work one slice. Returns the seconds to wait, or None when the lane has ended."""
    job = lane.job
    try:
        if not job.ending:
            return next(lane.slices, None)
        if close := getattr(lane.slices, "close", None):
            close()
        return None
    except NoPlanError as answer:
        job.no_plan, job.ending = answer.with_traceback(None), "no plan"
        return None
    except InputError as error:
        job.error = error
    except MemoryError:
        job.error = InputError("The server ran out of memory. Try smaller settings.")
    except Exception:
        _log.exception("%s failed", job.label)
        job.error = InputError("A fault in ocsg ended it. The server's log has the details.")
    job.ending = "failed"
    return None


POOL = Pool(max(2, core_count()))
