"""Any seating that serves the required tasks, where the rules leave little room for one.

Costs only stand in the way of that, so this anneals the same problem without them.
"""

from dataclasses import replace
from itertools import count

import numpy as np

from ocsg.solvers.plans.plan import Work
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.plans.rules import Rules
from ocsg.solvers.search.with_rules.board import BARRED, board_of
from ocsg.solvers.search.with_rules.cooling import Annealer, Seating
from ocsg.solvers.search.with_rules.schedule import FEWEST_ITERATIONS, scales_of

# Every seat costs 1, which keeps coalitions small and flows quick. On this cost scale an idle seat
# is still taken now and then, as a step towards a change that needs two.
_COST_SCALE = 5.0
# The penalties of the tasks that are often short must be able to pull ahead of the others.
_PENALTY_ROOM = 1_000
# Iterations per seat in each try. The penalties start afresh in each, which ends a deadlock.
_EFFORT = 50
# After so many tries, a flow over all seats checks that there are enough units within reach.
_TRIES_BEFORE_DOUBT = 3


def valid_seating(
    problem: Problem, rules: Rules, start: Seating, rng: np.random.Generator
) -> Work[Seating | None]:
    """None if there plainly is none. Otherwise it goes on until it has one."""
    board = board_of(
        problem._replace(communication=np.zeros_like(problem.communication)),
        rules._replace(
            price=np.zeros_like(rules.price),
            fixed_cost=np.zeros_like(rules.fixed_cost),
            joining_cost=np.ones_like(rules.joining_cost),
        ),
    )
    scales = scales_of(board, _COST_SCALE)
    scales = replace(scales, highest_penalty=scales.highest_penalty * _PENALTY_ROOM)
    annealer, seating = Annealer(board, scales, rng), start
    for tries in count(1):
        iterations = max(FEWEST_ITERATIONS, _EFFORT * board.seats.size)
        valid = yield from annealer.annealed(seating, iterations, 0, choosing_tasks=False)
        seating = annealer.seating
        if valid:
            return seating
        everyone = Seating(board.seats.kind != BARRED, start.served)
        if tries == _TRIES_BEFORE_DOUBT and not (yield from annealer.filled(everyone)):
            break
    return None
