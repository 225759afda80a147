"""Of the plain lists, which holds the agents and which the tasks."""

from collections.abc import Sequence
from itertools import permutations

from ocsg.files.tables import words
from ocsg.files.tables.grid import MOST_ROWS
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.edges import turned_list
from ocsg.files.tables.guessing.names import name_column
from ocsg.files.tables.layout import Columns, Source
from ocsg.files.tables.pair_kinds import labels_above
from ocsg.files.tables.roles import TableKind
from ocsg.files.tables.table import Table
from ocsg.files.text.numerals import plain_number

AGENTS, TASKS = TableKind.AGENTS, TableKind.TASKS
# How much each sign counts. A column 'Reward' is how our own layout marks the tasks.
_CERTAIN, _STRONG, _FAIR = 20, 3, 2


def upright_list(source: Source, lists: dict[Source, Table], others: Sequence[Table]) -> None:
    """Turns a list that has a column per agent or task, and its headings down the side."""
    table = lists[source]
    shared = {w for other in others for h in other.headings.values() for w in says.core(h).split()}
    is_priced = any(heading.endswith(" cost") for heading in table.headings.values())
    if is_priced or table.columns_headed(words.REWARD):
        return  # As in our template, where the other headings may be anything.
    if len(source.grid.rows) > MOST_ROWS or (upright := _sense(table, shared)) > 0.5:
        return
    # One heading that makes sense may be chance, as with a person called Max.
    if (turned := turned_list(source.grid)) and _sense(turned, shared) >= (0.8 if upright else 0.5):
        lists[source] = turned
        source.doubt = "was read on its side, with its headings down the first column."


def _sense(table: Table, shared: set[str]) -> float:
    """The share of the headings over numbers that mean something to us, or to the other lists."""
    name = name_column(table)
    headings = [h for c, h in table.headings.items() if c != name and not table.is_text(c)]
    known = sum(
        any(word in shared for word in says.core(heading).split() if not word.isdigit())
        or says.is_amount(heading)
        or says.COST.occur_in(heading)
        or says.BUDGET.occur_in(heading)
        or says.reward_rank(heading) is not None
        for heading in headings
    )
    return known / max(len(headings), 1)


def choose_sides(sources: list[Source], lists: dict[Source, Table]) -> None:
    """Two lists that fit one side equally well both get it, for the user to decide."""
    taken = {own.kind for source in sources for own in source.lists} | {s.kind for s in lists}
    wanted = [kind for kind in (AGENTS, TASKS) if kind not in taken]
    # Of many sheets, one with nothing but words is a cover or a legend.
    open_ones = [s for s, table in lists.items() if s.kind is None and _may_hold_data(s, lists)]
    lean = {source: _lean_to_tasks(source, lists[source]) for source in open_ones}

    def fit(source: Source, kind: TableKind) -> int:
        others = [table for other, table in lists.items() if other is not source]
        return (lean[source] if kind == TASKS else -lean[source]) + _ties(lists[source], others)

    if len(wanted) == 2 and len(open_ones) > 1:
        fits = {(s, kind): fit(s, kind) for s in open_ones for kind in wanted}
        pairs = permutations(open_ones, 2)
        agents, tasks = max(pairs, key=lambda p: fits[p[0], AGENTS] + fits[p[1], TASKS])
        if lean[agents] == lean[tasks]:
            agents, tasks = sorted((agents, tasks), key=lambda s: -_sum_of_numbers(lists[s]))
            agents.doubt = f"was taken for the agents and {tasks.grid.label} for the tasks."
            agents.others = (TASKS,)
        agents.kind, tasks.kind = AGENTS, TASKS
    elif open_ones and wanted:
        best = max(((s, k) for s in open_ones for k in wanted), key=lambda pair: fit(*pair))
        best[0].kind = best[1]
    winners = [source for source in open_ones if source.kind]
    for source in [source for source in open_ones if source.kind is None]:
        for winner in winners:
            if winner.kind and fit(source, winner.kind) == fit(winner, winner.kind):
                source.kind = winner.kind
    for source, table in lists.items():
        source.lists = [Columns(table, source.kind)] if source.kind else []


def _may_hold_data(source: Source, lists: dict[Source, Table]) -> bool:
    table = lists[source]
    if not source.grid.is_sheet:
        return True
    return bool(table.body) and (len(lists) <= 2 or not all(map(table.is_text, table.headings)))


def _lean_to_tasks(source: Source, table: Table) -> int:
    """Negative if it looks more like the agents."""
    if table.columns_headed(words.REWARD):
        return _CERTAIN
    name = name_column(table)
    labels = [*labels_above(source.grid)[:2], table.headings.get(-1 if name is None else name, "")]
    lean = sum(
        _FAIR * (says.TASK.occur_in(label) + says.DEMAND.occur_in(label))
        - _FAIR * (says.AGENT.occur_in(label) + says.SUPPLY.occur_in(label))
        for label in {*labels}
    )
    headings = [heading for column, heading in table.headings.items() if column != name]
    return lean + sum({_sign(heading) for heading in headings})


def _sign(heading: str) -> int:
    is_price = says.COST.occur_in(heading) and (
        says.PER_UNIT.occur_in(heading) or says.ONE_OFF.occur_in(heading)
    )
    if says.DEMAND.occur_in(heading) or says.REQUIRED.occur_in(heading):
        return _STRONG
    if says.SUPPLY.occur_in(heading):
        return -_STRONG
    if is_price:
        return -_FAIR if says.reward_rank(heading) is None else 0
    if says.reward_rank(heading) is not None:
        return _STRONG + 1
    return -1 if says.COST.occur_in(heading) or says.SKILL.occur_in(heading) else 0


def _ties(table: Table, others: Sequence[Table]) -> int:
    """A list without amounts, such as one of rates or phone numbers, is a poor choice of side."""
    shared = {words.stem(h) for other in others for h in other.headings.values()} - words.NAME
    has_amounts = any(
        (words.stem(heading) in shared or says.is_amount(heading))
        and not says.COST.occur_in(heading)
        and table.is_numeric(column)
        for column, heading in table.headings.items()
    )
    return 2 * _STRONG * has_amounts


def _sum_of_numbers(table: Table) -> float:
    """Supply is more often above demand than below it."""
    return sum(plain_number(cell) or 0 for row in table.body for cell in row.cells.values())
