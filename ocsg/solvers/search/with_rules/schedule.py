"""The temperatures, penalties and mix of moves of one annealing.

As in `search/schedule.py`, they are multiples of a cost scale, and are varied at random.
"""

import math
from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.records import Records, records
from ocsg.solvers.search.schedule import MOVES_PER_LEVEL, typical, typical_link
from ocsg.solvers.search.with_rules import moves
from ocsg.solvers.search.with_rules.annealing import WORK_PER_MOVE
from ocsg.solvers.search.with_rules.board import FREE, PAID, Board

FEWEST_ITERATIONS = 2_000  # A shorter annealing would spend its time on being set up.

# How often each kind of move is drawn. Those that are mended cost a hundred times more than the
# others, so they are rare.
_FOR_PAID_SEATS = {
    moves.ADD: 10,
    moves.MOVE: 10,
    moves.REPLACE: 20,
    moves.PULL: 10,
    moves.SWAP: 20,
    moves.DROP: 6,
    moves.HAND_OVER: 6,
    moves.TRADE: 2,
    moves.DISMISS: 1,
    moves.HIRE: 1,
    moves.REBUILD: 1,
}
_FOR_FREE_SEATS = {moves.HAND_OVER: 2, moves.DISMISS: 1, moves.HIRE: 1}
_FOR_TASKS = {moves.TOGGLE_TASK: 1, moves.EXCHANGE_TASKS: 1}
# Where there are paid seats, larger moves may take this share of the work. Unchecked they would
# take nearly all of it on large problems.
_SHARE_FOR_LARGE_MOVES = 0.25
# A move is given up after this much work, some tens of milliseconds, so that a run can stop.
_MOST_WORK_PER_MOVE = 2_000_000

# The first and last temperature of a long annealing, in cost scales. A hotter start wastes moves on
# random plans, a cooler one cannot leave its plan, and a colder end spends its last moves frozen.
_HOT, _COLD = 0.35, 0.07
_SCALE_SPREAD = 0.3  # The deviation of the logarithm of a random factor on the cost scale.
# What counts towards the cost scale beside a typical link. A change of members trades one joining
# cost for another, seldom changes who is hired, and leaves the flow to make up for most surcharges.
_JOINING_WEIGHT, _FIXED_WEIGHT, _SURCHARGE_WEIGHT = 0.5, 0.25, 0.05
_MARGIN_WEIGHT = 0.05  # Of a typical margin, where there is no other cost.

# The first penalty for missing one member's usual gift, in cost scales on top of its surcharge.
_FIRST_PENALTY = 3.5
_MOST_PENALTY_FALL = 100  # A lower penalty would take too long to rise again.
# A penalty's rise per level is drawn between these shares. Fast swings shake a plan out of a local
# optimum, but leave it little time to settle in between.
_RISE_RANGE = (0.02, 0.15)
# While some units are missing, all other penalties rise too, by a share of the rise drawn between
# these. At 1 an optional task soon gives way; lower shares push members towards the short tasks.
_SPILL_RANGE = (0.5, 1.0)
_RELIEF = 0.4  # The penalties' fall in a level without missing units, as a share of the rise.
# The rises of all levels add up to at least this, or a short annealing could end incomplete.
_RISE_PER_ANNEALING = 20
# The moves per level where all seats are free. They are slower, so a level has fewer.
_SLOW_MOVES_PER_LEVEL = 32


@dataclass(frozen=True)
class Scales:
    cost: float
    first_penalty: Floats  # Per need, for one unit.
    highest_penalty: float  # Missing a unit then costs more than any way of bringing it there.


def cost_scale(board: Board) -> float:
    """Roughly how much the value changes when one member takes another's place."""
    arcs, seats = board.seat_arcs, board.seats
    arcs_per_seat = len(arcs) / max(1, (seats.kind >= FREE).sum())
    cost = (
        typical_link(board.communication)
        + _JOINING_WEIGHT * typical(seats.joining_cost[seats.kind == PAID])
        + _FIXED_WEIGHT * typical(board.agents.fixed_cost)
        + _SURCHARGE_WEIGHT * typical(arcs.cost * arcs.limit) * arcs_per_seat
    )
    return cost or _MARGIN_WEIGHT * typical(board.tasks.margin) or 1.0


def scales_of(board: Board, cost: float) -> Scales:
    arcs, seats, needs = board.seat_arcs, board.seats, len(board.shortfall_arcs)
    givers = np.maximum(np.bincount(arcs.head - 1, minlength=needs), 1)
    usual_gift = np.maximum(np.bincount(arcs.head - 1, arcs.limit, needs) / givers, 1)
    first_penalty = _FIRST_PENALTY * cost / usual_gift + typical(arcs.cost)
    longest_path = len(board.network.nodes) * arcs.cost.max(initial=0)
    dearest_seat = seats.joining_cost.max() + board.communication.sum(axis=1).max()
    at_stake = board.tasks.margin[board.tasks.optional].sum() + board.agents.fixed_cost.sum()
    highest = first_penalty.max() + longest_path + len(board.agents) * dearest_seat + at_stake
    return Scales(cost, first_penalty, 2 * float(highest))


def mix_of_moves(board: Board, *, choosing_tasks: bool) -> Ints:
    """Each kind of move that can matter on this board, as often as it should be drawn."""
    hirable = (board.seats.kind == FREE).any(axis=0) & (board.agents.fixed_cost > 0)
    mixes = (
        (_FOR_PAID_SEATS, board.has_paid_seats),
        (_FOR_FREE_SEATS, hirable.any()),
        (_FOR_TASKS, choosing_tasks and board.tasks.optional.any()),
    )
    kinds = [kind for mix, used in mixes if used for kind in mix for _ in range(mix[kind])]
    return np.array(kinds, np.int64)


def course_for(
    board: Board, scales: Scales, iterations: int, melting: float, rng: np.random.Generator
) -> Records:
    """With `melting` 1 the annealing starts at _HOT, and with 0 it stays at _COLD throughout."""
    course = records(
        1,
        first_work=np.int64,
        work=np.int64,
        most_work_per_move=np.int64,
        large_move_share=np.float64,
        mends=np.bool_,  # Whether large moves are mended, and must not add to the missing units.
        moves_per_level=np.int64,
        first_temperature=np.float64,
        cooling=np.float64,  # The last temperature over the first.
        growth=np.float64,  # Per level, of a penalty where units are missing.
        spill=np.float64,  # The same for the other penalties meanwhile.
        relief=np.float64,
        lowest_share=np.float64,  # Of the first penalty.
        highest_penalty=np.float64,
        key=np.int64,
        # The annealing keeps these up to date.
        draws=np.int64,
        moves=np.int64,
        work_on_large_moves=np.int64,
        short_tasks=np.int64,
        temperature=np.float64,
        best_cost=np.float64,
    )
    paid = board.has_paid_seats
    # A level's end updates every penalty, so there must be enough moves in between.
    level = max(MOVES_PER_LEVEL, len(scales.first_penalty)) if paid else _SLOW_MOVES_PER_LEVEL
    rise = math.exp(rng.uniform(*np.log(_RISE_RANGE)))
    rise = max(rise, min(1, _RISE_PER_ANNEALING * level / iterations))
    course.first_work, course.work = board.network.books.work, iterations * WORK_PER_MOVE
    course.most_work_per_move = _MOST_WORK_PER_MOVE
    course.large_move_share = _SHARE_FOR_LARGE_MOVES if paid else np.inf
    course.mends, course.moves_per_level = paid, level
    course.cooling = (_COLD / _HOT) ** melting
    course.first_temperature = (
        _COLD * scales.cost * rng.lognormal(0, _SCALE_SPREAD) / course.cooling
    )
    course.growth, course.relief = rise, rise * _RELIEF
    course.spill = rise * rng.uniform(*_SPILL_RANGE)
    course.lowest_share, course.highest_penalty = 1 / _MOST_PENALTY_FALL, scales.highest_penalty
    course.key, course.best_cost = rng.integers(2**62), np.inf
    return course
