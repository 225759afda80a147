"""A min-cost flow that stays the cheapest while arcs open and close, and can take a change back.

The method is successive shortest paths (Ahuja, Magnanti and Orlin, Network Flows, 1993, 9.7). Each
node has a price: what one more unit is worth there. An arc's *loss* is its cost, plus the price at
its tail, less the price at its head. The flow is the cheapest if every arc with a negative loss is
full, and every arc with a positive loss is empty. A change keeps that true, and leaves some nodes
with too much or too little. `settle` evens them out.

Node 0 is the source of all units. Paths end there and never pass through it, so mending stays near
the change.
"""

from typing import Any, NamedTuple

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.casts import wide
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.compiled.records import Records, records

SOURCE = 0
_ALMOST_NOTHING = 1e-300  # Added to a limit of 0, so that a path of length 0 is within it.


class Network(NamedTuple):
    arcs: Records
    nodes: Records
    books: Records  # One record, for the network as a whole.
    open_arcs: Ints  # Each node's open arcs, from its `first` on.
    changed_arcs: Ints  # Since the last `keep`.
    changed_nodes: Ints
    reached: Ints  # The nodes that a search for a path has come to.


def network_of(tails: Ints, heads: Ints, limits: Ints, costs: Floats, shortfalls: int) -> Network:
    """All arcs start closed. The first `shortfalls` of them carry units that nobody gives."""
    arcs = records(
        len(tails),
        tail=np.uint32,
        head=np.uint32,
        limit=np.int64,
        flow=np.int64,
        cost=np.float64,
        kept_flow=np.int64,
        place_at_tail=np.uint32,
        place_at_head=np.uint32,
        is_open=np.bool_,
        kept_open=np.bool_,
        changed=np.bool_,
    )
    arcs.tail, arcs.head, arcs.limit, arcs.cost = tails, heads, limits, costs
    degrees = np.bincount(np.concatenate([tails, heads]))
    nodes = records(
        len(degrees),
        price=np.float64,
        excess=np.int64,  # What flows in, less what flows out or is demanded.
        distance=np.float64,
        search=np.int64,  # The last search that reached it; `distance` and `via` are from that.
        kept_price=np.float64,
        via=np.uint32,
        first=np.uint32,
        degree=np.int32,
        changed=np.bool_,
    )
    nodes.first = degrees.cumsum() - degrees
    books = records(
        1,
        # The least by which the changes since the last `keep` raise the cost; exact once settled.
        rise=np.float64,
        spent=np.float64,  # The cost of the flow, without the shortfall arcs.
        missing=np.int64,  # The flow on the shortfall arcs.
        kept_spent=np.float64,
        kept_missing=np.int64,
        shortfalls=np.int64,
        arcs_changed=np.int64,
        nodes_changed=np.int64,
        searches=np.int64,
        work=np.int64,  # About one per arc looked at.
    )
    books.shortfalls = shortfalls
    sizes = 2 * len(arcs), len(arcs), len(nodes), len(nodes)
    lists: list[Any] = [np.zeros(size, np.uint32) for size in sizes]
    return Network(arcs, nodes, books, *lists)


@no_alloc_inlined
def loss_of(network: Network, arc: Any) -> float:
    return arc.cost + network.nodes[arc.tail].price - network.nodes[arc.head].price


@no_alloc
def set_arc(network: Network, index: int, is_open: bool, cost: float) -> None:
    """Open or close an arc. Only a shortfall arc may change its cost, and `undo` leaves that."""
    arc = network.arcs[index]
    _note_arc(network, index)
    _link(network, index, is_open)
    arc.cost = cost
    loss = loss_of(network, arc)
    if loss > 0 or not is_open:
        _send(network, index, -arc.flow)
    elif loss < 0:
        _send(network, index, arc.limit - arc.flow)
    _note_node(network, arc.tail)
    _note_node(network, arc.head)


@no_alloc_inlined
def set_price(network: Network, node: int, price: float) -> None:
    """For a node through which nothing flows. Call `set_arc` on each of its open arcs next."""
    _note_node(network, node)
    network.nodes[node].price = price


@no_alloc_inlined
def add_demand(network: Network, node: int, units: int) -> None:
    _note_node(network, node)
    network.nodes[node].excess -= units
    network.books[0].rise += network.nodes[node].price * units


@no_alloc
def settle(network: Network, most_rise: float, most_work: int) -> bool:
    """Even out all nodes. False if it stopped at one of the two limits; it can then go on later."""
    books, place = network.books[0], 0
    while place < books.nodes_changed:
        start = network.changed_nodes[place]
        if start == SOURCE or network.nodes[start].excess == 0:
            place += 1
            continue
        if books.rise > most_rise or books.work > most_work:
            return False
        way = 1 if network.nodes[start].excess > 0 else -1
        end = _nearest_end(network, start, way, most_rise)
        if end < 0:
            return False
        _send_along_path(network, start, end, way)
    return bool(books.rise <= most_rise)


@no_alloc
def keep(network: Network) -> None:
    """Make the changes final. The network must be settled."""
    books = network.books[0]
    for place in range(books.arcs_changed):
        network.arcs[network.changed_arcs[place]].changed = False
    for place in range(books.nodes_changed):
        network.nodes[network.changed_nodes[place]].changed = False
    books.kept_spent, books.kept_missing = books.spent, books.missing
    books.arcs_changed = books.nodes_changed = books.rise = 0


@no_alloc_inlined
def undo(network: Network) -> None:
    """Go back to the last `keep`."""
    books = network.books[0]
    for place in range(books.arcs_changed):
        index = network.changed_arcs[place]
        arc = network.arcs[index]
        arc.flow, arc.changed = arc.kept_flow, False
        _link(network, index, arc.kept_open)
    for place in range(books.nodes_changed):
        node = network.nodes[network.changed_nodes[place]]
        node.price, node.excess, node.changed = node.kept_price, 0, False
    books.spent, books.missing = books.kept_spent, books.kept_missing
    books.work += books.arcs_changed
    books.arcs_changed = books.nodes_changed = books.rise = 0


@no_alloc_inlined
def _nearest_end(network: Network, start: int, way: int, most_rise: float) -> int:
    """Dijkstra's search for a node that can take the excess of `start`, or with `way` -1 make up
    its deficit. It then shifts the prices so that the path has no loss. -1 if it is too far."""
    nodes, books, reached = network.nodes, network.books[0], network.reached
    search = books.searches = books.searches + 1
    nodes[start].search, nodes[start].distance = search, 0.0
    # `reached` holds the finished nodes up to `done`, and then those in waiting.
    reached[0], done, count = start, 0, 1
    end, farthest = -1, (most_rise - books.rise) / abs(nodes[start].excess) + _ALMOST_NOTHING
    distance = 0.0
    while done < count and distance < farthest:
        nearest = done
        for place in range(done, count):
            if nodes[reached[place]].distance < nodes[reached[nearest]].distance:
                nearest = place
            if nodes[reached[nearest]].distance <= distance:
                break
        here = reached[nearest]
        node = nodes[here]
        distance = node.distance
        if distance >= farthest:
            break
        reached[nearest], reached[done] = reached[done], here
        books.work += node.degree + 1 + (place - done) // 4
        done += 1
        price = node.price
        for place in range(node.first, node.first + node.degree):
            arc = network.arcs[network.open_arcs[place]]
            outward = arc.tail == here
            if arc.flow == (arc.limit if outward == (way > 0) else 0):
                continue
            there = arc.head if outward else arc.tail
            other = nodes[there]
            loss = way * ((arc.cost if outward else -arc.cost) + price - other.price)
            further = distance + max(0.0, loss)
            if further >= farthest:
                continue
            known = other.search == search
            if known and further >= other.distance:
                continue
            other.search, other.distance, other.via = search, further, network.open_arcs[place]
            if there == SOURCE or way * other.excess < 0:
                end, farthest = wide(there), further
            elif not known:
                reached[count] = there
                count += 1
    if end >= 0:
        for place in range(done):
            node = nodes[reached[place]]
            _note_node(network, reached[place])
            shift = way * (farthest - node.distance)
            node.price -= shift
            books.rise += shift * node.excess
    return end


@no_alloc_inlined
def _send_along_path(network: Network, start: int, end: int, way: int) -> None:
    nodes = network.nodes
    units = abs(nodes[start].excess)
    if end != SOURCE:
        units = min(units, abs(nodes[end].excess))
    for sending in (False, True):  # First find out how much the path can take.
        here = wide(end)
        while here != start:
            index = nodes[here].via
            arc = network.arcs[index]
            along = (arc.head == here) == (way > 0)
            if sending:
                _note_arc(network, index)
                _send(network, index, units if along else -units)
            else:
                units = min(units, arc.limit - arc.flow if along else arc.flow)
            here = wide(arc.tail if arc.head == here else arc.head)


@no_alloc_inlined
def _send(network: Network, index: int, units: int) -> None:
    arc, books = network.arcs[index], network.books[0]
    arc.flow += units
    network.nodes[arc.tail].excess -= units
    network.nodes[arc.head].excess += units
    books.rise += loss_of(network, arc) * units
    if index < books.shortfalls:
        books.missing += units
    else:
        books.spent += arc.cost * units


@no_alloc_inlined
def _link(network: Network, index: int, is_open: bool) -> None:
    """Enter the arc in the lists of its two nodes, or take it out."""
    arc = network.arcs[index]
    if arc.is_open == is_open:
        return
    arc.is_open = is_open
    for end in (arc.tail, arc.head):
        node = network.nodes[end]
        if is_open:
            moved, place = wide(index), wide(node.first + node.degree)
            node.degree += 1
        else:  # The last of the list takes its place.
            node.degree -= 1
            moved = wide(network.open_arcs[node.first + node.degree])
            place = wide(arc.place_at_tail if end == arc.tail else arc.place_at_head)
        network.open_arcs[place] = moved
        if network.arcs[moved].tail == end:
            network.arcs[moved].place_at_tail = place
        else:
            network.arcs[moved].place_at_head = place


@no_alloc_inlined
def _note_arc(network: Network, index: int) -> None:
    arc, books = network.arcs[index], network.books[0]
    if not arc.changed:
        arc.changed, arc.kept_flow, arc.kept_open = True, arc.flow, arc.is_open
        network.changed_arcs[books.arcs_changed] = index
        books.arcs_changed += 1


@no_alloc_inlined
def _note_node(network: Network, index: int) -> None:
    node, books = network.nodes[index], network.books[0]
    if not node.changed:
        node.changed, node.kept_price = True, node.price
        network.changed_nodes[books.nodes_changed] = index
        books.nodes_changed += 1
