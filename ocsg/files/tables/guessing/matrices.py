"""Tables with a cell per pair, told by the names that they share with the two lists."""

from collections.abc import Sequence
from dataclasses import replace

from ocsg.files.tables.grid import Grid
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.names import Pool, label_key, share_known
from ocsg.files.tables.layout import Source
from ocsg.files.tables.pair_kinds import labels_above
from ocsg.files.tables.roles import TableKind
from ocsg.files.tables.table import MOST_TITLE_ROWS, Table
from ocsg.files.text.flags import flag_in
from ocsg.files.text.numerals import is_blank, is_number

_SAMPLE = 60


def cross_table(grid: Grid, pools: Sequence[Pool]) -> Table | None:
    """The grid as a matrix with the rows of one list down its side and another's across."""
    for place, header in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        table = Table(grid, header, grid.rows[place + 1 : place + 1 + _SAMPLE])
        first = table.first_column
        for side in first, first + 1, max(header.cells):
            across = [heading for column, heading in table.headings.items() if column != side]
            tops = [pool for pool in pools if share_known(across, pool) >= 0.5]
            if tops and not _is_row_of_a_list(table, tops[0]):
                down = table.texts(side)
                sides = [pool for pool in pools if share_known(down, pool) >= 0.5]
                if any(top is not other for top in tops for other in sides):
                    return table
    return None


def _is_row_of_a_list(table: Table, pool: Pool) -> bool:
    """A row of a list of pairs names a task too, but so do the other rows. A row of amounts may
    equal names that are numbers, but it has no gap or title for a corner and headings above it."""
    in_words = [c for c, cell in table.header.cells.items() if not is_number(cell)]
    named = [c for c in in_words if label_key(table.headings[c]) in pool]
    if not named:
        above = [row for row in table.grid.rows if row.number < table.header.number]
        return any(len(row.cells) >= len(table.header.cells) for row in above[:MOST_TITLE_ROWS])
    others = replace(table, body=[r for r in table.grid.rows[:_SAMPLE] if r is not table.header])
    return all(share_known(others.texts(column), pool) >= 0.5 for column in named)


def guess_cells(source: Source, table: Table) -> None:
    """What the cells of a matrix hold: a cost per unit, unless its name or cells say otherwise."""
    label = " ".join(labels_above(source.grid))
    side = table.first_column
    cells = [c for row in table.body for k, c in row.cells.items() if k > side and not is_blank(c)]
    are_flags = bool(cells) and all(flag_in(cell) is not None for cell in cells)
    is_cost = says.COST.occur_in(label)
    is_transport = source.kind == TableKind.TRANSPORT
    source.holds = TableKind.DELIVERY
    if is_cost and not (are_flags and not any(map(is_number, cells))):
        source.holds = TableKind.JOINING if says.ONE_OFF.occur_in(label) else TableKind.DELIVERY
    elif says.DISTANCE.occur_in(label):
        source.holds = TableKind.DISTANCE
    elif says.RESULT.occur_in(label) and not is_transport:
        _pass_over(source, "it looks like a plan, not like costs")
    elif are_flags and not (is_transport and all(map(is_number, cells))):
        forbids = says.FORBIDDEN.occur_in(label)
        source.holds = TableKind.FORBIDDEN if forbids else TableKind.ALLOWED
        if not forbids and not says.ALLOWED.occur_in(label):
            source.doubt = "does not say what it holds, and was read as who may serve what."
            source.others = (TableKind.FORBIDDEN, TableKind.DELIVERY)
    elif says.MERIT.occur_in(label):
        _pass_over(source, "it seems to hold scores or gains, and only costs can be read")
    elif says.unit_in(label) in ("hours", "days") and not is_transport:
        _pass_over(source, "it seems to hold times, but a task needs the same of whoever serves it")
    elif not is_transport:
        source.doubt = "does not say what it holds, and was read as a cost per unit."
        source.others = (TableKind.JOINING, TableKind.DISTANCE, TableKind.IGNORE)


def _pass_over(source: Source, reason: str) -> None:
    source.holds, source.doubt = TableKind.IGNORE, f"was ignored: {reason}."
    source.others = (TableKind.DELIVERY,)


def guess_priced_resource(source: Source, resources: Sequence[str]) -> None:
    """A matrix may hold the delivery costs of one resource, and then names it."""
    if source.holds == TableKind.DELIVERY and not source.is_labelled and len(resources) > 1:
        label = " ".join(labels_above(source.grid))
        named = [name for name in resources if says.mentions(label, name)]
        source.resource = named[0] if len(named) == 1 else ""
