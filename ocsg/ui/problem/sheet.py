"""A table that people edit: its cells, and what each column holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from ocsg.model.arrays import Flags, Floats
from ocsg.model.fields import Field

NAME, ORIGIN = "name", "origin"


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Any
    holds: Literal["text", "number", "amount", "flag", "choice"] = "number"
    default: float | None = None  # For a new row.
    choices: Sequence[str] = ()
    help: str | None = None
    field: Field | None = None  # Of a limit, which may be a count and may be 'no limit'.
    dash: float = np.nan  # What a lone dash stands for; as a rule, an empty cell.

    @property
    def holds_numbers(self) -> bool:
        return self.holds in ("number", "amount")

    @property
    def holds_money(self) -> bool:
        return self.holds == "number" and self.field is None


class Sheet:
    """Each row remembers where it came from, in a hidden column."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns = columns
        self.frame = pd.DataFrame({key: _series(column) for key, column in columns.items()})
        self.frame[ORIGIN] = np.arange(len(self.frame), dtype=np.float64)


def name_column(kind: str, names: Sequence[str]) -> dict[str, Column]:
    return {NAME: Column(kind, names, "text")}


def numbered(columns: Sequence[Column]) -> dict[str, Column]:
    """Keyed by position, since a resource may be called "name" or "Crew cost"."""
    return {f"c{place}": column for place, column in enumerate(columns)}


def numbered_cells(frame: pd.DataFrame) -> Floats:
    """Those of the columns that `numbered` keyed."""
    return numbers(frame, [key for key in frame if str(key)[1:].isdigit()])


def numbers(frame: pd.DataFrame, keys: Sequence[Any]) -> Floats:
    """An empty cell is NaN."""
    return frame[list(keys)].astype("Float64").to_numpy(dtype=np.float64, na_value=np.nan)


def changed(old: Floats, new: Floats) -> Flags:
    return (old != new) & ~(np.isnan(old) & np.isnan(new))


def _series(column: Column) -> "pd.Series[Any]":
    types = {"text": "str", "choice": "str", "flag": "bool"}
    return pd.Series(list(column.cells), dtype=types.get(column.holds, "float64"))
