"""Pairs what the agents hold with what the tasks need."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import product

from ocsg.files.tables import words
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import UNNAMED_RESOURCE, Role, TableKind
from ocsg.files.text.names import folded
from ocsg.files.text.numerals import is_number, plain_number

_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_TOP_OF_A_SCALE = 5
_FAR_APART = 25
_AS_RESOURCE = "was read as a resource, which tasks use up."


def pair_as_in_template(agents: Columns, tasks: Columns) -> None:
    """Our template marks a resource, or gives it a cost, and then its name may be anything."""
    needs = {heading: column for column, heading in reversed(tasks.free.items())}
    prices = {heading: column for column, heading in reversed(agents.free.items())}
    # Marked ones go first, since 'Name cost' is for 'Name (resource)' and not for 'Name'.
    for column, heading in sorted(agents.free.items(), key=lambda item: not _is_marked(item[1])):
        name = words.unmarked(heading, "resource")
        is_priced = prices.get(f"{name} cost") in agents.free
        if column in agents.free and heading in needs and (_is_marked(heading) or is_priced):
            agents.give_as_written(column, Role.RESOURCE, name)
            tasks.give_as_written(needs.pop(heading), Role.RESOURCE, name)
            if is_priced:
                agents.give_as_written(prices[f"{name} cost"], Role.UNIT_COST, name)


def _is_marked(heading: str) -> bool:
    return words.unmarked(heading, "resource") != heading


def take_budgeted(budgets: Columns, tasks: Columns) -> None:
    """In a portfolio, whatever has a budget is a resource."""
    for column, heading in tasks.open_to(Role.RESOURCE).items():
        if column in tasks.meanings or budgets.table.is_numeric(column):
            for own in budgets, tasks:
                own.give(column, Role.RESOURCE, resource=heading)


def pair_resources(agents: Columns, tasks: Columns) -> None:
    """Equal headings pair first, so that 'crew' and 'Crew' can be two resources."""
    spellings: tuple[Callable[[str], object], ...] = (str, folded, words.stem, _subject_and_unit)
    for spelling in (*spellings, says.subject_of):
        needs = {spelling(h): c for c, h in reversed(_open(tasks).items())}
        for held, heading in _open(agents).items():
            needed = needs.get(key := spelling(heading))
            if key and needed is not None and _fit(agents, held, tasks, needed):
                _pair(agents, held, tasks, needs.pop(key))
    _pair_lone_amounts(agents, tasks)
    _doubt_strangers(agents, tasks)


def pair_the_last(agents: Columns, tasks: Columns) -> None:
    """Once money has its columns, what is left may be all that there is to pair."""
    held, needed = ([c for c in _open(own) if c in own.meanings] for own in (agents, tasks))
    if not (agents.amounts or tasks.amounts) or bool(held) != bool(needed):
        lone = [_only(_possible(own)) for own in (agents, tasks)]
        held, needed = held or lone[0], needed or lone[1]
        if bool(held) != bool(needed) and not _possible(tasks if held else agents):
            _take_alone(agents if held else tasks, (held or needed)[0])
    for pair in _by_shared_word(agents, held, tasks, needed):
        is_chosen = pair[0] in agents.meanings or pair[1] in tasks.meanings
        if is_chosen or _same_units(agents.heading(pair[0]), tasks.heading(pair[1])):
            doubt = f"was read as the need for what the agents hold in '{agents.heading(pair[0])}'."
            _pair(agents, pair[0], tasks, pair[1], "" if is_chosen else doubt)
    for own in agents, tasks:
        for column, heading in _open(own).items():
            if column in own.meanings:
                own.give(column, Role.RESOURCE, resource=heading)


def _by_shared_word(
    agents: Columns, held: list[int], tasks: Columns, needed: list[int]
) -> list[tuple[int, int]]:
    """'Holz da' and 'Holz nötig', if no other heading has that word. A lone pair needs none."""
    if len(held) == len(needed) == 1:
        return [(held[0], needed[0])]
    alike = [
        (one, other)
        for one, other in product(held, needed)
        if {*says.core(agents.heading(one)).split()} & {*says.core(tasks.heading(other)).split()}
    ]
    ones, others = Counter(one for one, _ in alike), Counter(other for _, other in alike)
    return [(one, other) for one, other in alike if ones[one] == others[other] == 1]


def _take_alone(own: Columns, column: int) -> None:
    """The other list has no figures, as when tasks need people and a row is one person."""
    if says.is_amount(heading := own.heading(column)):
        own.give(column, Role.RESOURCE, resource=plain_name(heading))


def _open(own: Columns) -> dict[int, str]:
    """The likeliest first. A shop's own stock is not what it needs, nor a minimum what one has."""
    found = own.open_to(Role.RESOURCE)
    is_tasks = own.kind == TableKind.TASKS
    if is_tasks and any(map(says.DEMAND.occur_in, found.values())):
        found = {c: h for c, h in found.items() if c in own.meanings or not says.SUPPLY.make_up(h)}

    def unlikeliness(heading: str) -> tuple[bool, bool]:
        return not is_tasks and says.LEAST.occur_in(heading), not says.names_a_side(heading)

    return dict(sorted(found.items(), key=lambda item: unlikeliness(item[1])))


def _possible(own: Columns) -> list[int]:
    return [
        column
        for column, heading in _open(own).items()
        if own.table.is_numeric(column) and not _is_barred(heading) and not _is_price(heading)
    ]


def _only(columns: list[int]) -> list[int]:
    return columns if len(columns) == 1 else []


def _subject_and_unit(heading: str) -> tuple[str, str] | None:
    if says.subject_of(heading) or says.is_amount(heading) or says.is_money(heading):
        return says.subject_of(heading), _unit(heading)
    return None


def _unit(heading: str) -> str:
    return "money" if says.is_money(heading) else says.unit_in(heading)


def _is_barred(heading: str) -> bool:
    is_bookkeeping = words.stem(heading) in words.INDEX | words.TOTAL | words.REMARK
    # Code is also what programmers do.
    is_id = says.ID.end(heading) and not says.is_amount(heading) and folded(heading) != "code"
    return is_bookkeeping or is_id or says.is_descriptive(heading)


def _is_price(heading: str) -> bool:
    return says.COST.occur_in(heading) and not says.FUNDS.occur_in(heading)


def _fit(agents: Columns, held: int, tasks: Columns, needed: int) -> bool:
    if held in agents.meanings or needed in tasks.meanings:
        return True
    has, needs = agents.heading(held), tasks.heading(needed)
    if _is_barred(has) or _is_barred(needs) or _is_price(has):
        return False
    if _is_price(needs) and not says.FUNDS.occur_in(has):
        return False
    sides = (agents.table, held), (tasks.table, needed)
    if any(table.is_flags(column) and table.is_text(column) for table, column in sides):
        return False
    cells = agents.table.cells(held) + tasks.table.cells(needed)
    has_figures = agents.table.is_numeric(held) or tasks.table.is_numeric(needed)
    return (has_figures or not cells or any(map(is_number, cells))) and _same_units(has, needs)


def _same_units(*headings: str) -> bool:
    """Or one of them names none. 'Fuel (t)' is not 'Fuel (kg)'."""
    units = {_unit(heading) for heading in headings}
    brackets = [_IN_BRACKETS.search(heading) for heading in headings]
    if "" in units and all(brackets):
        return len({folded(found[1]) for found in brackets if found}) == 1
    return len(units - {""}) < 2


def _pair_lone_amounts(agents: Columns, tasks: Columns) -> None:
    """'Capacity' and 'Hours needed', if neither list has another such column."""
    if agents.resources or not agents.lacks(Role.AMOUNT) or not tasks.lacks(Role.AMOUNT):
        return
    held, needed = (
        [c for c in _possible(own) if says.is_amount(own.heading(c))] for own in (agents, tasks)
    )
    held, needed = (
        [c for c in columns if says.names_a_side(own.heading(c))] or columns
        for own, columns in ((agents, held), (tasks, needed))
    )
    if len(held) == len(needed) == 1 and _fit(agents, held[0], tasks, needed[0]):
        has, needs = agents.heading(held[0]), tasks.heading(needed[0])
        differ = says.subject_of(has) and says.subject_of(needs)
        doubt = f"was read as the need for what the agents hold in '{has}'." if differ else ""
        _pair(agents, held[0], tasks, needed[0], doubt)


def _pair(agents: Columns, held: int, tasks: Columns, needed: int, doubt: str = "") -> None:
    has, needs = agents.heading(held), tasks.heading(needed)
    given = [
        own.meanings[c].resource
        for own, c in ((agents, held), (tasks, needed))
        if c in own.meanings
    ]
    name = next(filter(None, given), "") or _common_name(has, needs)
    name = has if name in agents.resources and name not in given else name
    if says.period_in(has) != says.period_in(needs) and not doubt:
        doubt = f"was paired with '{has}' as it stands, although they may cover different periods."
    units_differ = _unit(has) != _unit(needs) and words.stem(has) != words.stem(needs)
    if units_differ and _are_far_apart(agents, held, tasks, needed) and not doubt:
        doubt = f"was paired with '{has}' as it stands, although they seem to differ in scale."
    agents.give(held, Role.RESOURCE, resource=name)
    tasks.give(needed, Role.RESOURCE, doubt, Role.IGNORE, resource=name)


def _are_far_apart(agents: Columns, held: int, tasks: Columns, needed: int) -> bool:
    """As when one is in percent or in kilograms, and the other in posts or in tonnes."""
    if says.RATIO.occur_in(f"{agents.heading(held)} {tasks.heading(needed)}"):
        return False
    sizes = agents.table.largest(held), tasks.table.largest(needed)
    return 0 < _FAR_APART * min(sizes) < max(sizes)


def _common_name(*headings: str) -> str:
    """Of 'CREW' and 'Crew', or of 'Crew capacity' and 'Crew demand', 'Crew'."""
    if words.stem(headings[0]) != words.stem(headings[1]):
        if len(set(map(says.subject_of, headings))) > 1 and (unit := says.unit_in(headings[0])):
            return unit.capitalize()
        names = [plain_name(heading) for heading in headings]
        return min(names, key=lambda name: (name == UNNAMED_RESOURCE, len(name)))
    if folded(headings[0]) != folded(headings[1]):
        headings = tuple(map(words.without_role, headings))
    return min(headings, key=lambda h: (len(folded(h)), h.isupper() or h.islower()))


def plain_name(heading: str) -> str:
    """'Hours' for 'Available hours', and 'Tonnes' for 'Stock (t)'."""
    rest = says.without_side(heading) or says.unit_in(heading)
    start = heading.lower().find(rest)
    rest = heading[start : start + len(rest)] if start >= 0 else rest
    return rest[:1].upper() + rest[1:] or UNNAMED_RESOURCE


def _doubt_strangers(agents: Columns, tasks: Columns) -> None:
    """A heading in both lists may describe their rows, in a word that we do not know."""
    priced = {agents.meanings[column].resource for column in agents.having(Role.UNIT_COST)}
    held = {agents.meanings[column].resource: column for column in agents.having(Role.RESOURCE)}
    pairs = [(held.get(tasks.meanings[c].resource), c) for c in tasks.having(Role.RESOURCE)]
    figures = {
        needed: agents.table.cells(column) + tasks.table.cells(needed)
        for column, needed in pairs
        if column is not None
    }
    known = [c for c in figures if _is_surely_used_up(tasks.heading(c))]
    is_counted = any(says.is_amount(tasks.heading(column)) for column in figures)
    scales = [column for column, cells in figures.items() if _is_like_a_scale(cells)]
    for column in figures:
        meaning = tasks.meanings[column]
        is_odd = is_counted or (column in scales and len(scales) < len(figures))
        is_sure = agents.meanings[held[meaning.resource]].chosen or meaning.resource in priced
        if is_odd and column not in known and not is_sure:
            tasks.give(column, Role.RESOURCE, _AS_RESOURCE, Role.IGNORE, resource=meaning.resource)


def _is_surely_used_up(heading: str) -> bool:
    return says.is_amount(heading) or says.is_money(heading) or says.AGENT.occur_in(heading)


def _is_like_a_scale(cells: list[object]) -> bool:
    return all(plain_number(cell) in range(1, _TOP_OF_A_SCALE + 1) for cell in cells)
