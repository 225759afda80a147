"""The search on a problem with rules."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.model.validation import violations
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Genes, contributions_of, genes_of, problem_of
from ocsg.solvers.plans.rules import rules_for_kernels
from ocsg.solvers.plans.slicing import Best
from ocsg.solvers.search.with_rules.annealing import WORK_PER_MOVE, anneal
from ocsg.solvers.search.with_rules.board import *
from ocsg.solvers.search.with_rules.schedule import *
from ocsg.solvers.search.with_rules.seating import arrange

_WORK_PER_CALL = 500_000
LOG = []


class Candidate(NamedTuple):
    genes: Genes
    value: float


def _within(taken, pinned, most):
    if (taken.sum(axis=1) <= most).all():
        return taken
    return pinned | (
        taken & ((taken & ~pinned).cumsum(axis=1) <= (most - pinned.sum(axis=1))[:, None])
    )


def candidate_of(instance, plan, *, disjoint):
    overlaps = disjoint and (plan.any(axis=2).sum(axis=1) > 1).any()
    valid = not overlaps and not violations(instance, plan)
    return Candidate(genes_of(plan), score(instance, plan).total if valid else -np.inf)


class Annealer:
    def __init__(self, board, rng):
        self.board, self.rng = board, rng
        self.scale, self.gifts, self.highest = (
            cost_scale(board),
            usual_gifts(board),
            highest_penalty(board),
        )
        self.penalty = P["pen"] * self.scale / self.gifts
        self.mixes = [mix_of_moves(board, choosing=c) for c in (False, True)]

    def arranged(self, members, served, penalty):
        board = self.board
        kind = board.seats.kind
        taken = (members & served[:, None] & (kind >= FREE)) | (kind == PINNED)
        taken = _within(taken, kind == PINNED, board.tasks.most)
        taken = _within(taken.T, kind.T == PINNED, board.agents.most).T.copy()
        taken |= (kind == FREE) & (taken.any(axis=0) | (board.agents.fixed_cost == 0))
        while not arrange(board, taken, served, penalty, _WORK_PER_CALL):
            yield _WORK_PER_CALL // WORK_PER_MOVE

    def annealed(self, members, served, moves, melting, choosing):
        board, rng = self.board, self.rng
        factor = rng.lognormal(0, P["spread"])
        yield from self.arranged(members, served, self.penalty * factor)
        kinds = self.mixes[choosing]
        flows = board.network.books[0]
        found = False
        if len(kinds):
            focus = np.flatnonzero(served | (choosing & board.tasks.optional) | ~served.any())
            a = annealing_for(
                board,
                kinds,
                focus,
                moves,
                self.scale * factor,
                self.penalty,
                self.highest,
                melting,
                rng,
            )
            end = flows.work + moves * WORK_PER_MOVE
            while (work := flows.work) < end:
                anneal(board, a, min(end, work + _WORK_PER_CALL))
                yield max(1, int(flows.work - work) // WORK_PER_MOVE)
            found = a.course.best_cost[0] < np.inf
            self.last = a.course[0], factor
        penalty = board.network.arcs.cost[: len(self.penalty)].copy()
        if found:
            members, served = a.best_taken, a.best_served
        else:
            members, served = board.seats.taken.copy(), board.tasks.served.copy()
        yield from self.arranged(members, served, penalty)
        while flows.missing:
            if penalty.min() < self.highest:
                penalty = np.minimum(penalty * 100, 2 * self.highest)
            else:
                missing = (
                    board.network.arcs.flow[: len(penalty)].reshape(len(served), -1).any(axis=1)
                )
                droppable = served & board.tasks.optional
                if not droppable.any():
                    break
                pool = np.flatnonzero(
                    droppable & missing if (droppable & missing).any() else droppable
                )
                served = served.copy()
                served[rng.choice(pool)] = False
            yield from self.arranged(members, served, penalty)
        return not flows.missing


def run(instance, best, rng, disjoint):
    problem, rules = problem_of(instance), rules_for_kernels(instance, disjoint=disjoint)
    if not pins_fit(problem, rules):
        return
    board = board_of(problem, rules)
    main = Annealer(board, rng)
    tasks = board.tasks
    paid = (board.seats.kind == PAID).any()
    relaxed = None
    if tasks.optional.any() and paid:
        loose = rules._replace(
            max_members=np.full_like(rules.max_members, 10**6),
            max_tasks=np.full_like(rules.max_tasks, 10**6),
            fixed_cost=rules.fixed_cost * 0,
            joining_cost=rules.joining_cost * 0,
            allowed=board.seats.kind != BARRED,
            price=rules.price + rules.fixed_cost / np.maximum(rules.total, 1),
        )
        relaxed = Annealer(
            board_of(problem._replace(communication=problem.communication * 0), loose), rng
        )
        margins = relaxed.board.tasks.margin.copy()
        sc = (
            P["mar"] * np.mean(margins[relaxed.board.tasks.optional])
            if relaxed.board.tasks.optional.any()
            else 1
        )
        relaxed.penalty *= max(sc, relaxed.scale) / relaxed.scale * 3
        relaxed.scale = max(sc, relaxed.scale)

    def attempt(members, served, moves, melting, choosing):
        complete = yield from main.annealed(members, served, moves, melting, choosing)
        genes = genes_on(board, rules.pins)
        plan = Candidate(
            genes, score(instance, contributions_of(genes)).total if complete else -np.inf
        )
        best.offer(plan)
        yield 1
        return plan

    def seats_of(plan):
        members = plan.genes.any(axis=1)
        return members, (members.any(axis=1) & tasks.optional) | tasks.required

    def overhead(members):
        return ((members @ board.communication / 2 + board.seats.joining_cost) * members).sum(
            axis=1
        )

    plan, effort = best.plan, P["first"]
    while True:
        members, served = seats_of(plan)
        pairs = max(1, served.sum()) * len(board.agents)
        moves = max(1000, int(effort * pairs))
        melting = min(1, effort / P["melt"]) ** 0.5
        start, choosing = plan, True
        for _ in range(P["trials"] if relaxed else 0):
            members, served = seats_of(plan)
            spent = overhead(members)
            mean = spent.sum() / max(1, served.sum())
            relaxed.board.tasks.margin = margins - mean * rng.normal(
                P["guess"] * rng.random(), P["gs"], len(served)
            )
            yield from relaxed.annealed(
                members,
                served & (relaxed.board.tasks.optional | tasks.required),
                max(1000, moves // P["short_trial"]),
                1,
                True,
            )
            other = relaxed.board.tasks.served.copy()
            if (other == served).all():
                continue
            trial = yield from attempt(
                members, other, max(1000, moves // P["short_trial"]), melting / 3, False
            )
            if trial.value > plan.value:
                plan = start = trial
            elif trial.value > plan.value - rng.uniform(0, P["deficit"]) * spent.sum():
                start, choosing = trial, False
        trial = yield from attempt(*seats_of(start), moves, melting, choosing)
        LOG.append((moves, trial.value, getattr(main, "last", None)))
        if trial.value >= plan.value:
            plan = trial
        if not len(main.mixes[1]):
            return
        effort = min(effort * P["growth"], P["most"])
