"""The changes that the annealing tries. A move lets members go before it seats new ones."""

from typing import Any

from ocsg.model.arrays import Ints
from ocsg.solvers.compiled.draws import uniform
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.search.with_rules.board import BARRED, FREE, PAID, Board
from ocsg.solvers.search.with_rules.seating import (
    ask,
    most_saved,
    seat_cost,
    serve,
)

# The first six change one or two coalitions by a member each. With REPLACE and later, a member
# leaves the task. With MOVE, PULL and SWAP, the newcomer leaves another task.
ADD, MOVE, REPLACE, PULL, SWAP, DROP = range(6)
# Two agents exchange all their seats, or two tasks their coalitions.
HAND_OVER, TRADE = 6, 7
# These leave units missing or members idle, and are mended before they are judged.
DISMISS, HIRE, REBUILD, TOGGLE_TASK, EXCHANGE_TASKS = range(8, 13)


@no_alloc_inlined
def draw(course: Any) -> float:
    course.draws += 1
    return uniform(course.key, course.draws)


@no_alloc_inlined
def _below(course: Any, count: int) -> int:
    return int(draw(course) * count)


@no_alloc_inlined
def change_member(board: Board, course: Any, kind: int, task: int) -> None:
    of_task = board.tasks[task]
    if not of_task.paid_seats:
        return
    newcomer = board.candidates[task, _below(course, of_task.paid_seats)]
    if kind != DROP and board.seats[task, newcomer].taken:
        return
    leaver = -1
    if of_task.size and (kind >= REPLACE or of_task.size == of_task.most):
        leaver = board.members[task, _below(course, of_task.size)]
        if board.seats[task, leaver].kind != PAID:
            return
        ask(board, task, leaver, False)
    if kind == DROP:
        return
    of_agent = board.agents[newcomer]
    if of_agent.size and (kind in (MOVE, PULL, SWAP) or of_agent.size == of_agent.most):
        other = board.joined[newcomer, _below(course, of_agent.size)]
        if board.seats[other, newcomer].kind == PAID:
            ask(board, other, newcomer, False)
            if kind == SWAP and leaver >= 0:
                ask(board, other, leaver, True)
    ask(board, task, newcomer, True)


@no_alloc
def change_many(
    board: Board, course: Any, kind: int, task: int, focus: Ints, optional: Ints
) -> None:
    agents, size = len(board.agents), board.tasks[task].size
    anyone = _below(course, agents)
    member = board.members[task, _below(course, size)] if size else anyone
    if kind == HAND_OVER:
        _hand_over(board, member, anyone)
    elif kind == TRADE:
        _trade(board, task, focus[_below(course, len(focus))])
    elif kind == DISMISS:
        _dismiss(board, member)
    elif kind == HIRE:
        _hire(board, course, anyone)
    elif kind == REBUILD:
        _disband(board, task)
    else:
        other = optional[_below(course, len(optional))]
        leaving = other if board.tasks[other].served else task if kind == EXCHANGE_TASKS else -1
        serve(board, other, True)
        if leaving >= 0 and board.tasks[leaving].optional:
            _disband(board, leaving)
            serve(board, leaving, False)


@no_alloc_inlined
def _hand_over(board: Board, first: int, second: int) -> None:
    """If the second is not hired, it takes the place of the first altogether."""
    successor = board.agents[second].size == 0
    if successor:
        _dismiss(board, first)
    for taken in (False, True):
        for giver, taker in ((first, second), (second, first)):
            for place in range(board.agents[giver].size):
                task = board.joined[giver, place]
                old, new = board.seats[task, giver], board.seats[task, taker]
                if (successor or old.kind == PAID) and not new.taken and new.kind != BARRED:
                    if taken:
                        ask(board, task, taker, True)
                    elif not successor:
                        ask(board, task, giver, False)


@no_alloc_inlined
def _trade(board: Board, first: int, second: int) -> None:
    """If the second is not served, it is served in place of the first."""
    if not board.tasks[first].served:
        return
    replaces = not board.tasks[second].served
    if replaces:
        if not (board.tasks[first].optional and board.tasks[second].optional):
            return
        _disband(board, first)
    for taken in (False, True):
        for giver, taker in ((first, second), (second, first)):
            for place in range(board.tasks[giver].size):
                agent = board.members[giver, place]
                old, new = board.seats[giver, agent], board.seats[taker, agent]
                if old.kind == PAID and new.kind == PAID and not new.taken:
                    if taken:
                        ask(board, taker, agent, True)
                    elif not replaces:
                        ask(board, giver, agent, False)
    if replaces:
        serve(board, first, False)
        serve(board, second, True)


@no_alloc_inlined
def _dismiss(board: Board, agent: int) -> None:
    for place in range(board.agents[agent].size):
        task = board.joined[agent, place]
        kind = board.seats[task, agent].kind
        if kind == PAID or (kind == FREE and board.agents[agent].fixed_cost > 0):
            ask(board, task, agent, False)


@no_alloc_inlined
def _disband(board: Board, task: int) -> None:
    for place in range(board.tasks[task].size):
        if board.seats[task, board.members[task, place]].kind == PAID:
            ask(board, task, board.members[task, place], False)


@no_alloc_inlined
def _hire(board: Board, course: Any, agent: int) -> None:
    """Take the seats that pay for themselves by the present prices."""
    tasks, of_agent = len(board.tasks), board.agents[agent]
    room, first = of_agent.most - of_agent.size, _below(course, tasks)
    # `seat_cost` includes the fixed cost, but no single seat has to earn that.
    fixed_cost = 0.0 if of_agent.size else of_agent.fixed_cost
    for step in range(tasks):
        task = (first + step) % tasks
        seat, of_task = board.seats[task, agent], board.tasks[task]
        if not room or seat.taken or seat.kind < FREE or not of_task.served:
            continue
        if most_saved(board, task, agent) > seat_cost(board, task, agent) - fixed_cost:
            if of_task.size == of_task.most:
                ask(board, task, board.members[task, _below(course, of_task.size)], False)
            ask(board, task, agent, True)
            room -= 1
