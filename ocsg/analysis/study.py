"""Many runs, shared among workers. Each run has its own seed, so who runs it changes nothing."""

import threading
from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import TYPE_CHECKING, Generic, Self, TypeVar

from ocsg.model.errors import InputError, SolverError
from ocsg.model.history import History
from ocsg.model.limits import MAX_SEED, MAX_SOLVER_BYTES, check_seed
from ocsg.solvers.cores import MAX_WORKERS, core_count
from ocsg.solvers.run import Run

if TYPE_CHECKING:
    import pandas as pd

MAX_RUNS = 1_000
MAX_STUDY_BYTES = 50 * 2**20
_TICK_SECONDS = 0.1


@dataclass(frozen=True, slots=True, eq=False)
class Trial:
    """What is kept of one finished run."""

    number: int  # Its place among the study's runs, from 0.
    value: float
    evaluations: int
    seconds: float
    repair_seconds: float | None

    @staticmethod
    def figures_of(run: Run, value: float) -> tuple[float, int, float, float | None]:
        return Trial.figures_at_end(run.history, value)

    @staticmethod
    def figures_at_end(history: History, value: float) -> tuple[float, int, float, float | None]:
        if not len(history):
            return value, 0, 0.0, None
        repairing = float(history["repair_seconds"][-1])
        evaluations, seconds = int(history["evaluations"][-1]), float(history["seconds"][-1])
        return value, evaluations, seconds, repairing if repairing >= 0 else None


Kept = TypeVar("Kept", bound=Trial)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study(ABC, Generic[Kept]):
    """An immutable list of runs to do, with those done so far in order of number."""

    runs: int  # Seeds per solver and problem.
    seed: int
    trials: tuple[Kept, ...] = ()

    def __post_init__(self) -> None:
        _check_count("runs", self.runs, MAX_RUNS)
        check_seed(self.seed)
        if self.seed + self.runs - 1 > MAX_SEED:
            raise InputError(f"seed: {self.runs} seeds from {self.seed} on pass {MAX_SEED:,}.")

    @property
    @abstractmethod
    def total(self) -> int: ...

    @abstractmethod
    def start(self, number: int) -> Run: ...

    @abstractmethod
    def keep(self, number: int, run: Run) -> Kept: ...

    def keep_failed(self, number: int, run: Run, error: SolverError) -> Kept:
        """For a run that an error in a user's function ended. By default it ends the study."""
        raise error

    @abstractmethod
    def run_table(self) -> "pd.DataFrame": ...

    @abstractmethod
    def summary_table(self) -> "pd.DataFrame": ...

    @property
    def complete(self) -> bool:
        return len(self.trials) == self.total

    @property
    def can_resume(self) -> bool:
        """Not if it was saved, and needs a user's function."""
        return True

    @property
    def progress_text(self) -> str:
        return f"{len(self.trials):,} of {self.total:,} runs"

    def qualified(self, verdict: str) -> str:
        """Wherever it is printed, the verdict of an unfinished study says that it is one."""
        if self.complete or not self.trials:
            return verdict
        return f"So far, after {self.progress_text}: {verdict}"

    def first_round(self) -> list[Run]:
        """One run, not yet begun, of each solver on each problem."""
        return [self.start(number) for number in range(self.total // self.runs)]

    def with_trial(self, trial: Kept) -> Self:
        place = bisect(self.trials, trial.number, key=attrgetter("number"))
        return replace(self, trials=(*self.trials[:place], trial, *self.trials[place:]))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.progress_text}>"


AnyStudy = TypeVar("AnyStudy", bound=Study)


class RunQueue(Generic[AnyStudy]):
    """The runs that a study still lacks. `publish` is given the study after each one."""

    def __init__(self, study: AnyStudy, publish: Callable[[AnyStudy], None] | None = None) -> None:
        self.study = study
        self._publish = publish
        done = {trial.number for trial in study.trials}
        self._waiting = iter([number for number in range(study.total) if number not in done])
        self._lock = threading.Lock()

    def lane(self) -> Generator[float, None, None]:
        """One worker's share, in slices. Closing it drops the run in hand: a run cut short
        would not compare with the others."""
        for number in self._waiting:
            run = self.study.start(number)
            try:
                yield from run.slices()
            except SolverError as error:
                trial = self.study.keep_failed(number, run, error)
            else:
                trial = self.study.keep(number, run)
            with self._lock:
                self.study = self.study.with_trial(trial)
                if self._publish:
                    self._publish(self.study)


def default_workers(study: Study) -> int:
    """One a core, or as many as fit in memory together."""
    largest = max(run.memory for run in study.first_round())
    return max(1, min(core_count(), MAX_SOLVER_BYTES // max(1, largest)))


def run_study(
    study: AnyStudy, workers: int | None = None, watch: Callable[[AnyStudy], None] | None = None
) -> AnyStudy:
    """Do the study's runs on threads, by default one a core. Ctrl-C returns what is done."""
    workers = default_workers(study) if workers is None else workers
    _check_count("workers", workers, MAX_WORKERS)
    # Compiling cannot be interrupted on another thread, and would eat into a run's time there.
    for run in study.first_round():
        run.solver.prepare_for(run.instance)
    queue, stop = RunQueue(study), threading.Event()

    def work() -> None:
        with closing(queue.lane()) as lane:
            for pause in lane:
                if stop.wait(pause) if pause else stop.is_set():
                    return

    with ThreadPoolExecutor(workers) as pool:
        try:
            working = {pool.submit(work) for _ in range(workers)}
            while working:
                ended, working = wait(working, _TICK_SECONDS, FIRST_EXCEPTION)
                for worker in ended:
                    worker.result()
                if watch:
                    watch(queue.study)
        except KeyboardInterrupt:
            pass
        finally:
            stop.set()
    return queue.study


def _check_count(name: str, count: int, most: int) -> None:
    if isinstance(count, bool) or not hasattr(count, "__index__") or not 1 <= count <= most:
        raise InputError(f"{name}: {count!r} is not a whole number from 1 to {most:,}.")
