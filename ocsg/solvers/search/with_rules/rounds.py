"""The search as a whole: rounds of annealing that grow longer.

The rounds follow those of `search/rounds.py`, which gives the reasons for their shape.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.model.validation import is_valid
from ocsg.solvers.greedy.ruled_construction import constructed
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Genes, contributions_of, genes_of, problem_of
from ocsg.solvers.plans.rules import rules_for_kernels
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.refitting import fitted
from ocsg.solvers.search.with_rules.board import BARRED, Board, board_of, genes_on
from ocsg.solvers.search.with_rules.cooling import Annealer, Seating
from ocsg.solvers.search.with_rules.first_plan import valid_seating
from ocsg.solvers.search.with_rules.schedule import FEWEST_ITERATIONS, cost_scale, scales_of
from ocsg.solvers.search.with_rules.task_choice import TaskChoice

# Effort is the iterations of an annealing per pair of an agent and a served task. An iteration is a
# fixed amount of work, and a move takes two or more. At the most effort an annealing starts hot
# enough to take the plan apart; a shorter one starts cooler.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 20.0, 1.3, 800.0
# A round tries this many other sets of tasks, each in an annealing so many times shorter. More or
# longer trials take time from the main annealing; fewer or shorter ones overlook good sets.
_TRIALS, _TRIAL_SHORTENING = 2, 6
# A trial is too short to polish its coalitions, so it may fall behind the plan by up to this share
# of the plan's overhead and still get the main annealing.
_MOST_TRIAL_DEFICIT = 0.2
# This share of the trials may change their tasks as they go. That saves a set with one task too
# many, but often leads straight back to the plan.
_SHARE_OF_LOOSE_TRIALS = 0.5
# With more open arcs than this the first flow takes seconds, so the greedy plan comes first.
_MANY_FREE_ARCS = 50_000


class Candidate(NamedTuple):
    genes: Genes
    value: float  # Minus infinity if it breaks a rule.


class RuledSearch:
    def __init__(
        self, instance: Instance, start: Ints | None, rng: np.random.Generator, disjoint: bool
    ) -> None:
        """`start` may break rules. It is then mended if possible."""
        self._instance, self._start, self._rng, self._disjoint = instance, start, rng, disjoint
        self._problem = problem_of(instance)
        self._rules = rules_for_kernels(instance, disjoint=disjoint)
        nothing = np.zeros(instance.shape, np.int64)
        self.best = Best(Candidate(genes_of(nothing), -np.inf))
        if is_valid(instance, nothing):
            self._offer(nothing)

    def run(self) -> Work[None]:
        """Offer ever better plans to `best`, until the caller stops asking.

        It ends by itself if there is nothing to choose, or plainly no valid plan.
        """
        instance = self._instance
        if not pins_fit(instance, self._disjoint):
            return
        if self._start is not None:
            self._offer_if_any(fitted(instance, self._start, self._disjoint))
        yield 1
        if self._board.free_arcs > _MANY_FREE_ARCS:
            self._offer_if_any((yield from constructed(instance, self._disjoint))[0])
        # Unlike the best plan, the current one also moves on to plans of equal value.
        if self.best.plan.value > -np.inf:
            plan = yield from self._round(self.best.plan, _FIRST_EFFORT)
        else:
            plan = yield from self._first_valid_plan()
        effort = _FIRST_EFFORT
        while plan.value > -np.inf and self._annealer.has_choices:
            effort = min(effort * _GROWTH, _MOST_EFFORT)
            plan = yield from self._round(plan, effort)

    @cached_property
    def _board(self) -> Board:
        """Made at first use, since it needs pins that fit."""
        return board_of(self._problem, self._rules)

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self._board, scales_of(self._board, cost_scale(self._board)), self._rng)

    @cached_property
    def _choice(self) -> TaskChoice:
        return TaskChoice(self._problem, self._rules, self._board)

    def _first_valid_plan(self) -> Work[Candidate]:
        """It serves only the required tasks. An ordinary annealing usually finds one."""
        empty = self._seating(self.best.plan)
        attempt = yield from self._annealed(empty, _FIRST_EFFORT, choosing_tasks=False)
        if attempt.value > -np.inf:
            return attempt
        start = self._seating(attempt)
        if self._board.has_paid_seats:
            seating = yield from valid_seating(self._problem, self._rules, start, self._rng)
        else:  # With all seats free, hiring everyone is the best chance.
            seating = Seating(self._board.seats.kind != BARRED, start.served)
        if seating is None:
            return attempt
        return (yield from self._result(self._annealer.filled(seating)))

    def _round(self, plan: Candidate, effort: float) -> Work[Candidate]:
        """A few other sets of tasks get a short annealing each, the most promising a long one."""
        start, may_choose = plan, bool(self._board.tasks.optional.any())
        for _ in range(_TRIALS if may_choose else 0):
            members, served = self._seating(plan)
            overhead = self._choice.overhead(served, plan.value)
            per_task = overhead / served.sum() if served.any() else self._annealer.scales.cost
            other = yield from self._choice.other_tasks(served, per_task, effort, self._rng)
            if (other == served).all():
                continue
            short = max(effort / _TRIAL_SHORTENING, _FIRST_EFFORT)
            loose = self._rng.random() < _SHARE_OF_LOOSE_TRIALS
            trial = yield from self._annealed(Seating(members, other), short, choosing_tasks=loose)
            if trial.value > plan.value - self._rng.uniform(0, _MOST_TRIAL_DEFICIT) * overhead:
                start = trial
            plan = trial if trial.value > plan.value else plan
        choosing = may_choose and start is plan
        trial = yield from self._annealed(self._seating(start), effort, choosing_tasks=choosing)
        return trial if trial.value >= plan.value else plan

    def _annealed(self, start: Seating, effort: float, *, choosing_tasks: bool) -> Work[Candidate]:
        pairs = max(1, start.served.sum()) * len(self._board.agents)
        iterations = max(FEWEST_ITERATIONS, int(effort * pairs))
        melting = (effort / _MOST_EFFORT) ** 0.5
        work = self._annealer.annealed(start, iterations, melting, choosing_tasks=choosing_tasks)
        return self._result(work)

    def _result(self, work: Work[bool]) -> Work[Candidate]:
        """The plan that the annealer's work leaves on the board, which is also offered."""
        valid = yield from work
        genes = genes_on(self._board, self._rules.pins)
        plan = self._offer(contributions_of(genes)) if valid else Candidate(genes, -np.inf)
        yield 1
        return plan

    def _offer_if_any(self, plan: Ints | None) -> None:
        if plan is not None:
            self._offer(plan)

    def _offer(self, plan: Ints) -> Candidate:
        """For a valid plan. An optional task that it serves at a loss is given up."""
        accounts = score(self._instance, plan)
        if (at_a_loss := (accounts.net < 0) & ~accounts.required).any():
            return self._offer(plan * ~at_a_loss[:, None])
        candidate = Candidate(genes_of(plan), accounts.total)
        self.best.offer(candidate)
        return candidate

    def _seating(self, plan: Candidate) -> Seating:
        members, tasks = np.asarray(plan.genes.any(axis=1)), self._board.tasks
        return Seating(members, (members.any(axis=1) & tasks.optional) | tasks.required)
