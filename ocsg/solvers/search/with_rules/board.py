"""A problem with rules, laid out for the annealing: its seats, and the network of its amounts.

A *seat* is the place of one agent in one task's coalition. Units flow along these arcs:

    source -> agent -> holding (agent, resource) -> need (task, resource)

The first arc holds the agent to its total, and is bypassed where that cannot bind. The last is
open while its seat is taken. A *shortfall* arc from the source to each need carries what nobody
gives, at a penalty. Pinned amounts are given beforehand, and are not in the network.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.compiled.no_alloc import no_alloc_inlined
from ocsg.solvers.compiled.records import Records, records
from ocsg.solvers.plans.problem import Genes, Problem
from ocsg.solvers.plans.rules import Rules
from ocsg.solvers.search.with_rules.network import SOURCE, Network, network_of

# The kinds of seat. A free one costs nothing and counts against no limit that could bind, so it is
# taken whenever its agent is hired. Only the paid ones need searching. Below FREE, nothing changes.
BARRED, PINNED, FREE, PAID = range(4)


class Board(NamedTuple):
    network: Network
    seats: Records  # tasks x agents
    tasks: Records
    agents: Records
    books: Records  # One record, for the board as a whole.
    members: Ints  # Per task, the agents on its taken seats, up to its `size`.
    joined: Ints  # Per agent, the tasks of its taken seats, up to its `size`.
    candidates: Ints  # Per task, the agents of its paid seats, up to its `paid_seats`.
    communication: Floats
    asked: Ints  # Rows of task, agent and whether to take the seat: the changes a move asks for.
    bids: Floats  # Scratch: rows of what a need would pay for a unit, and how many it would take.
    changed_seats: Ints  # Rows of task and agent, since the last move that was kept.

    @property
    def shortfall_arcs(self) -> Records:
        return self.network.arcs[: self.network.books.shortfalls[0]]

    @property
    def seat_arcs(self) -> Records:
        return self.network.arcs[self.seats.first_arc[0, 0] :]

    @property
    def free_arcs(self) -> int:
        return int((self.seats.end_arc - self.seats.first_arc)[self.seats.kind == FREE].sum())

    @property
    def has_paid_seats(self) -> bool:
        return bool(self.tasks.paid_seats.any())


def board_of(problem: Problem, rules: Rules) -> Board:
    """With no seat taken and no task served. The pins must fit the capacities and demands."""
    tasks, resources, agents = rules.pins.shape
    held = problem.capacity - rules.pins.sum(axis=0)
    total = np.minimum(rules.total - rules.pins.sum(axis=(0, 1)), held.sum(axis=0))
    needed = problem.demand - rules.pins.sum(axis=2)
    room = np.minimum(np.minimum(held, total), needed[:, :, None])
    room *= (rules.allowed & (rules.max_tasks > 0) & (rules.max_members > 0)[:, None])[:, None]
    # Each need's lowest price is paid in any case, so the arcs carry only what comes on top.
    lowest = rules.price.min(axis=2, where=room > 0, initial=np.inf)
    lowest[np.isinf(lowest)] = 0
    margins = problem.reward - (needed * lowest).sum(axis=1)
    worthwhile = (margins > 0) & (room.sum(axis=2) >= needed).all(axis=1)
    in_play = problem.demand.any(axis=1) & (rules.required | worthwhile)
    room *= in_play[:, None, None]

    seats = records(
        (tasks, agents),
        joining_cost=np.float64,
        first_arc=np.uint32,
        end_arc=np.uint32,
        place_in_task=np.uint16,
        place_in_agent=np.uint16,
        kind=np.int8,
        taken=np.bool_,
        wired=np.bool_,  # Its arcs are open. This follows `taken` once a move looks promising.
        kept_taken=np.bool_,
        changed=np.bool_,
    )
    arcs_per_seat = (room > 0).sum(axis=1)
    seats.kind = _kinds(problem, rules, arcs_per_seat > 0)
    seats.joining_cost = rules.joining_cost
    network = _network(held, total, needed, room, rules.price - lowest[:, :, None])
    ends = len(network.arcs) - arcs_per_seat.sum() + arcs_per_seat.cumsum().reshape(tasks, agents)
    seats.first_arc, seats.end_arc = ends - arcs_per_seat, ends

    task_records = records(
        tasks,
        margin=np.float64,
        size=np.int32,
        most=np.int32,
        paid_seats=np.int32,
        required=np.bool_,
        optional=np.bool_,
        served=np.bool_,
        kept_served=np.bool_,
    )
    task_records.margin, task_records.most = margins, rules.max_members
    task_records.paid_seats = (seats.kind == PAID).sum(axis=1)
    task_records.required = in_play & rules.required
    task_records.optional = in_play & ~rules.required

    agent_records = records(agents, fixed_cost=np.float64, size=np.int32, most=np.int32)
    # A pinned agent's fixed cost is paid in any case.
    agent_records.fixed_cost = rules.fixed_cost * ~rules.pins.any(axis=(0, 1))
    agent_records.most = rules.max_tasks

    books = records(
        1,
        rise=np.float64,  # Of the seats' costs less the margins, since the last move that was kept.
        cost=np.float64,  # The same, summed over the moves that were kept.
        resources=np.int64,
        asked=np.int64,
        hired=np.int64,  # An agent that has taken its free seats and is not yet wired, or -1.
        seats_changed=np.int64,
        tasks_changed=np.bool_,
    )
    books.resources, books.hired = resources, -1
    return Board(
        network,
        seats,
        task_records,
        agent_records,
        books,
        members=np.zeros((tasks, agents), np.uint32),
        joined=np.zeros((agents, tasks), np.uint32),
        candidates=np.argsort(seats.kind != PAID, axis=1, kind="stable").astype(np.uint32),
        communication=problem.communication,
        asked=np.zeros((4 * (tasks + agents), 3), np.uint32),
        bids=np.zeros((tasks, 2)),
        changed_seats=np.zeros((tasks * agents, 2), np.uint32),
    )


@no_alloc_inlined
def arc_into(board: Board, node: int) -> Any:
    """The arc that supplies an agent or a holding, or a need's shortfall arc."""
    return board.network.arcs[node - 1]


@no_alloc_inlined
def seat_of(board: Board, arc: Any) -> tuple[int, int]:
    """The task and the agent of an arc from a holding to a need."""
    resources = board.books[0].resources
    return (arc.head - 1) // resources, (arc.tail - 1) // resources - len(board.tasks)


def genes_on(board: Board, pins: Genes) -> Genes:
    """The amounts that flow now, with the pinned ones."""
    tasks, resources, agents = pins.shape
    arcs = board.seat_arcs
    used = np.flatnonzero(arcs.flow)
    genes = pins.copy()
    needs, holdings = arcs.head[used] - 1, arcs.tail[used] - (1 + tasks * resources)
    genes.reshape(-1, agents)[needs, holdings // resources] += arcs.flow[used]
    return genes


def _kinds(problem: Problem, rules: Rules, useful: Flags) -> Ints:
    pinned = rules.pins.any(axis=1)
    possible = useful | pinned
    linked = possible.astype(np.float32) @ (problem.communication > 0).astype(np.float32) > 0
    contested = (possible.sum(axis=0) > rules.max_tasks) | (
        possible.sum(axis=1) > rules.max_members
    )[:, None]
    paid = linked | contested | (rules.joining_cost > 0)
    return np.select([pinned, ~useful, paid], [PINNED, BARRED, PAID], FREE)


def _network(held: Ints, total: Ints, needed: Ints, room: Ints, surcharge: Floats) -> Network:
    """The nodes are the source, the needs, the holdings and the agents, in this order. Arc n leads
    into node n + 1, and the seats' arcs follow those."""
    tasks, resources, agents = room.shape
    needs = 1 + np.arange(tasks * resources).reshape(tasks, resources)
    holdings = 1 + needs.size + np.arange(agents * resources).reshape(agents, resources)
    pools = 1 + needs.size + holdings.size + np.arange(agents)
    suppliers = np.where(total < held.sum(axis=0), pools, SOURCE)
    task, agent, resource = np.nonzero(room.transpose(0, 2, 1))
    cells = task, resource, agent
    groups: list[tuple[ArrayLike, ...]] = [  # Tails, heads, limits and costs.
        (SOURCE, needs, needed, 0.0),
        (suppliers[:, None], holdings, held.T, 0.0),
        (SOURCE, pools, total, 0.0),
        (holdings[agent, resource], needs[task, resource], room[cells], surcharge[cells]),
    ]
    columns = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
    tails, heads, limits, costs = (np.concatenate([p.ravel() for p in parts]) for parts in columns)
    return network_of(tails, heads, limits, costs, shortfalls=needs.size)
