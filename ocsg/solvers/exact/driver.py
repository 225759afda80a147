"""An exact run: a search for a good plan, then a prover that is watched until the time is up."""

import math
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field

from ocsg.model.arrays import Ints
from ocsg.model.errors import NoPlanError
from ocsg.model.history import COLUMNS, History, history_row
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.bounds import bound_from, task_limits
from ocsg.solvers.exact.messages import FirstPlanJob, ProofJob
from ocsg.solvers.exact.patience import Patience
from ocsg.solvers.exact.prover import Prover
from ocsg.solvers.exact.sizes import Methods, methods_for, search_iterations, search_patience
from ocsg.solvers.interface import SLICE_SECONDS, Context, Report, Reports, Settings
from ocsg.solvers.run import Run

# The most of the time that the opening search may take. With much more, little is left for the
# proof; with much less, the proof starts from a poor plan and can rule out little.
_SEARCH_SHARE = 1 / 3
_LEAST_SEARCH_SECONDS = 1e-9  # A time limit must be positive, even if the time is already up.
# The prover is polled after this share of the time it has had, so a quick proof is hardly delayed,
# and at least so often that news shows as promptly as another solver's.
_POLL_SHARE, _SHORTEST_POLL, _LONGEST_POLL = 0.05, 0.002, SLICE_SECONDS / 2
# A prover that has done its work gets this long to say so itself. It can then take another job.
_GRACE_SECONDS = 0.5
# Without news a row is still added this often, so that the live plot moves on. A row for every poll
# would fill the history with copies.
_ROW_SECONDS = 0.25
# If the search has no valid plan by then, a prover starts beside it to see whether there is any.
# Sooner, most runs would start a process for nothing.
_DOUBT_SECONDS = 0.5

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
    run = _ExactRun(instance, settings, context)
    with closing(run):
        yield from run.search()
        if run.plan is None:
            yield from run.settle_existence()
            if run.plan is None:
                return
            yield from run.search()  # A first plan is made with little regard to cost.
    if run.methods.any and not run.proved:
        yield from run.prove()


class _ExactRun:
    """The best plan and bound of a run, carried from its search to its proof."""

    def __init__(self, instance: Instance, settings: ExactSettings, context: Context) -> None:
        self._instance, self._settings, self._context = instance, settings, context
        self.methods: Methods = methods_for(instance)
        limits = task_limits(instance)
        self._bound = bound_from(limits, settings.disjoint)
        self._money = limits.money(self._bound)
        self.plan: Ints | None = None
        self._value = -math.inf
        self._no_plan: NoPlanError | None = None
        self._doubter: Prover | None = None  # It looks for any plan, or for a conflict.
        self._step = self._evaluations = 0
        self._repeat: Mapping[str, Any] = {}
        self._notes: tuple[str, ...] = ()

    @property
    def proved(self) -> bool:
        return self.plan is not None and self._money.proves(self._value, self._bound)

    def close(self) -> None:
        if self._doubter:
            self._doubter.close()

    def search(self, *, for_any_plan: bool = False) -> Reports:
        """Run the search, and pass on its reports with the bound added. It ends early if its plan
        reaches the bound, or if a prover is quicker to settle whether there is any plan."""
        search, context = self._new_search(for_any_plan), self._context
        first_step, notes = self._step, () if self.methods.any else (_TOO_LARGE,)
        earlier_evaluations = self._evaluations
        may_end_early = self._chooses_budget and not for_any_plan
        patience = Patience(search_patience(self._instance) if may_end_early else math.inf)
        with closing(search.slices()) as slices:
            for _ in slices:
                found, done = patience.applied_to(search.report), search.report.repeat["iterations"]
                plans = [(first_step + step, plan) for step, plan in found.plans]
                if plans:
                    self._take(plans[-1][1])
                    self.close()
                rows = found.rows.copy()
                rows[:, COLUMNS.index("step")] += first_step
                rows[:, COLUMNS.index("evaluations")] += earlier_evaluations
                rows[:, COLUMNS.index("seconds")] += context.elapsed - search.context.elapsed
                rows[:, COLUMNS.index("bound")] = self._shown_bound
                self._step = first_step + done
                self._evaluations = earlier_evaluations + done
                self._repeat, self._notes = found.repeat, found.notes
                yield self._with_verdict(Report(rows, plans), notes)
                if self.proved or patience.is_spent or (for_any_plan and self.plan is not None):
                    return
                in_doubt = self.plan is None and (for_any_plan or context.elapsed > _DOUBT_SECONDS)
                if in_doubt and self._doubt().has_spoken:
                    return

    def settle_existence(self) -> Reports:
        """Go on until there is any valid plan, or the rules in conflict are known."""
        if self._context.time_left <= 0 and self._doubter is None:
            return
        doubter = self._doubt()
        if self._settings.iterations is None and not doubter.has_spoken:
            yield from self.search(for_any_plan=True)
        if self.plan is None:
            yield from self._watch(doubter, lambda: self.plan is not None)

    def prove(self) -> Reports:
        assert self.plan is not None
        disjoint, seconds = self._settings.disjoint, self._context.time_left
        job = ProofJob(self._instance, disjoint, self.plan, self.methods, seconds)
        with closing(Prover(job, self._context.prover_seconds)) as prover:
            yield from self._watch(prover, lambda: self.proved, _NO_PROOF)

    @property
    def _chooses_budget(self) -> bool:
        return self.methods.any and self._settings.iterations is None

    def _new_search(self, for_any_plan: bool) -> Run:
        context, iterations, share = self._context, self._settings.iterations, 1.0
        if self._chooses_budget and not for_any_plan:
            iterations, share = search_iterations(self._instance), _SEARCH_SHARE
        seconds = None
        if context.time_limit is not None:
            seconds = max(share * context.time_left, _LEAST_SEARCH_SECONDS)
        return Run(
            self._instance,
            "search",
            {"iterations": iterations, "disjoint": self._settings.disjoint},
            seed=context.seed ^ for_any_plan,  # With the same seed it would fail in the same way.
            time_limit=seconds,
            near=context.start if self.plan is None else self.plan,
        )

    def _doubt(self) -> Prover:
        if self._doubter is None:
            job = FirstPlanJob(self._context.stated or self._instance, self._settings.disjoint)
            self._doubter = Prover(job, self._context.prover_seconds)
        return self._doubter

    def _watch(self, prover: Prover, done: Callable[[], bool], *notes_if_unproved: str) -> Reports:
        """Report a prover's news, until it ends, its work is done or the time is up."""
        context, done_at = self._context, math.inf
        began = last_row = context.elapsed
        while True:
            news, plan = prover.news(), self.plan
            for progress in news:
                self._bound = min(self._bound, progress.bound)
                self._no_plan = progress.no_plan
                if progress.plan is not None:
                    self._take(progress.plan)
            if done():
                done_at = min(done_at, context.elapsed)
            left = min(context.time_left, done_at + _GRACE_SECONDS - context.elapsed)
            if prover.end or left <= 0:
                break
            report = Report(History().rows)
            if news or context.elapsed - last_row > _ROW_SECONDS:
                report, last_row = self._row(self.plan is not plan), context.elapsed
            wait = max(_SHORTEST_POLL, _POLL_SHARE * (context.elapsed - began))
            yield self._with_verdict(replace(report, wait=min(wait, _LONGEST_POLL, left)))
        prover.close()
        if prover.end and prover.end.failure:
            notes_if_unproved = (_FAILED.format(prover.end.failure),)
        yield self._with_verdict(self._row(self.plan is not plan), notes_if_unproved)

    @property
    def _shown_bound(self) -> float:
        return math.nan if self._no_plan else self._value if self.proved else self._bound

    def _take(self, plan: Ints) -> None:
        self.plan = np.array(plan, dtype=np.int64, order="C")
        self._value = score(self._instance, self.plan).total

    def _row(self, new_plan: bool) -> Report:
        self._step += 1
        row = history_row(
            step=self._step,
            best=math.nan if self.plan is None else self._value,
            bound=self._shown_bound,
            evaluations=self._evaluations,
            seconds=self._context.elapsed,
        )
        return Report(row, [(self._step, self.plan)] if new_plan and self.plan is not None else [])

    def _with_verdict(self, report: Report, notes_if_unproved: tuple[str, ...] = ()) -> Report:
        """The report with the bound, what is proved, and the notes."""
        return replace(
            report,
            repeat={**self._repeat, "time_limit": self._context.time_limit},
            bound=None if self._no_plan else self._shown_bound,
            proved_optimal=self.proved,
            notes=self._notes + (() if self.proved or self.plan is None else notes_if_unproved),
            no_plan=self._no_plan,
        )
