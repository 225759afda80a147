"""One round, in the shape of `search/round.py`, on a board that is kept from round to round."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Genes, contributions_of, genes_of, problem_of
from ocsg.solvers.plans.rules import rules_for_kernels
from ocsg.solvers.search.with_rules.board import BARRED, Board, board_of, genes_on
from ocsg.solvers.search.with_rules.cooling import Annealer, Seating
from ocsg.solvers.search.with_rules.first_plan import valid_seating
from ocsg.solvers.search.with_rules.schedule import FEWEST_ITERATIONS, cost_scale, scales_of
from ocsg.solvers.search.with_rules.task_choice import TaskChoice

# Effort is the iterations of an annealing per pair of an agent and a served task. An iteration is a
# fixed amount of work, and a move takes two or more. At the most effort an annealing starts hot
# enough to take the plan apart; a shorter one starts cooler.
FIRST_EFFORT, MOST_EFFORT = 20.0, 800.0
# A round tries this many other sets of tasks, each in an annealing so many times shorter. More or
# longer trials take time from the main annealing; fewer or shorter ones overlook good sets.
_TRIALS, _TRIAL_SHORTENING = 2, 6
# A trial is too short to polish its coalitions, so it may fall behind the plan by up to this share
# of the plan's overhead and still get the main annealing.
_MOST_TRIAL_DEFICIT = 0.2
# This share of the trials may change their tasks as they go. That saves a set with one task too
# many, but often leads straight back to the plan.
_SHARE_OF_LOOSE_TRIALS = 0.5


class Candidate(NamedTuple):
    genes: Genes
    value: float  # Minus infinity if it breaks a rule.


def candidate_of(instance: Instance, plan: Ints) -> Candidate:
    """For a valid plan. An optional task that it serves at a loss is given up."""
    accounts = score(instance, plan)
    if (at_a_loss := (accounts.net < 0) & ~accounts.required).any():
        return candidate_of(instance, plan * ~at_a_loss[:, None])
    return Candidate(genes_of(plan), accounts.total)


class RuledRounds:
    """One thread at a time may use it."""

    def __init__(
        self,
        instance: Instance,
        rng: np.random.Generator,
        disjoint: bool,
        offer: Callable[[Candidate], None] = lambda plan: None,
    ) -> None:
        """`offer` is given each valid plan as soon as it is found."""
        self._instance, self._rng, self._offer = instance, rng, offer
        self._problem = problem_of(instance)
        self._rules = rules_for_kernels(instance, disjoint=disjoint)

    @cached_property
    def board(self) -> Board:
        """Made at first use, since it needs pins that fit."""
        return board_of(self._problem, self._rules)

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self.board, scales_of(self.board, cost_scale(self.board)), self._rng)

    @cached_property
    def _choice(self) -> TaskChoice:
        return TaskChoice(self._problem, self._rules, self.board)

    @property
    def has_choices(self) -> bool:
        """If not, the cheapest flow is the best plan."""
        return self._annealer.has_choices

    def first_valid_plan(self, nothing: Candidate) -> Work[Candidate]:
        """It serves only the required tasks. An ordinary annealing usually finds one."""
        empty = self._seating(nothing)
        attempt = yield from self._annealed(empty, FIRST_EFFORT, choosing_tasks=False)
        if attempt.value > -np.inf:
            return attempt
        start = self._seating(attempt)
        if self.board.has_paid_seats:
            seating = yield from valid_seating(self._problem, self._rules, start, self._rng)
        else:  # With all seats free, hiring everyone is the best chance.
            seating = Seating(self.board.seats.kind != BARRED, start.served)
        if seating is None:
            return attempt
        return (yield from self._result(self._annealer.filled(seating)))

    def improved(self, plan: Candidate, effort: float) -> Work[Candidate]:
        """A few other sets of tasks get a short annealing each, the most promising a long one."""
        start, may_choose = plan, bool(self.board.tasks.optional.any())
        for _ in range(_TRIALS if may_choose else 0):
            members, served = self._seating(plan)
            overhead = self._choice.overhead(served, plan.value)
            per_task = overhead / served.sum() if served.any() else self._annealer.scales.cost
            other = yield from self._choice.other_tasks(served, per_task, effort, self._rng)
            if (other == served).all():
                continue
            short = max(effort / _TRIAL_SHORTENING, FIRST_EFFORT)
            loose = self._rng.random() < _SHARE_OF_LOOSE_TRIALS
            trial = yield from self._annealed(Seating(members, other), short, choosing_tasks=loose)
            if trial.value > plan.value - self._rng.uniform(0, _MOST_TRIAL_DEFICIT) * overhead:
                start = trial
            plan = trial if trial.value > plan.value else plan
        choosing = may_choose and start is plan
        trial = yield from self._annealed(self._seating(start), effort, choosing_tasks=choosing)
        return trial if trial.value >= plan.value else plan

    def _annealed(self, start: Seating, effort: float, *, choosing_tasks: bool) -> Work[Candidate]:
        pairs = max(1, start.served.sum()) * len(self.board.agents)
        iterations = max(FEWEST_ITERATIONS, int(effort * pairs))
        melting = (effort / MOST_EFFORT) ** 0.5
        work = self._annealer.annealed(start, iterations, melting, choosing_tasks=choosing_tasks)
        return self._result(work)

    def _result(self, work: Work[bool]) -> Work[Candidate]:
        """The plan that the annealer's work leaves on the board, which is also offered."""
        valid = yield from work
        genes = genes_on(self.board, self._rules.pins)
        plan = Candidate(genes, -np.inf)
        if valid:
            self._offer(plan := candidate_of(self._instance, contributions_of(genes)))
        yield 1
        return plan

    def _seating(self, plan: Candidate) -> Seating:
        members, tasks = np.asarray(plan.genes.any(axis=1)), self.board.tasks
        return Seating(members, (members.any(axis=1) & tasks.optional) | tasks.required)
