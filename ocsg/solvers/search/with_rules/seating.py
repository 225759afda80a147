"""Changes to who sits where and to which tasks are served, with their costs.

A move first `ask`s for seats. `seat_asked` then changes the lists and sums the costs that do not
depend on amounts, which is cheap. Only if that looks promising does `wiring.py` touch the network.
"""

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.search.with_rules.board import BARRED, FREE, PINNED, Board
from ocsg.solvers.search.with_rules.network import (
    add_demand,
    keep,
    loss_of,
    set_arc,
    settle,
    undo,
)
from ocsg.solvers.search.with_rules.wiring import wire


@no_alloc_inlined
def ask(board: Board, task: int, agent: int, taken: bool) -> None:
    books = board.books[0]
    board.asked[books.asked, 0] = task
    board.asked[books.asked, 1] = agent
    board.asked[books.asked, 2] = taken
    books.asked += 1


@no_alloc_inlined
def seat_asked(board: Board) -> bool:
    """False if that breaks a rule. The caller must then take the move back."""
    books = board.books[0]
    for row in range(books.asked):
        task, agent, taken = board.asked[row, 0], board.asked[row, 1], board.asked[row, 2] > 0
        seat = board.seats[task, agent]
        if seat.taken == taken:
            continue
        if seat.kind == (BARRED if taken else PINNED):
            return False
        if taken and not may_sit(board, task, agent):
            return False
        hired = taken and board.agents[agent].size == 0 and board.agents[agent].fixed_cost > 0
        _change(board, task, agent)
        if hired:
            _take_free_seats(board, agent)
    books.asked = 0
    return True


@no_alloc
def _take_free_seats(board: Board, agent: int) -> None:
    for task in range(len(board.tasks)):
        if board.seats[task, agent].kind == FREE and not board.seats[task, agent].taken:
            _change(board, task, agent)
            board.books[0].hired = agent


@no_alloc_inlined
def may_sit(board: Board, task: int, agent: int) -> bool:
    return bool(
        board.tasks[task].size < board.tasks[task].most
        and board.agents[agent].size < board.agents[agent].most
    )


@no_alloc_inlined
def seat_cost(board: Board, task: int, agent: int) -> float:
    """What taking this empty seat would cost, whatever the amounts."""
    seat = board.seats[task, agent]
    cost = board.agents[agent].fixed_cost if board.agents[agent].size == 0 else 0.0
    if seat.kind != FREE:
        cost += seat.joining_cost
        for place in range(board.tasks[task].size):
            cost += board.communication[agent, board.members[task, place]]
    return float(cost)


@no_alloc_inlined
def most_saved(board: Board, task: int, agent: int) -> float:
    """By the present prices, the flow cannot get cheaper than this through taking the seat."""
    seat, saved = board.seats[task, agent], 0.0
    for index in range(seat.first_arc, seat.end_arc):
        arc = board.network.arcs[index]
        saved -= min(0.0, loss_of(board.network, arc)) * arc.limit
    return saved


@no_alloc_inlined
def is_idle(board: Board, task: int, agent: int) -> bool:
    seat, given = board.seats[task, agent], 0
    for index in range(seat.first_arc, seat.end_arc):
        given += board.network.arcs[index].flow
    return given == 0


@no_alloc
def serve(board: Board, task: int, served: bool) -> None:
    record, resources = board.tasks[task], board.books[0].resources
    if record.served == served:
        return
    record.served, sign = served, 1 if served else -1
    board.books[0].tasks_changed = True
    board.books[0].rise -= sign * record.margin
    for need in range(task * resources, (task + 1) * resources):
        add_demand(board.network, 1 + need, sign * board.network.arcs[need].limit)


@no_alloc_inlined
def finish_move(board: Board, kept: bool) -> None:
    """Make the changes since the last call final, or take them back."""
    books = board.books[0]
    for row in range(books.seats_changed):
        task, agent = board.changed_seats[row, 0], board.changed_seats[row, 1]
        seat = board.seats[task, agent]
        if not kept and seat.taken != seat.kept_taken:
            _flip(board, task, agent)
        seat.wired, seat.changed = seat.taken, False
    if books.tasks_changed:
        for task in range(len(board.tasks)):
            record = board.tasks[task]
            record.served = record.kept_served = record.served if kept else record.kept_served
    if kept:
        books.cost += books.rise
        keep(board.network)
    else:
        undo(board.network)
    books.rise = books.asked = books.seats_changed = 0
    books.tasks_changed, books.hired = False, -1


@no_alloc
def arrange(board: Board, taken: Flags, served: Flags, penalty: Floats, work: int) -> bool:
    """Set all seats, tasks and penalties. False if it must be called again, after so much work."""
    network = board.network
    resumed = network.books[0].nodes_changed > 0  # Only an unfinished call leaves changes open.
    if not resumed:
        for index in range(board.seats[0, 0].first_arc):
            set_arc(network, index, True, penalty[index] if index < len(penalty) else 0.0)
        for task in range(len(board.tasks)):
            serve(board, task, served[task])
            for agent in range(len(board.agents)):
                if board.seats[task, agent].taken != taken[task, agent]:
                    _change(board, task, agent)
        wire(board)
    settled = settle(network, float("inf"), network.books[0].work + work)
    if settled:
        finish_move(board, settled)
    return settled


@no_alloc_inlined
def _change(board: Board, task: int, agent: int) -> None:
    """Take an empty seat, or leave a taken one."""
    seat, books = board.seats[task, agent], board.books[0]
    if not seat.changed:
        seat.changed, seat.kept_taken = True, seat.taken
        board.changed_seats[books.seats_changed, 0] = task
        board.changed_seats[books.seats_changed, 1] = agent
        books.seats_changed += 1
    if seat.taken:
        _flip(board, task, agent)
        books.rise -= seat_cost(board, task, agent)
    else:
        books.rise += seat_cost(board, task, agent)
        _flip(board, task, agent)


@no_alloc_inlined
def _flip(board: Board, task: int, agent: int) -> None:
    seat, of_task, of_agent = board.seats[task, agent], board.tasks[task], board.agents[agent]
    seat.taken = not seat.taken
    if seat.taken:
        seat.place_in_task, seat.place_in_agent = of_task.size, of_agent.size
        board.members[task, of_task.size] = agent
        board.joined[agent, of_agent.size] = task
        of_task.size += 1
        of_agent.size += 1
    else:  # The last of each list takes its place.
        of_task.size -= 1
        of_agent.size -= 1
        last_agent, last_task = (
            board.members[task, of_task.size],
            board.joined[agent, of_agent.size],
        )
        board.members[task, seat.place_in_task] = last_agent
        board.joined[agent, seat.place_in_agent] = last_task
        board.seats[task, last_agent].place_in_task = seat.place_in_task
        board.seats[last_task, agent].place_in_agent = seat.place_in_agent
