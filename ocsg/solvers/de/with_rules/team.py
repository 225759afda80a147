"""One task's turn in the repair with rules. Its genes and demand are those on top of the pins."""

from ocsg.solvers.compiled.draws import below, subkey
from ocsg.solvers.compiled.no_alloc import no_alloc, no_alloc_inlined
from ocsg.solvers.de.fast_repair import Scratch, lot, top_up, trim
from ocsg.solvers.de.with_rules.extension import Extension
from ocsg.solvers.plans.problem import Genes


@no_alloc
def mend_team(extension: Extension, genes: Genes, task: int, key: int, scratch: Scratch) -> bool:
    """The paper's moves, with each remainder cut to what the rules let its agent give this task.

    Returns whether the task has its demand, and no more members than it may have.
    """
    rules, unpinned, ledger = extension
    _, resources, agents = genes.shape
    room, spare, short = ledger.room, ledger.spare, ledger.short
    member, entries = scratch.member, scratch.entries
    if not _take_stock(extension, task, scratch):
        return False
    for resource in range(resources):  # Equation (8).
        for agent in range(agents):
            offer = max(genes[task, resource, agent] - rules.pins[task, resource, agent], 0)
            genes[task, resource, agent] = min(offer, room[resource, agent]) * (short[resource] > 0)
    _seat_largest_offers(extension, genes, task, key, scratch)
    for resource in range(resources):
        for agent in range(agents):
            genes[task, resource, agent] *= member[agent]
            room[resource, agent] -= genes[task, resource, agent]
            short[resource] -= genes[task, resource, agent]
        if short[resource] < 0:  # Equation (11).
            trim(genes, room, entries, key, task, resource, -short[resource])
            short[resource] = 0
    _cut_to_totals(extension, genes, task, key)
    for resource in range(resources):
        for agent in range(agents):
            room[resource, agent] = min(room[resource, agent], spare[agent])
            spare[agent] -= room[resource, agent]  # What it does not give comes back below.
        need = short[resource]
        for members_turn in (True, False):  # Equation (9), then (10).
            if need > 0:
                need = top_up(genes, room, member, entries, key, task, resource, need, members_turn)
        if need > 0:
            return False
        for agent in range(agents):
            spare[agent] += room[resource, agent]
    size = 0
    for agent in range(agents):
        gives = unpinned.pinned[task, agent]
        for resource in range(resources if member[agent] else 0):
            gives |= genes[task, resource, agent] > 0
        size += gives
    return bool(size <= rules.max_members[task])


@no_alloc
def new_team(extension: Extension, genes: Genes, task: int, key: int, scratch: Scratch) -> bool:
    """A second try that ignores the genes: whoever covers most of what is still short gives next.

    The paper's moves fill one resource at a time, and so can run out of seats or of totals.
    """
    rules, unpinned, ledger = extension
    _, resources, agents = genes.shape
    if not _take_stock(extension, task, scratch):
        return False
    seats, short = rules.max_members[task], 0
    for agent in range(agents):
        seats -= unpinned.pinned[task, agent]
    for resource in range(resources):
        short += ledger.short[resource]
        for agent in range(agents):
            genes[task, resource, agent] = 0
    while short:
        recruit, best = -1, (0, 0)
        for agent in range(agents):
            pinned, cover = unpinned.pinned[task, agent], 0
            for resource in range(resources if seats or pinned else 0):
                cover += min(ledger.room[resource, agent], ledger.short[resource])
            cover = min(cover, ledger.spare[agent])
            if cover > 0 and cover >= best[0]:
                claim = cover, _seat_lot(key, task, resources, agent)
                if claim > best:
                    recruit, best = agent, claim
        if recruit < 0:
            return False
        seats -= not unpinned.pinned[task, recruit]
        short -= best[0]
        _give_scarcest_first(extension, genes, task, recruit)
    return True


@no_alloc_inlined
def _seat_lot(key: int, task: int, resources: int, agent: int) -> int:
    """Settles ties for a seat; the highest wins. It is drawn as for one resource past the last, so
    that it is independent of the lots for amounts."""
    return lot(key, task, resources, agent)


@no_alloc_inlined
def _take_stock(extension: Extension, task: int, scratch: Scratch) -> bool:
    """Fill the ledger for this task. Returns whether each resource, on its own, could be met."""
    rules, unpinned, ledger = extension
    resources, agents = ledger.room.shape
    for agent in range(agents):
        has_time = ledger.jobs_left[agent] > 0 or unpinned.pinned[task, agent]
        ledger.spare[agent] = ledger.total_left[agent] * (has_time and rules.allowed[task, agent])
    enough = True
    for resource in range(resources):
        ledger.short[resource], supply = unpinned.demand[task, resource], 0
        for agent in range(agents):
            room = min(scratch.remainder[resource, agent], ledger.spare[agent])
            ledger.room[resource, agent] = room
            supply += room
        enough &= supply >= ledger.short[resource]
    return enough


@no_alloc_inlined
def _seat_largest_offers(
    extension: Extension, genes: Genes, task: int, key: int, scratch: Scratch
) -> None:
    """The members are the pinned, and as many of those who offer most as there are seats for."""
    _, resources, agents = genes.shape
    pinned, member, offers = extension.unpinned.pinned, scratch.member, scratch.entries
    seats, applicants = extension.rules.max_members[task], 0
    for agent in range(agents):
        offers[agent] = 0
        for resource in range(0 if pinned[task, agent] else resources):
            offers[agent] += genes[task, resource, agent]
        seats -= pinned[task, agent]
        applicants += offers[agent] > 0
    for agent in range(agents):
        member[agent] = pinned[task, agent] or (offers[agent] > 0 and applicants <= seats)
    for _ in range(seats if applicants > seats else 0):
        winner, best = -1, (0, 0)
        for agent in range(agents):
            if offers[agent] >= best[0] and not member[agent]:
                claim = offers[agent], _seat_lot(key, task, resources, agent)
                if claim > best:
                    winner, best = agent, claim
        member[winner] = 1


@no_alloc_inlined
def _cut_to_totals(extension: Extension, genes: Genes, task: int, key: int) -> None:
    """An agent that offers more than its total keeps its resources in turn, from a random one."""
    ledger = extension.ledger
    _, resources, agents = genes.shape
    first = below(subkey(key, task + 1), resources + 1, resources)
    for turn in range(resources):
        resource = (first + turn) % resources
        for agent in range(agents):
            cut = max(genes[task, resource, agent] - ledger.spare[agent], 0)
            genes[task, resource, agent] -= cut
            ledger.room[resource, agent] += cut
            ledger.short[resource] += cut
            ledger.spare[agent] -= genes[task, resource, agent]


@no_alloc_inlined
def _give_scarcest_first(extension: Extension, genes: Genes, task: int, agent: int) -> None:
    """The agent gives all it can. Its total goes first to what the others can least supply."""
    room, spare, short = extension.ledger.room, extension.ledger.spare, extension.ledger.short
    resources, agents = room.shape
    while spare[agent]:
        scarcest, least = -1, 0
        for resource in range(resources):
            if room[resource, agent] and short[resource]:
                surplus = -short[resource]
                for other in range(agents):
                    surplus += min(room[resource, other], spare[other]) * (other != agent)
                if scarcest < 0 or surplus < least:
                    scarcest, least = resource, surplus
        if scarcest < 0:
            return
        amount = min(room[scarcest, agent], short[scarcest], spare[agent])
        genes[task, scarcest, agent] += amount
        room[scarcest, agent] -= amount
        short[scarcest] -= amount
        spare[agent] -= amount
