"""Several tables on one sheet, with empty rows or columns between them."""

from dataclasses import replace
from itertools import pairwise

from ocsg.files.tables.grid import MOST_ROWS, Grid, Row
from ocsg.files.tables.guessing.names import name_column
from ocsg.files.tables.table import list_table
from ocsg.files.text.numerals import is_number

_MOST_BLOCKS = 12


def blocks_of(grid: Grid) -> list[Grid]:
    """The grid itself if it holds no more than one table."""
    if grid.excess or len(grid.rows) > MOST_ROWS:
        return [grid]
    blocks = [
        low
        for band in _stacked(grid)[: _MOST_BLOCKS + 1]
        for side in _side_by_side(band)
        for low in _stacked(side)
    ]
    if not 1 < len(blocks) <= _MOST_BLOCKS:
        return [grid]
    return [_titled(block, number) for number, block in enumerate(blocks, 1)]


def _stacked(grid: Grid) -> list[Grid]:
    """A new table starts after an empty row, with a title or with headings."""
    groups: list[list[Row]] = [[]]
    for before, row in pairwise([grid.rows[0], *grid.rows]):
        has_data = sum(len(earlier.cells) > 1 for earlier in groups[-1][:40]) > 1
        if row.number > before.number + 1 and has_data and not _has_numbers(row):
            groups.append([])
        groups[-1].append(row)
    if len(groups) > 1 and sum(len(row.cells) > 1 for row in groups[-1]) < 2:
        groups[-2:] = [groups[-2] + groups[-1]]  # Footnotes.
    return [replace(grid, rows=rows) for rows in groups]


def _side_by_side(grid: Grid) -> list[Grid]:
    """A new table starts after an empty column, if it has a column of names of its own."""
    filled = sorted({column for row in grid.rows for column in row.cells})
    starts = [right for left, right in pairwise(filled) if right > left + 1][:_MOST_BLOCKS]
    spans = [range(*ends) for ends in pairwise([filled[0], *starts, filled[-1] + 1])]
    groups = [spans[0]]
    for span in spans[1:]:
        if _is_table(grid.cut_to(grid.rows, span)):
            groups.append(span)
        else:
            groups[-1] = range(groups[-1].start, span.stop)
    return [grid.cut_to(grid.rows, span) for span in groups]


def _is_table(grid: Grid) -> bool:
    table = list_table(grid)
    return table is not None and name_column(table) is not None


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row.cells.values()))


def _titled(block: Grid, number: int) -> Grid:
    """The sheet's name says nothing of one table on it, so that gives way to a heading above."""
    top = block.rows[0]
    title = top.text(min(top.cells)) if len(top.cells) == 1 else f"table {number}"
    return replace(block, title=title, label=f"{block.label}, table {number}", is_sheet=True)
