"""Which rows of a table are agents or tasks, and which are units, totals or notes."""

import math
import re

from ocsg.files.tables import words
from ocsg.files.tables.grid import Row, Unreadable
from ocsg.files.tables.layout import Columns
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.numerals import is_blank, is_number, written_value

_NOTE = re.compile(r"[#*]\s|(notes?|sources?)\b|注|备注|.*[:：]\s*\S|(\S+\s+){6}", re.IGNORECASE)
_AVERAGE = re.compile(r"(average|avg|mean|median)\.?:?|平均值?", re.IGNORECASE)
_UNITS = re.compile(r"units?:?|单位|[(\[].*[)\]]|-?", re.IGNORECASE)
_GIVES_UNITS = "it gives units, not numbers"


def named_rows(
    columns: Columns, diagnostics: Diagnostics, may_repeat: bool
) -> list[tuple[str, Row]]:
    """Where a name `may_repeat`, people write it in the first of its rows only."""
    table, kind = columns.table, columns.noun
    if columns.name is None:
        diagnostics.warn(
            f"{table.grid.label} has no column of names, so the {kind}s were numbered."
        )
    kept: list[tuple[str, Row]] = []
    group_start = 0
    for row in table.body:
        text, place = row.text(columns.name), table.grid.row_place(row)
        name = words.unmarked(text, kind)
        above = [earlier for _, earlier in kept]
        could_be_total = columns.name is not None and name == text and _is_total_name(text)
        if could_be_total and any(_adds_up(row, a, columns) for a in (above, above[group_start:])):
            diagnostics.warn(f"{place} was skipped: it is a row of totals.")
            group_start = len(kept)
        elif _is_average(text, above, columns):
            diagnostics.warn(f"{place} was skipped: it is a row of averages.")
        elif reason := _reason_to_skip(row, text, columns) or _as_footnote(row, above):
            diagnostics.warn(f"{place} was skipped: {reason}.", f"{table.grid.label} {reason}")
        else:
            if may_repeat and kept and not text:
                name = kept[-1][0]
            elif could_be_total and text:
                diagnostics.warn(
                    f"{place} is named {shown(text)} but is not the sum of the rows above, so it "
                    f"was read as one of the {kind}s. Delete it if it is a row of totals."
                )
            elif _is_like_subtotal(row, above[group_start:], columns):
                diagnostics.warn(
                    f"{place} ({shown(text)}) is the sum of the rows above, but was read as one of "
                    f"the {kind}s. Delete it if it is a row of totals."
                )
            elif not text and columns.name is not None:
                diagnostics.error(f"{table.grid.place(row, columns.name)}: the {kind} has no name.")
            elif columns.numeric and not any(column in row.cells for column in columns.numeric):
                message = (
                    f"{place} ({shown(text)}) has no numbers; it was read as one of the {kind}s."
                )
                diagnostics.warn(message, f"{table.grid.label} no numbers")
            kept.append((name or f"{kind[0].upper()}{len(kept) + 1}", row))
    return kept


def row_of_units(columns: Columns) -> Row | None:
    for row in columns.table.body[:1]:
        if _reason_to_skip(row, row.text(columns.name), columns) == _GIVES_UNITS:
            return row
    return None


def _is_total_name(text: str) -> bool:
    return not text or words.is_total(text)


def _reason_to_skip(row: Row, name: str, columns: Columns) -> str:
    table = columns.table
    cells = [row.cells[c] for c in columns.numeric if not is_blank(row.cells.get(c))]
    if not cells:
        is_alone = bool(columns.numeric) or len(row.cells) == 1
        return "it is a note" if is_alone and (not name or _NOTE.match(name)) else ""
    if all(isinstance(cell, str) and not is_number(cell) for cell in cells):
        if all(row.text(c) == columns.heading(c) for c in columns.numeric):
            return "it repeats the headings"
        if row is table.body[0] and columns.name is not None and _UNITS.fullmatch(name):
            return _GIVES_UNITS
    return ""


def _is_like_subtotal(row: Row, above: list[Row], columns: Columns) -> bool:
    """It has amounts but no price or reward, and may have any name, such as 'Team North'."""
    money = [column for column in columns.numeric if column not in columns.amounts]
    lacks_money = bool(money) and not any(column in row.cells for column in money)
    return lacks_money and len(above) > 1 and _adds_up(row, above, columns)


def _is_average(name: str, above: list[Row], columns: Columns) -> bool:
    """Our template has a row for whoever is called Mean, and no such rows of its own."""
    is_ours = any(meaning.is_as_written for meaning in columns.meanings.values())
    return len(above) > 1 and bool(_AVERAGE.fullmatch(name)) and not is_ours


def _as_footnote(row: Row, above: list[Row]) -> str:
    """A few words by themselves, set apart from the rows above."""
    is_apart = bool(above) and row.number > above[-1].number + 1
    is_phrase = len(row.cells) == 1 and len(row.text(min(row.cells)).split()) > 2
    return "it is a note" if is_apart and is_phrase else ""


def _adds_up(row: Row, above: list[Row], columns: Columns) -> bool:
    """Whether its amounts, or without any its money, are the sums of those above."""
    filled = [c for c in columns.amounts if not is_blank(row.cells.get(c))]
    filled = filled or [c for c in columns.numeric if not is_blank(row.cells.get(c))]
    # Above a single row, an unnamed equal one is more likely a forgotten name.
    if not filled or len(above) < (1 if row.text(columns.name) else 2):
        return False
    return any(
        all(
            isinstance(row.cells[column], Unreadable)
            or math.isclose(
                written_value(row.cells[column], mark),
                sum(written_value(r.cells.get(column), mark) for r in above),
            )
            for column in filled
        )
        for mark in ".,"
    )
