"""A few of a table's own cells, with those that are at fault marked."""

from html import escape

import streamlit as st

from ocsg.files.tables.grid import Grid, Row, column_letters
from ocsg.files.tables.table import Table

_FIRST_VALUES, _FIRST_ROWS, _MOST_FAULTY_ROWS, _MOST_COLUMNS = 3, 4, 6, 10
_LONGEST_CELL = 40


def show_first_values(table: Table, column: int, is_doubtful: bool) -> None:
    heading = table.headings.get(column) or f"({table.grid.column_name(column)})"
    values = "".join(
        f"<li>{_short(row.text(column)) or '&nbsp;'}</li>" for row in table.body[:_FIRST_VALUES]
    )
    mark = '<span class="ocsg-check">Check</span>' * is_doubtful
    top = f'<p title="{escape(heading)}"><b>{_short(heading)}</b>{mark}</p>'
    st.html(f'<div class="ocsg-column">{top}<ul>{values}</ul></div>')


def show_cells(grid: Grid, faulty: set[str], with_first_rows: bool) -> None:
    """With the letters and numbers by which messages name a cell."""
    at_fault = _rows_at_fault(grid, faulty)
    top = grid.rows[: _FIRST_ROWS if with_first_rows else 1]
    rows = sorted({row.number: row for row in [*top, *at_fault]}.values(), key=lambda r: r.number)
    filled = sorted({column for row in rows for column in row.cells})
    marked = [c for c in filled if any(grid.cell_name(row, c) in faulty for row in rows)]
    columns = sorted({*filled[:_MOST_COLUMNS], *marked[:_MOST_COLUMNS]})
    head = "".join(f"<th>{column_letters(column)}</th>" for column in columns)
    body = "".join(
        f"<tr><th>{row.number}</th>{''.join(_cell(grid, row, c, faulty) for c in columns)}</tr>"
        for row in rows
    )
    st.html(f'<div class="ocsg-cells"><table><tr><th></th>{head}</tr>{body}</table></div>')


def _rows_at_fault(grid: Grid, faulty: set[str]) -> list[Row]:
    numbers = {int(name.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")) for name in faulty}
    return [row for row in grid.rows if row.number in numbers][:_MOST_FAULTY_ROWS] if faulty else []


def _cell(grid: Grid, row: Row, column: int, faulty: set[str]) -> str:
    mark = ' class="ocsg-fault"' * (grid.cell_name(row, column) in faulty)
    return f"<td{mark}>{_short(row.text(column))}</td>"


def _short(text: str) -> str:
    return escape(text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…")
