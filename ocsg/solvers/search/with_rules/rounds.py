"""The search as a whole: rounds of annealing that grow longer.

The rounds follow those of `search/rounds.py`, which gives the reasons for their shape.
"""

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.validation import is_valid
from ocsg.solvers.greedy.ruled_construction import constructed
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.crew import Crew
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import genes_of
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.refitting import fitted
from ocsg.solvers.search.with_rules.round import (
    FIRST_EFFORT,
    MOST_EFFORT,
    Candidate,
    RuledRounds,
    candidate_of,
)
from ocsg.solvers.search.with_rules.subproblems import merged, subproblems_of

_GROWTH = 1.3
# With more open arcs than this the first flow takes seconds, so the greedy plan comes first.
_MANY_FREE_ARCS = 50_000
# Beyond this many served tasks, rounds on subproblems follow each round on the whole problem: one
# for every so many tasks, as in `search/rounds.py`.
_MANY_TASKS, _TASKS_PER_SUBPROBLEM = 24, 7


class RuledSearch:
    def __init__(
        self,
        instance: Instance,
        start: Ints | None,
        rng: np.random.Generator,
        crew: Crew,
        disjoint: bool,
    ) -> None:
        """`start` may break rules. It is then mended if possible."""
        self._instance, self._start, self._rng = instance, start, rng
        self._crew, self._disjoint = crew, disjoint
        nothing = np.zeros(instance.shape, np.int64)
        self.best = Best(Candidate(genes_of(nothing), -np.inf))
        if is_valid(instance, nothing):
            self._offer(nothing)
        self._rounds = RuledRounds(instance, rng, disjoint, self.best.offer)
        self._for_batches: list[RuledRounds] = []  # One for each place in a batch.

    def run(self) -> Work[None]:
        """Offer ever better plans to `best`, until the caller stops asking.

        It ends by itself if there is nothing to choose, or plainly no valid plan.
        """
        instance, rounds = self._instance, self._rounds
        if not pins_fit(instance, self._disjoint):
            return
        if self._start is not None:
            self._offer(fitted(instance, self._start, self._disjoint))
        yield 1
        if rounds.board.free_arcs > _MANY_FREE_ARCS:
            self._offer((yield from constructed(instance, self._disjoint))[0])
        # Unlike the best plan, the current one also moves on to plans of equal value.
        if self.best.plan.value > -np.inf:
            plan = yield from rounds.improved(self.best.plan, FIRST_EFFORT)
        else:
            plan = yield from rounds.first_valid_plan(self.best.plan)
        effort, stalled = FIRST_EFFORT, False
        while plan.value > -np.inf and rounds.has_choices:
            effort, before = min(effort * _GROWTH, MOST_EFFORT), plan.value
            # A batch's rounds cannot build on each other, so it waits for a round without a gain.
            if stalled and self._crew.width > 1:
                plan = yield from self._whole_rounds(plan, effort)
            else:
                plan = yield from rounds.improved(plan, effort)
            stalled = plan.value <= before
            served = int(plan.genes.any(axis=(1, 2)).sum())
            if served > _MANY_TASKS and rounds.board.has_paid_seats:
                wanted = 1 + served // _TASKS_PER_SUBPROBLEM
                while wanted > 0:
                    wanted -= self._crew.width
                    plan = yield from self._subproblem_rounds(plan, effort)

    def _whole_rounds(self, plan: Candidate, effort: float) -> Work[Candidate]:
        while len(self._for_batches) < self._crew.width:
            rng = self._rng.spawn(1)[0]
            self._for_batches.append(RuledRounds(self._instance, rng, self._disjoint))
        works = [rounds.improved(plan, effort) for rounds in self._for_batches]
        for work in self._crew.batch(works):
            result = yield from work
            plan = result if result.value >= plan.value else plan
            self.best.offer(plan)
            yield 1
        return plan

    def _subproblem_rounds(self, plan: Candidate, effort: float) -> Work[Candidate]:
        instance, disjoint, streams = self._instance, self._disjoint, self._crew.streams(self._rng)
        subproblems = subproblems_of(
            instance, plan.genes, len(streams), self._rng, disjoint=disjoint
        )
        works = [
            RuledRounds(subproblem.instance, rng, disjoint).improved(subproblem.plan, effort)
            for subproblem, rng in zip(subproblems, streams, strict=True)
        ]
        for subproblem, work in zip(subproblems, self._crew.batch(works), strict=True):
            plan = merged(instance, plan, subproblem, (yield from work), disjoint=disjoint)
            self.best.offer(plan)
            yield 1
        return plan

    def _offer(self, plan: Ints | None) -> None:
        if plan is not None:
            self.best.offer(candidate_of(self._instance, plan))
