"""All that one user has: a problem, runs, studies and jobs. It outlives a browser session.

What it holds is immutable and replaced whole, so pages, workers and copies can share it. A new
field needs a place in `saving/outline.py` too.
"""

import secrets
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from ocsg.analysis.best_bounds import BestBounds
from ocsg.analysis.steering.replanning import Steering
from ocsg.files.examples import DEFAULT_EXAMPLE, load_example
from ocsg.files.reading import Files
from ocsg.files.tables.choices import Choices
from ocsg.model.instance import Instance
from ocsg.model.relabelling import labels_of, relabelled
from ocsg.model.saved_run import MOST_RUNS, SavedRun
from ocsg.model.solution import Solution
from ocsg.solvers.readings import reading_behind
from ocsg.solvers.registry import SOLVER_NAMES
from ocsg.ui.server import warm_up
from ocsg.ui.server.jobs import POOL, Job

MOST_RUN_BYTES = 96 * 2**20
MOST_UNDO_STEPS = 20
_MOST_UNDO_BYTES = 20 * 2**20
PRIVATE = "private_"  # Begins the name of a choice that a copy does not get.


def new_token() -> str:
    return secrets.token_urlsafe(16)


class Upload(NamedTuple):
    """Tables in mid-review. A copy does not get them: they may hold more than the problem will."""

    files: Files
    tab: str
    choices: Choices


class Workspace:
    def __init__(self, owner: str, instance: Instance) -> None:
        self.token = new_token()
        self.owner = owner  # The browser that may change it; any other gets a copy.
        self.instance = instance
        self.runs: tuple[SavedRun, ...] = ()
        self.selected_number: int | None = None
        self.studies: dict[str, Any] = {}  # Immutable results, each with `nbytes`.
        self.bounds = BestBounds()  # They outlive the runs and studies that proved them.
        self.steerings: tuple[Steering, ...] = ()  # The latest steps, each with its price.
        self.choices: dict[str, Any] = {}  # What the controls are set to, as JSON data.
        self.upload: Upload | None = None
        self.jobs: dict[str, Job] = {}
        self.interrupted: tuple[str, ...] = ()  # Jobs that ran when the server last stopped.
        self.seen = time.monotonic()
        self.deleted = False
        self.earlier: tuple[tuple[Instance, int | None], ...] = ()  # What Undo brings back.
        self.last_number = 0
        self._lock = threading.Lock()

    def copy_for(self, owner: str) -> "Workspace":
        self.seen = time.monotonic()  # A link that others still use must not expire.
        copy = Workspace(owner, self.instance)
        copy.runs, copy.selected_number = self.runs, self.selected_number
        copy.studies = dict(self.studies)
        copy.choices = {k: v for k, v in dict(self.choices).items() if not k.startswith(PRIVATE)}
        copy.steerings, copy.bounds = self.steerings, self.bounds
        return copy

    def touch(self) -> None:
        self.seen = time.monotonic()
        with self._lock:
            for slot, job in list(self.jobs.items()):
                job.touch()
                if job.state in ("done", "stopped"):  # It has nothing to say, and holds memory.
                    del self.jobs[slot]

    def discard(self) -> None:
        """Any page that still shows it moves to a new workspace."""
        self.deleted = True
        for job in self.active_jobs:
            job.stop()

    @property
    def has_work(self) -> bool:
        """Whether it holds more than a new one does, the controls aside."""
        typed = any(
            kept[1] for name, kept in dict(self.choices).items() if name.startswith(PRIVATE)
        )
        done = self.runs or self.studies or self.earlier or self.upload or self.interrupted
        return bool(
            typed or done or self.active_jobs or self.instance != load_example(DEFAULT_EXAMPLE)
        )

    @property
    def sizes(self) -> dict[int, int]:
        """The bytes of each thing it holds, by identity: a copy shares them with its original."""
        solutions = [run.solution for run in self.runs]
        problems = [self.instance, *(p for p, _ in self.earlier), *(s.instance for s in solutions)]
        held: list[Any] = [*problems, *solutions, *list(self.studies.values())]
        held += [part for step in self.steerings for part in (step, step.given)]
        files = (
            {id(content): len(content) for _, content in self.upload.files} if self.upload else {}
        )
        return {id(thing): thing.nbytes for thing in held} | files

    def set_instance(self, instance: Instance) -> None:
        """Change the problem; `undo` brings back the old one, and the run selected with it."""
        old = self.instance
        # Equality leaves these out.
        texts = attrgetter("name", "description", "reading_notes", "currency", "units")
        if instance == old and texts(instance) == texts(old):
            self.instance = instance
            return
        earlier = (*self.earlier, (self.instance, self.selected_number))
        room = max(1, _MOST_UNDO_BYTES // max(problem.nbytes for problem, _ in earlier))
        self.earlier, self.instance = earlier[-min(room, MOST_UNDO_STEPS) :], instance
        self._relabel_results(old)

    def _relabel_results(self, old: Instance) -> None:
        """A currency that is named after a run shows in that run too."""
        if labels_of(old) == labels_of(self.instance):
            return
        with self._lock:
            studies, runs, steps = dict(self.studies), len(self.runs), len(self.steerings)
            new = relabelled([*self.runs, *self.steerings, *studies.values()], self.instance)
            self.runs, self.steerings = tuple(new[:runs]), tuple(new[runs : runs + steps])
            for (key, was), now in zip(studies.items(), new[runs + steps :], strict=True):
                if self.studies.get(key) is was:  # Or a job has just brought a newer one.
                    self.studies[key] = now

    @property
    def can_undo(self) -> bool:
        return bool(self.earlier)

    @property
    def earlier_problem(self) -> Instance | None:
        """The one that `undo` would bring back."""
        return self.earlier[-1][0] if self.earlier else None

    def undo(self) -> None:
        if self.earlier:
            old = self.instance
            (self.instance, number), self.earlier = self.earlier[-1], self.earlier[:-1]
            self._relabel_results(old)
            if self.run(number):
                self.selected_number = number

    def run(self, number: int | None) -> SavedRun | None:
        return next((run for run in self.runs if run.number == number), None)

    @property
    def selected_run(self) -> SavedRun | None:
        runs = self.runs
        return self.run(self.selected_number) or (runs[-1] if runs else None)

    def runs_on_problem(self) -> list[SavedRun]:
        """The runs on the problem as it is now. If there are any, one becomes the current plan."""
        runs = [run for run in self.runs if run.solution.instance == self.instance]
        if runs and self.selected_run not in runs:
            self.selected_number = runs[-1].number
        return runs

    @property
    def selected(self) -> Solution | None:
        """The current plan. Its problem may differ from `instance`, if that was edited since."""
        run = self.selected_run
        return run.solution if run else None

    def keep_bounds(self, *results: Any) -> None:
        """Remember what these solutions, answers and studies prove."""
        with self._lock:
            self.bounds = self.bounds.including(results)

    def add_run(
        self, solution: Solution, challenges: int | None = None, title: str = ""
    ) -> SavedRun:
        """Keep and select a result. Past the limits the oldest runs go: see `nearly_full`."""
        self.keep_bounds(solution)
        with self._lock:
            # Never a number used before, which a challenge or an undo step may still refer to.
            number = self.last_number = max([self.last_number, *(r.number for r in self.runs)]) + 1
            run = SavedRun(number, solution, challenges, reading_behind(solution), title)
            runs = (*self.runs, run)
            while len(runs) > MOST_RUNS or (len(runs) > 1 and _run_bytes(runs) > MOST_RUN_BYTES):
                runs = runs[1:]
            self.runs, self.selected_number = runs, number
            return runs[-1]

    def add_steering(self, step: Steering) -> None:
        """Keep a step for as long as Undo may lead back to it, and select its plan."""
        room = max(1, min(MOST_UNDO_STEPS, _MOST_UNDO_BYTES // step.nbytes))
        self.steerings = (*self.steerings, step)[-room:]
        if step.plan:
            self.add_run(step.plan, title=step.title)

    def remove_runs(self, numbers: Iterable[int]) -> None:
        with self._lock:
            unwanted = set(numbers)
            self.runs = tuple(run for run in self.runs if run.number not in unwanted)

    @property
    def nearly_full(self) -> bool:
        """Whether one more run may push the oldest out."""
        agents, tasks, resources = self.instance.shape
        one_more = 8 * agents * tasks * resources + self.instance.nbytes + 4 * 2**20
        return len(self.runs) >= MOST_RUNS or _run_bytes(self.runs) + one_more > MOST_RUN_BYTES

    def start_job(
        self,
        slot: str,
        label: str,
        lanes: Iterable[Iterator[float]],
        *,
        progress: Callable[[], float],
        solvers: Iterable[str] = SOLVER_NAMES,
        memory: int = 0,
        subject: Any = None,
        rules: bool = False,
    ) -> Job:
        """Run `lanes` in the background, once `solvers` are compiled. Lanes may run side by side.

        A job already in `slot` is stopped, and has ended before this one starts. `rules`
        says that it meets rules even if the workspace's problem has none.
        """
        needed, previous = tuple(solvers), [job for job in [self.jobs.get(slot)] if job]
        rules = rules or self.instance.has_rules
        for job in previous:
            job.stop()

        def ready() -> bool:
            if previous and not previous[0].active:
                previous.clear()  # Or each job would keep all before it in memory.
            return not previous and not warm_up.pending(needed, rules=rules)

        warm_up.start()
        job = Job(
            owner=self.owner,
            label=label,
            progress=progress,
            memory=memory,
            subject=subject,
            ready=ready,
        )
        with self._lock:
            self.jobs[slot] = job
            self.interrupted = tuple(other for other in self.interrupted if other != label)
        POOL.submit(job, lanes)
        return job

    def active_job(self, slot: str) -> Job | None:
        job = self.jobs.get(slot)
        return job if job and job.active else None

    @property
    def active_jobs(self) -> list[Job]:
        return [job for job in list(self.jobs.values()) if job.active]


def _run_bytes(runs: tuple[SavedRun, ...]) -> int:
    problems = {id(run.solution.instance): run.solution.instance.nbytes for run in runs}
    return sum(run.solution.nbytes for run in runs) + sum(problems.values())
