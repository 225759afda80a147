"""An exact run: a search for a good plan, then a prover that is watched until the time is up."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field

from ocsg.model.arrays import Ints
from ocsg.model.history import COLUMNS, History, history_row
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.bounds import packing_bound, task_limits
from ocsg.solvers.exact.messages import ProofJob
from ocsg.solvers.exact.prover import Prover
from ocsg.solvers.exact.sizes import methods_for, search_iterations
from ocsg.solvers.interface import SLICE_SECONDS, Context, Report, Reports, Settings
from ocsg.solvers.run import Run

# The most of the time that the opening search may take. With much more, little is left for the
# proof; with much less, the proof starts from a poor plan and can rule out little.
_SEARCH_SHARE = 1 / 3
_LEAST_SEARCH_SECONDS = 1e-9  # A time limit must be positive, even if the time is already up.
_POLL_SECONDS = SLICE_SECONDS / 2  # So that news shows about as promptly as another solver's.
# Without news a row is still added this often, so that the live plot moves on. A row for every poll
# would fill the history with copies.
_ROW_SECONDS = 0.25

_TOO_LARGE = (
    "This problem is too large for an exact model. The plan is the search's best, and the bound is "
    "a simple one, which may lie well above the best possible value."
)
_NO_PROOF = (
    "No proof was reached. The best possible value lies between this plan's value and the bound; "
    "more time may bring the two closer."
)
_FAILED = "The proof stopped early ({}). The plan is valid, and the bound still holds."


class ExactSettings(Settings):
    iterations: int | None = Field(
        None,
        ge=1,
        le=10**15,
        title="Search iterations",
        description="How long to search for a good plan before the proof begins. Leave it empty "
        "to have it chosen from the problem's size.",
    )
    disjoint: bool = Field(
        False, title="No overlap", description="Allow each agent in at most one coalition."
    )


def steps(instance: Instance, settings: ExactSettings, context: Context) -> Reports:
    run, methods = _ExactRun(instance, settings.disjoint, context), methods_for(instance)
    if methods.any and settings.iterations is None:
        yield from run.search(search_iterations(instance), _SEARCH_SHARE)
    else:
        yield from run.search(settings.iterations, 1, () if methods.any else (_TOO_LARGE,))
    if methods.any and not run.proved:
        yield from run.prove(
            ProofJob(instance, settings.disjoint, run.plan, methods, context.time_left)
        )


class _ExactRun:
    """The best plan and bound of a run, carried from its search to its proof."""

    def __init__(self, instance: Instance, disjoint: bool, context: Context) -> None:
        self._instance, self._disjoint, self._context = instance, disjoint, context
        limits = task_limits(instance)
        self._money, self._bound = limits.money, packing_bound(instance, limits, disjoint)
        self.plan = np.zeros(instance.shape, dtype=np.int64)
        self._value = 0.0
        self._step = self._evaluations = 0
        self._repeat: Mapping[str, Any] = {}
        self._notes: tuple[str, ...] = ()

    @property
    def proved(self) -> bool:
        return self._money.proves(self._value, self._bound)

    def search(
        self, iterations: int | None, share: float, notes_if_unproved: tuple[str, ...] = ()
    ) -> Reports:
        """Run the search for at most `share` of the time left, and pass on its reports with the
        bound added. It ends early if its plan reaches the bound."""
        context = self._context
        seconds = None
        if context.time_limit is not None:
            seconds = max(share * context.time_left, _LEAST_SEARCH_SECONDS)
        settings = {"iterations": iterations, "disjoint": self._disjoint}
        search = Run(
            self._instance,
            "search",
            settings,
            seed=context.seed,
            time_limit=seconds,
            start=context.start,
        )
        with closing(search.slices()) as slices:
            for _ in slices:
                found = search.report
                if found.plans:
                    self._take(found.plans[-1][1])
                rows = found.rows.copy()
                rows[:, COLUMNS.index("seconds")] += context.elapsed - search.context.elapsed
                rows[:, COLUMNS.index("bound")] = self._shown_bound
                self._step = self._evaluations = found.repeat["iterations"]
                self._repeat, self._notes = found.repeat, found.notes
                yield self._with_verdict(Report(rows, found.plans), notes_if_unproved)
                if self.proved:
                    return

    def prove(self, job: ProofJob) -> Reports:
        """Start a prover and report its news, until it ends, the gap closes or the time is up."""
        context, last_row = self._context, self._context.elapsed
        with closing(Prover(job)) as prover:
            while True:
                news, plan = prover.news(), self.plan
                for progress in news:
                    self._bound = min(self._bound, progress.bound)
                    if progress.plan is not None:
                        self._take(progress.plan)
                left = context.time_left
                if prover.end or self.proved or left <= 0:
                    break
                report = Report(History().rows)
                if news or context.elapsed - last_row > _ROW_SECONDS:
                    report, last_row = self._row(self.plan is not plan), context.elapsed
                yield self._with_verdict(replace(report, wait=min(_POLL_SECONDS, left)))
        failure = prover.end and prover.end.failure
        note = _FAILED.format(failure) if failure else _NO_PROOF
        yield self._with_verdict(self._row(self.plan is not plan), (note,))

    @property
    def _shown_bound(self) -> float:
        return self._value if self.proved else self._bound

    def _take(self, plan: Ints) -> None:
        self.plan = np.array(plan, dtype=np.int64, order="C")
        self._value = score(self._instance, self.plan).total

    def _row(self, new_plan: bool) -> Report:
        self._step += 1
        row = history_row(
            step=self._step,
            best=self._value,
            bound=self._shown_bound,
            evaluations=self._evaluations,
            seconds=self._context.elapsed,
        )
        return Report(row, [(self._step, self.plan)] if new_plan else [])

    def _with_verdict(self, report: Report, notes_if_unproved: tuple[str, ...] = ()) -> Report:
        """The report with the bound, whether the plan is proved optimal, and the notes."""
        return replace(
            report,
            repeat={**self._repeat, "time_limit": self._context.time_limit},
            bound=self._shown_bound,
            proved_optimal=self.proved,
            notes=self._notes + (() if self.proved else notes_if_unproved),
        )
