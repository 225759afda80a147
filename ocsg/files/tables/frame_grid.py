"""From a pandas DataFrame to the cells that it would have in a spreadsheet."""

import datetime
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from ocsg.files.tables.grid import Grid, Unreadable, filled_rows
from ocsg.files.text.numerals import without_noise


def frame_grid(name: str, frame: pd.DataFrame) -> Grid:
    """An index that only counts the rows is left out, and so is a header that counts columns."""
    index = frame.index
    has_index = any(index.names) or not pd.api.types.is_integer_dtype(index)
    side = [index.get_level_values(level) for level in range(index.nlevels)] * has_index
    columns = [*side, *(frame.iloc[:, place] for place in range(frame.shape[1]))]
    header = [[_cell(level.name) for level in side] + [_heading(h) for h in frame.columns]]
    has_header = has_index or not isinstance(frame.columns, pd.RangeIndex)
    body = zip(*(map(_cell, column) for column in columns), strict=True)
    rows, excess = filled_rows(chain(header * has_header, body))
    return Grid(name, name, rows, is_sheet=True, usual_mark=".", excess=excess)


def _heading(label: Any) -> Any:
    """pandas gives a column without a heading one of its own."""
    if isinstance(label, tuple):
        return next(filter(None, map(_heading, reversed(label))), None)
    return None if str(label).startswith("Unnamed: ") else _cell(label)


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        return "; ".join(map(str, value))
    if pd.isna(value):
        return None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(str(value).removesuffix(" 00:00:00"), "it holds a date or a time")
    if isinstance(value, float | np.floating | Decimal):
        return without_noise(float(str(value)))
    value = value.item() if isinstance(value, np.generic) else value
    return value if isinstance(value, str | int) else str(value)
