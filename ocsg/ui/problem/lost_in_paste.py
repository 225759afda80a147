"""Says what of a pasted block did not reach the table. Streamlit's editor drops it in silence."""

import csv
import io
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import streamlit as st

from ocsg.files.text.diagnostics import shown
from ocsg.model.phrases import listed
from ocsg.ui.asset import asset
from ocsg.ui.problem.sheet import Column, Sheet

# All that the editor's tick boxes understand.
_TICK_WORDS = {"", "true", "t", "yes", "y", "on", "1", "false", "f", "no", "n", "off", "0"}
_MOST_QUOTED = 3


def watch_pastes(sheet: Sheet, editor_key: str, fixed_rows: bool) -> list[str] | None:
    """The losses of the paste that caused this run; None if there was no paste."""
    mount = _component(st.runtime.get_instance())
    with st.container(key="unseen_paste_watcher"):
        events = mount(key="paste_watcher", data=editor_key, on_paste_change=lambda: None)
    if not (paste := events.get("paste")):
        return None
    # Where rows can be deleted, the boxes that select them count as a column.
    columns = list(sheet.columns.values())[max(paste["column"] - (not fixed_rows), 0) :]
    room = len(sheet.frame) - paste["row"] if fixed_rows else None
    return list(losses(paste["text"], columns, room))


def losses(text: str, columns: Sequence[Column], room: int | None) -> Iterator[str]:
    """`columns` start where the block was pasted, and `room` is the rows left from there."""
    text = text[: csv.field_size_limit()]
    rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    if room is not None and any(cell.strip() for row in rows[room:] for cell in row):
        yield "The pasted cells run past the last row; those beyond it were left out."
    if any(cell.strip() for row in rows for cell in row[len(columns) :]):
        yield "The pasted cells run past the last column; those beyond it were left out."
    cells = [pair for row in rows[:room] for pair in zip(columns, row, strict=False)]
    ticks = [cell for column, cell in cells if column.holds == "flag"]
    if unknown := [cell for cell in ticks if cell.strip().lower() not in _TICK_WORDS]:
        yield (
            f"Not pasted: {_some(unknown)}. A tick box takes yes or no, true or false, 1 or 0. "
            "Other words are read under Open a file."
        )
    if unknown := [
        cell
        for column, cell in cells
        if column.holds == "choice" and cell and cell not in column.choices
    ]:
        yield f"Not pasted: {_some(unknown)}. A name must be spelt as in Agents or Tasks."


def _some(cells: list[str]) -> str:
    return listed([shown(cell) for cell in dict.fromkeys(cells)][:_MOST_QUOTED])


@cache
def _component(runtime: object) -> Any:
    """Registered once per Streamlit runtime."""
    return st.components.v2.component("ocsg_paste_watcher", js=asset("paste_watcher.js"))
