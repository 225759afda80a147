"""A price per distance that stands by itself: its label, with the number beside or below it."""

from collections.abc import Sequence
from dataclasses import replace

from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import Setting
from ocsg.files.tables.pair_kinds import labelled_kind
from ocsg.files.tables.sheet_names import ABOUT, COMMUNICATION
from ocsg.files.text.numerals import is_number

_MOST_ROWS_AT_AN_END = 30
_MOST_CELLS = 3  # A label, a number and a unit.


def take_distance_price(grids: Sequence[Grid]) -> tuple[list[Grid], Setting | None]:
    """With the grids that remain once its row is gone."""
    for grid in grids:
        if labelled_kind(grid) or grid.title in (COMMUNICATION, ABOUT):
            continue  # In our template, such a label could only be somebody's name.
        if setting := _beside_label(grid) or _below_label(grid):
            rows = [row for row in grid.rows if row is not setting.row]
            rest = replace(grid, rows=rows if len(rows) > 1 else [])
            return [rest if other is grid else other for other in grids], setting
    return list(grids), None


def _beside_label(grid: Grid) -> Setting | None:
    for row in [*grid.rows[:_MOST_ROWS_AT_AN_END], *grid.rows[-_MOST_ROWS_AT_AN_END:]]:
        if 1 < len(row.cells) <= _MOST_CELLS:
            first, second, *rest = sorted(row.cells)
            is_alone = not any(is_number(row.cells[column]) for column in rest)
            if is_alone and (found := _setting(grid, row.text(first), row, second)):
                return found
    return None


def _below_label(grid: Grid) -> Setting | None:
    if [len(row.cells) for row in grid.rows[:3]] != [1, 1]:
        return None
    top, row = grid.rows
    return _setting(grid, top.text(min(top.cells)), row, min(row.cells))


def _setting(grid: Grid, label: str, row: Row, column: int) -> Setting | None:
    is_price = is_number(row.cells[column]) and says.is_distance_price(label)
    return Setting(label, grid, row, column) if is_price else None
