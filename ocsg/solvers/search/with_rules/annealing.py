"""The compiled loop: try a move, keep it or take it back, and now and then cool down.

A move that raises the cost by `delta` is kept with probability exp(-delta / T), the Metropolis
rule. The draw is made first, as the most that the move may cost, so that most moves are turned
down before their flows are complete. Tasks may miss units at a penalty, but every rule on agents
and seats holds at all times.
"""

import math
from typing import Any, NamedTuple

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.compiled.records import Records
from ocsg.solvers.search.with_rules.board import Board
from ocsg.solvers.search.with_rules.mending import recruit, release_idle, task_to_mend
from ocsg.solvers.search.with_rules.moves import (
    DISMISS,
    DROP,
    REBUILD,
    change_many,
    change_member,
    draw,
)
from ocsg.solvers.search.with_rules.network import keep, set_arc, settle
from ocsg.solvers.search.with_rules.seating import finish_move, most_saved, seat_asked
from ocsg.solvers.search.with_rules.wiring import wire

# Work is counted in arcs looked at. Drawing a move and pricing its seats takes about this much.
WORK_PER_MOVE = 16
_UNLIMITED = 2**62
# The share of moves that start from a task with missing units, which chance would seldom pick.
_SHARE_FOR_SHORT_TASKS = 0.3


class Annealing(NamedTuple):
    course: Records  # One record; `schedule.py` describes it.
    kinds: Ints  # The kinds of move, each as often as it should be drawn.
    focus: Ints  # The tasks that are served, or may come to be.
    optional: Ints
    short: Ints  # The tasks that missed units at the end of the last level.
    first_penalty: Floats  # Per need.
    best_taken: Flags
    best_served: Flags


@no_alloc
def anneal(board: Board, annealing: Annealing, until: int) -> None:
    """Go on until the network's count of work reaches `until`."""
    course, flow_books = annealing.course[0], board.network.books[0]
    while flow_books.work < until:
        if course.moves % course.moves_per_level == 0:
            _next_level(board, annealing)
        course.moves += 1
        flow_books.work += WORK_PER_MOVE
        kind = annealing.kinds[int(draw(course) * len(annealing.kinds))]
        task, work, rebuilt = _pick_task(board, annealing), flow_books.work, -1
        if kind <= DROP:
            if board.tasks[task].served:
                change_member(board, course, kind, task)
        elif course.work_on_large_moves <= course.large_move_share * (work - course.first_work):
            change_many(board, course, kind, task, annealing.focus, annealing.optional)
            rebuilt = task if kind == REBUILD and board.tasks[task].served else -1
        if not (board.books[0].asked or board.books[0].tasks_changed or rebuilt >= 0):
            continue
        allowance = -course.temperature * math.log(draw(course))
        kept = _carried_out(board, course, course.mends and kind >= DISMISS, rebuilt, allowance)
        finish_move(board, kept)
        if kind > DROP:
            course.work_on_large_moves += flow_books.work - work
        if kept:
            _keep_if_best(board, annealing)


@no_alloc_inlined
def _pick_task(board: Board, annealing: Annealing) -> int:
    course = annealing.course[0]
    if course.short_tasks and draw(course) < _SHARE_FOR_SHORT_TASKS:
        return int(annealing.short[int(draw(course) * course.short_tasks)])
    return int(annealing.focus[int(draw(course) * len(annealing.focus))])


@no_alloc_inlined
def _carried_out(board: Board, course: Any, mending: bool, rebuilt: int, allowance: float) -> bool:
    """Make the changes asked for. Whether they keep the rules, and cost at most the allowance.

    With `mending`, it goes on to recruit members while that lowers the missing units, and then
    lets idle members go. `rebuilt` is a task to recruit for in any case, or -1.
    """
    books, flow_books = board.books[0], board.network.books[0]
    most_work, missing_before = flow_books.work + course.most_work_per_move, _UNLIMITED
    last_step = not mending
    while True:
        if not seat_asked(board):
            return False
        if not mending and not books.tasks_changed and _least_rise(board) > allowance:
            return False
        wire(board)
        if not settle(board.network, allowance - books.rise if last_step else math.inf, most_work):
            return False
        if last_step:
            break
        task = task_to_mend(board, rebuilt)
        if task >= 0 and flow_books.missing < missing_before:
            recruit(board, course, task)
        missing_before = flow_books.missing
        if not books.asked:
            release_idle(board)
            last_step = True
    # Penalties are on the scale of a member's cost, far below a reward. Were they the only check,
    # every task would be taken up, however little of its demand could be met.
    return not (
        course.mends and books.tasks_changed and flow_books.missing > flow_books.kept_missing
    )


@no_alloc_inlined
def _least_rise(board: Board) -> float:
    """A bound on the move's cost that needs no flow."""
    rise = board.books[0].rise
    for row in range(board.books[0].seats_changed):
        task, agent = board.changed_seats[row, 0], board.changed_seats[row, 1]
        if board.seats[task, agent].taken:
            rise -= most_saved(board, task, agent)
    return float(rise)


@no_alloc
def _next_level(board: Board, annealing: Annealing) -> None:
    """Cool down. Raise the penalties, most where units are missing; if none are, lower them."""
    network, course, resources = board.network, annealing.course[0], board.books[0].resources
    flow_books = network.books[0]
    progress = (flow_books.work - course.first_work) / course.work
    course.temperature = course.first_temperature * course.cooling**progress
    complete = flow_books.missing == 0
    course.short_tasks = 0
    for task in range(len(board.tasks)):
        short = False
        for need in range(task * resources, (task + 1) * resources):
            arc = network.arcs[need]
            short |= arc.flow > 0
            change = course.growth if arc.flow else -course.relief if complete else course.spill
            lowest = course.lowest_share * annealing.first_penalty[need]
            penalty = min(max(arc.cost * (1 + change), lowest), course.highest_penalty)
            if arc.limit:
                set_arc(network, need, True, penalty)
        if short:
            annealing.short[course.short_tasks] = task
            course.short_tasks += 1
    flow_books.work += flow_books.shortfalls
    settle(network, math.inf, _UNLIMITED)
    keep(network)
    _keep_if_best(board, annealing)


@no_alloc_inlined
def _keep_if_best(board: Board, annealing: Annealing) -> None:
    course, flow_books = annealing.course[0], board.network.books[0]
    cost = board.books[0].cost + flow_books.spent
    if flow_books.missing or cost >= course.best_cost:
        return
    course.best_cost = cost
    annealing.best_taken[:] = False
    for task in range(len(board.tasks)):
        annealing.best_served[task] = board.tasks[task].served
        for place in range(board.tasks[task].size):
            annealing.best_taken[task, board.members[task, place]] = True
