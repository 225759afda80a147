"""Opens and closes the network's arcs to match the seats that a move has changed."""

from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.search.with_rules.board import Board
from ocsg.solvers.search.with_rules.network import set_arc, set_price

# Of the range in which a holding's price is sought. Any price is correct; a close one saves work.
_HALVINGS = 8


@no_alloc_inlined
def wire(board: Board) -> None:
    books = board.books[0]
    if books.hired >= 0:
        _price_holdings(board, books.hired)
        books.hired = -1
    for row in range(books.seats_changed):
        seat = board.seats[board.changed_seats[row, 0], board.changed_seats[row, 1]]
        if seat.wired != seat.taken:
            seat.wired = seat.taken
            for index in range(seat.first_arc, seat.end_arc):
                set_arc(board.network, index, seat.taken, board.network.arcs[index].cost)


@no_alloc
def _price_holdings(board: Board, agent: int) -> None:
    """Before a newly hired agent's arcs open, price each holding so that about as much is asked of
    it as it has. At a price of 0 far more would be, and most of it would have to be sent back."""
    network, resources, tasks = board.network, board.books[0].resources, len(board.tasks)
    for supply in range((tasks + agent) * resources, (tasks + agent + 1) * resources):
        holding = network.nodes[1 + supply]
        if holding.degree == 1 and not holding.excess and not network.arcs[supply].flow:
            bids = _collect_bids(board, agent, 1 + supply)
            set_price(network, 1 + supply, _clearing_price(board, bids, network.arcs[supply].limit))
            set_arc(network, supply, True, 0.0)
            network.books[0].work += 2 * tasks


@no_alloc_inlined
def _collect_bids(board: Board, agent: int, holding: int) -> int:
    """Fill `board.bids` with the needs that would gain from this holding. Returns their number."""
    count = 0
    for place in range(board.agents[agent].size):
        seat = board.seats[board.joined[agent, place], agent]
        for index in range(seat.first_arc, seat.end_arc):
            arc = board.network.arcs[index]
            gain = board.network.nodes[arc.head].price - arc.cost
            if arc.tail == holding and gain > 0:
                board.bids[count, 0], board.bids[count, 1] = gain, arc.limit
                count += 1
    return count


@no_alloc_inlined
def _clearing_price(board: Board, bids: int, units: int) -> float:
    """About the lowest price at which the bids ask for no more than `units`."""
    low = high = price = 0.0
    for bid in range(bids):
        high = max(high, board.bids[bid, 0])
    for _ in range(1 + _HALVINGS):
        asked = 0.0
        for bid in range(bids):
            asked += board.bids[bid, 1] if board.bids[bid, 0] > price else 0.0
        if asked > units:
            low = price
        else:
            high = price
        price = (low + high) / 2
    return high
