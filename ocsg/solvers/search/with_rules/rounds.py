"""The search as a whole: a greedy plan, then rounds of annealing that grow longer.

The rounds follow those of `search/rounds.py`, which gives the reasons for their shape.
"""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.model.validation import violations
from ocsg.solvers.greedy.refitting import fitted
from ocsg.solvers.greedy.ruled_construction import constructed
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Genes, contributions_of, genes_of, problem_of
from ocsg.solvers.plans.rules import rules_for_kernels
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.search.knapsack import ITERATIONS_PER_CHILD
from ocsg.solvers.search.with_rules.board import board_of, genes_on
from ocsg.solvers.search.with_rules.choices import other_tasks, related_tasks
from ocsg.solvers.search.with_rules.cooling import Annealer, Seating

# Effort is the iterations of an annealing per pair of an agent and a served task. An iteration is a
# fixed amount of work, and a move takes two or more.
_FIRST_EFFORT, _GROWTH, _MOST_EFFORT = 20.0, 1.3, 5_000.0
_FEWEST_ITERATIONS = 2_000
# With this effort an annealing starts hot enough to take the plan apart; with less, cooler.
_EFFORT_TO_MELT = 400
# A round tries this many other sets of tasks, each in an annealing so many times shorter.
_TRIALS, _TRIAL_SHORTENING = 2, 8
# A trial that falls behind the plan by up to this share of its overhead gets the main annealing.
_MOST_TRIAL_DEFICIT = 0.2
_CHILDREN_PER_TASK = 10
# With more served tasks than this, a round also anneals groups of related tasks, of these sizes.
_FEW_TASKS, _GROUP_SIZES = 12, (4, 12)
_TASKS_PER_GROUP = 7
_GROUP_EFFORT = 1
_WHOLE = 1


class Candidate(NamedTuple):
    genes: Genes
    value: float  # Minus infinity if it breaks a rule.


class RuledSearch:
    def __init__(
        self, instance: Instance, start: Ints | None, rng: np.random.Generator, disjoint: bool
    ) -> None:
        """`start` may break rules. It is then mended if possible."""
        self._instance, self._start, self._rng, self._disjoint = instance, start, rng, disjoint
        nothing = np.zeros(instance.shape, np.int64)
        self.best = Best(Candidate(genes_of(nothing), -np.inf))
        for plan in nothing, start:
            overlaps = disjoint and plan is not None and (plan.any(axis=2).sum(axis=1) > 1).any()
            if plan is not None and not overlaps and not violations(instance, plan):
                self._offer(plan)

    def run(self) -> Work[None]:
        """Offer ever better plans to `best`, until the caller stops asking.

        It ends by itself if there is nothing to choose, or plainly no valid plan.
        """
        instance = self._instance
        if not pins_fit(instance, self._disjoint):
            return
        mended = None if self._start is None else fitted(instance, self._start, self._disjoint)
        greedy, _ = yield from constructed(instance, self._disjoint)
        for plan in mended, greedy:
            if plan is not None:
                self._offer(plan)
        yield 1
        self._rules = rules_for_kernels(instance, disjoint=self._disjoint)
        self._board = board_of(problem_of(instance), self._rules)
        self._annealer = Annealer(self._board, self._rng)
        if self.best.plan.value > -np.inf or (yield from self._annealer.could_serve_required()):
            yield from self._rounds()

    def _rounds(self) -> Work[None]:
        # Unlike the best plan, the current one also moves on to plans of equal value.
        plan, effort = self.best.plan, _FIRST_EFFORT
        while True:
            if _WHOLE or plan.value == -np.inf:
                plan = yield from self._whole_round(plan, effort)
            if not self._annealer.has_choices:
                return
            served = self._seating(plan).served.sum()
            if served > _FEW_TASKS and self._board.has_paid_seats and plan.value > -np.inf:
                for _ in range(1 + served // _TASKS_PER_GROUP):
                    seating, count = self._seating(plan), self._rng.integers(*_GROUP_SIZES)
                    focus = related_tasks(self._board, seating, int(count), self._rng)
                    trial = yield from self._annealed(
                        seating, focus, effort * _GROUP_EFFORT, choosing_tasks=True
                    )
                    plan = trial if trial.value >= plan.value else plan
            effort = min(effort * _GROWTH, _MOST_EFFORT)

    def _whole_round(self, plan: Candidate, effort: float) -> Work[Candidate]:
        """A few other sets of tasks get a short annealing each, and the most promising a long one.
        Until there is a valid plan, only the required tasks are served."""
        tasks, start = self._board.tasks, plan
        may_choose = plan.value > -np.inf and tasks.optional.any()
        for _ in range(_TRIALS if may_choose else 0):
            members, served = self._seating(plan)
            overhead = max(0.0, tasks.margin[served | ~self._has_demand].sum() - plan.value)
            other = yield from self._other_tasks(served, overhead, effort)
            if (other == served).all():
                continue
            short = effort / _TRIAL_SHORTENING
            trial = yield from self._annealed(Seating(members, other), other, short)
            if trial.value > plan.value - self._rng.uniform(0, _MOST_TRIAL_DEFICIT) * overhead:
                start = trial
            plan = trial if trial.value > plan.value else plan
        seating, choosing = self._seating(start), bool(may_choose and start is plan)
        focus = seating.served | (choosing & tasks.optional)
        trial = yield from self._annealed(seating, focus, effort, choosing_tasks=choosing)
        return trial if trial.value >= plan.value else plan

    def _other_tasks(self, served: Flags, overhead: float, effort: float) -> Work[Flags]:
        instance, total = self._instance, self._rules.total
        # The agents' totals act as one more resource.
        demand = np.column_stack([instance.demand, instance.demand.sum(axis=1)])
        supply = np.append(np.minimum(instance.capacity.T, total).sum(axis=1), total.sum())
        per_task = overhead / served.sum() if served.any() else self._annealer.scales.cost
        children = _CHILDREN_PER_TASK * len(served)
        if not overhead:  # Then the knapsack is the whole problem, and gets a real budget.
            children += int(effort * len(served) / ITERATIONS_PER_CHILD)
        return other_tasks(self._board, demand, supply, served, per_task, children, self._rng)

    def _annealed(
        self, start: Seating, focus: Flags, effort: float, *, choosing_tasks: bool = False
    ) -> Work[Candidate]:
        pairs = max(1, (focus & start.served).sum()) * len(self._board.agents)
        iterations = max(_FEWEST_ITERATIONS, int(effort * pairs))
        melting = min(1, effort / _EFFORT_TO_MELT) ** 0.5
        valid = yield from self._annealer.annealed(
            start, focus, iterations, melting, choosing_tasks=choosing_tasks
        )
        genes = genes_on(self._board, self._rules.pins)
        plan = self._offer(contributions_of(genes)) if valid else Candidate(genes, -np.inf)
        yield 1
        return plan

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

    @property
    def _has_demand(self) -> Flags:
        return np.asarray(self._instance.demand.any(axis=1))
