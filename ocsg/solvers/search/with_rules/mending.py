"""After a large move: recruit members where units went missing, and let idle members go."""

import math
from typing import Any

from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.search.with_rules.board import FREE, PAID, Board, arc_into, seat_of
from ocsg.solvers.search.with_rules.moves import draw
from ocsg.solvers.search.with_rules.network import SOURCE
from ocsg.solvers.search.with_rules.seating import ask, is_idle, may_sit, seat_cost

# The share of a recruit's units in use elsewhere that the flow is expected to free. With none, a
# busy agent would never be recruited; with all, it would look as good as one with units to spare.
_REROUTED = 0.25


@no_alloc
def recruit(board: Board, course: Any, task: int) -> None:
    """Ask for the agent that fills the task's shortfall at the least cost per share of it. Noise
    of the size of the temperature makes for another choice now and then."""
    network, resources = board.network, board.books[0].resources
    chosen, least = -1, math.inf
    for agent in range(len(board.agents)):
        seat = board.seats[task, agent]
        if seat.kind < FREE or seat.taken or seat.changed or not may_sit(board, task, agent):
            continue
        share = cost = 0.0
        for index in range(seat.first_arc, seat.end_arc):
            arc = network.arcs[index]
            missing = arc_into(board, arc.head).flow
            if missing:
                supply = arc_into(board, arc.tail)
                spare = _spare(supply)
                if supply.tail != SOURCE:  # The agent has a total.
                    spare = min(spare, _spare(arc_into(board, supply.tail)))
                most = min(arc.limit, missing)
                units = min(spare, most) + _REROUTED * max(0, most - spare)
                share += units / missing
                cost += units * (arc.cost + max(0.0, network.nodes[arc.tail].price))
        if share:
            cost += seat_cost(board, task, agent) + course.temperature * (1 + 2 * draw(course))
            if cost < least * share:
                chosen, least = agent, cost / share
    network.books[0].work += len(board.agents) * (1 + resources // 2)
    if chosen >= 0:
        ask(board, task, chosen, True)


@no_alloc_inlined
def _spare(arc: Any) -> int:
    return int(arc.limit - arc.flow)


@no_alloc_inlined
def task_to_mend(board: Board, own_task: int) -> int:
    """A task that misses more units than before the move, or else `own_task` if that misses any.
    Here and in the result, -1 stands for no task."""
    network, resources = board.network, board.books[0].resources
    for place in range(network.books[0].arcs_changed):
        index = network.changed_arcs[place]
        if index < network.books[0].shortfalls:
            arc = network.arcs[index]
            if arc.flow > arc.kept_flow:
                return int(index // resources)
    if own_task >= 0:
        for need in range(own_task * resources, (own_task + 1) * resources):
            if network.arcs[need].flow:
                return own_task
    return -1


@no_alloc
def release_idle(board: Board) -> None:
    """Ask to leave the paid seats that the move has left with nothing to give."""
    network = board.network
    for place in range(network.books[0].arcs_changed):
        index = network.changed_arcs[place]
        arc = network.arcs[index]
        if index >= board.seats[0, 0].first_arc and arc.is_open and not arc.flow:
            task, agent = seat_of(board, arc)
            has_room = board.books[0].asked < len(board.asked)
            if has_room and board.seats[task, agent].kind == PAID and is_idle(board, task, agent):
                ask(board, task, agent, False)
