"""The temperatures, penalties and mix of moves of one annealing."""

import math

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.records import records
from ocsg.solvers.search.with_rules import moves
from ocsg.solvers.search.with_rules.annealing import WORK_PER_MOVE, Annealing
from ocsg.solvers.search.with_rules.board import FREE, PAID, Board

P = dict(
    hot=0.5,
    cold=0.12,
    rise=0.1,
    relief=1.0,
    drift=0.0,
    short=0.3,
    level=64,
    pen=3.5,
    floor=100,
    add=10,
    move=10,
    replace=20,
    pull=10,
    swap=20,
    drop=6,
    hand=6,
    trade=2,
    dismiss=1,
    hire=1,
    rebuild=1,
    toggle=1,
    exch=1,
    sur=0.05,
    fix=0.25,
    spread=0.3,
    melt=400,
    first=20,
    growth=1.3,
    most=2500,
    trials=2,
    short_trial=8,
    deficit=0.2,
    mar=0.05,
    guess=2,
    gs=0.5,
)


def mix_of_moves(board: Board, *, choosing: bool) -> Ints:
    """Each kind of move that can matter on this board, as often as it should be drawn."""
    shares = np.zeros(moves.KINDS, int)
    if (board.seats.kind == PAID).any():
        shares[: moves.TOGGLE_TASK] = [
            P[k] for k in "add move replace pull swap drop hand trade dismiss hire rebuild".split()
        ]
    if board.agents.fixed_cost[(board.seats.kind == FREE).any(axis=0)].any():
        shares[[moves.HAND_OVER, moves.DISMISS, moves.HIRE]] += 2, 1, 1
    if choosing and board.tasks.optional.any():
        shares[[moves.TOGGLE_TASK, moves.EXCHANGE_TASKS]] = P["toggle"], P["exch"]
    return np.repeat(np.arange(moves.KINDS), shares)


def usual_gifts(board: Board) -> Floats:
    """Per need, the mean of what one member could give it."""
    arcs, needs = (
        board.network.arcs[board.seats.first_arc[0, 0] :],
        board.network.books.shortfalls[0],
    )
    count = np.bincount(arcs.head - 1, minlength=needs)
    return np.maximum(np.bincount(arcs.head - 1, arcs.limit, needs), 1) / np.maximum(count, 1)


def cost_scale(board: Board) -> float:
    """Roughly how much the value changes when one member takes another's place."""
    arcs, paid = board.network.arcs[board.seats.first_arc[0, 0] :], board.seats.kind == PAID
    links = board.communication[:: 1 + len(board.agents) // 64]
    per_seat = len(arcs) / max(1, (board.seats.kind >= FREE).sum())
    scale = (
        _typical(links)
        + 0.5 * _typical(board.seats.joining_cost[paid])
        + P["fix"] * _typical(board.agents.fixed_cost)
        + P["sur"] * _typical(arcs.cost * arcs.limit) * per_seat
    )
    return scale or P["mar"] * _typical(board.tasks.margin) or 1.0


def _typical(costs: Floats) -> float:
    positive = np.sort(costs[costs > 0])
    return float(positive[: (2 * len(positive) + 2) // 3].mean()) if len(positive) else 0.0


def highest_penalty(board: Board) -> float:
    """Missing one unit at this penalty costs more than any way of bringing it there."""
    arcs = board.network.arcs[board.seats.first_arc[0, 0] :]
    longest_path = 2 * len(board.network.nodes) * arcs.cost.max(initial=0)
    seats = board.seats.joining_cost.max() + board.communication.sum(axis=1).max()
    others = np.abs(board.tasks.margin[board.tasks.optional]).sum() + board.agents.fixed_cost.sum()
    return float(longest_path + 4 * len(board.agents) * seats + others) or 1.0


def annealing_for(
    board: Board,
    kinds: Ints,
    focus: Ints,
    moves_: int,
    scale: float,
    penalty: Floats,
    highest: float,
    melting: float,
    rng: np.random.Generator,
) -> Annealing:
    course = records(
        1,
        key=np.int64,
        draws=np.int64,
        moves=np.int64,
        kept=np.int64,
        levels=np.int64,
        complete_levels=np.int64,
        moves_per_level=np.int64,
        first_work=np.int64,
        work=np.int64,
        most_work_per_move=np.int64,
        short_tasks=np.int64,
        share_for_short=np.float64,
        temperature=np.float64,
        first_temperature=np.float64,
        fall=np.float64,
        rise=np.float64,
        relief=np.float64,
        drift=np.float64,
        highest_penalty=np.float64,
        best_cost=np.float64,
        tasks_must_fit=np.bool_,
    )
    fall = (P["hot"] / P["cold"]) ** melting
    paid = (board.seats.kind == PAID).any()
    rise = P["rise"] * math.exp(rng.uniform(-0.7, 0.7))
    course.key = rng.integers(2**62)
    course.moves_per_level = max(P["level"], len(penalty)) if paid else 8
    course.first_work = board.network.books.work
    course.work = moves_ * WORK_PER_MOVE
    course.most_work_per_move = 2_000_000
    course.share_for_short = P["short"]
    course.first_temperature, course.fall = P["cold"] * scale * fall, 1 / fall
    course.rise, course.relief, course.drift = rise, rise * P["relief"], rise * P["drift"]
    course.highest_penalty, course.best_cost = max(highest, 100 * scale), np.inf
    course.tasks_must_fit = paid
    return Annealing(
        course,
        kinds,
        focus,
        np.flatnonzero(board.tasks.optional),
        np.zeros(len(board.tasks), np.int64),
        penalty / P["floor"],
        board.seats.taken.copy(),
        board.tasks.served.copy(),
    )
