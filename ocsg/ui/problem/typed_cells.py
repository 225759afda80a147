"""Reads what was typed or pasted into a sheet as the same text would be read in a file.

The editor holds numbers as text, since its own number cells take '2,5' for 25 and drop '1 200'.
"""

import math
from typing import Any

import numpy as np
import pandas as pd

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.flags import is_dash
from ocsg.files.text.numerals import NumberReader, is_blank
from ocsg.files.text.values import field_value
from ocsg.model.arrays import Flags
from ocsg.ui.problem.sheet import NAME, ORIGIN, Column, Sheet, numbers


def as_text(number: float | None) -> str | None:
    return None if number is None or math.isnan(number) else f"{number:.12g}"


def _with_cents(number: float | None) -> str | None:
    """Nothing is rounded: what a cell shows is what an edit starts from."""
    return f"{number:.2f}" if number is not None and round(number, 2) == number else as_text(number)


def text_frame(sheet: Sheet) -> pd.DataFrame:
    """What the editor is given."""
    money = numbers(sheet.frame, [key for key, c in sheet.columns.items() if c.holds_money])
    as_money = _with_cents if np.nansum(money % 1) else as_text
    texts = {
        key: pd.Series(
            list(map(as_money if column.holds_money else as_text, sheet.frame[key].tolist())),
            dtype="str",
        )
        for key, column in sheet.columns.items()
        if column.holds_numbers
    }
    return sheet.frame.assign(**texts)


def read_frame(
    sheet: Sheet, given: pd.DataFrame, edited: pd.DataFrame
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """`edited` with numbers for text, and the warnings. Raises InputError for what is no number.

    A cell that still holds the text it was `given` keeps its number, with every digit.
    """
    diagnostics = Diagnostics()
    is_empty = _empty_new_rows(sheet, edited)
    for number in np.flatnonzero(is_empty) + 1:
        diagnostics.warn(f"Row {number} counts once something is typed in it.", "empty rows")
    edited, row_numbers = edited[~is_empty], np.flatnonzero(~is_empty) + 1
    origins = edited[ORIGIN].astype(np.float64).fillna(-1).astype(int)
    before, exact = given.reindex(origins), sheet.frame.reindex(origins)
    columns = {key: column for key, column in sheet.columns.items() if column.holds_numbers}
    typed = {
        (int(row), key): _text(edited[key].iloc[row])
        for key in columns
        for row in np.flatnonzero(_texts(edited[key]) != _texts(before[key]))
    }
    reader = NumberReader(diagnostics, witnesses=typed.values, reports_every_doubt=True)
    cells = {key: exact[key].to_numpy(copy=True) for key in columns}
    names = _texts(edited[NAME]) if NAME in edited else [""] * len(edited)
    for (row, key), text in sorted(typed.items(), key=lambda item: item[0][0]):
        owner = shown(names[row]) if names[row] else f"Row {row_numbers[row]}"
        place = f"{owner}, {columns[key].heading}"
        cells[key][row] = _number(columns[key], text, place, reader, diagnostics)
    diagnostics.raise_errors()
    return edited.assign(**cells), diagnostics.warnings


def _number(
    column: Column, text: str, place: str, reader: NumberReader, diagnostics: Diagnostics
) -> float:
    """NaN for an empty cell."""
    if is_blank(text):
        return column.dash if is_dash(text) else math.nan
    if column.field:
        return field_value(column.field, text, place, reader, diagnostics)
    number = reader.read(text, place, amount=column.holds == "amount")
    return math.nan if number is None else number


def _empty_new_rows(sheet: Sheet, edited: pd.DataFrame) -> Flags:
    """A pasted block that ends in a line break adds a row, and so does a stray click."""
    if NAME not in sheet.columns:  # Pins say for themselves when a row counts.
        return np.zeros(len(edited), dtype=bool)
    is_empty = edited[ORIGIN].isna().to_numpy(copy=True)
    for key, column in sheet.columns.items():
        cells = edited[key][is_empty]
        if column.holds == "flag":
            untouched = [pd.isna(cell) or cell == bool(column.default) for cell in cells]
        else:
            untouched = [_text(cell) in ("", as_text(column.default)) for cell in cells]
        is_empty[np.flatnonzero(is_empty)] = untouched
    return np.asarray(is_empty)


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) else str(cell).strip()


def _texts(cells: "pd.Series[Any]") -> Any:
    return cells.fillna("").to_numpy(dtype=object)
