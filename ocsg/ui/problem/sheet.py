"""A table that people edit: its cells, and what each column holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from ocsg.model.amounts import DECIMALS, has_more_decimals, rounded
from ocsg.model.arrays import Flags, Floats

NAME, ORIGIN = "name", "origin"


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Any
    holds: Literal["text", "number", "amount", "flag", "choice"] = "number"
    default: float | None = None  # For a new row.
    choices: Sequence[str] = ()
    help: str | None = None


class Sheet:
    """Each row remembers where it came from, in a hidden column."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns = columns
        self.frame = pd.DataFrame({key: _series(column) for key, column in columns.items()})
        self.frame[ORIGIN] = np.arange(len(self.frame), dtype=np.float64)

    def with_amounts_rounded(self, frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
        """The edited frame as the model would round it, and a warning for each column touched."""
        frame, warnings = frame.copy(), []
        for key, column in self.columns.items():
            if column.holds == "amount":
                typed = numbers(frame, [key])[:, 0]
                frame[key] = rounded(typed)
                for units in typed[np.isfinite(typed) & has_more_decimals(typed)][:1]:
                    warnings.append(
                        f"{column.heading}: {units:.15g} was rounded to {DECIMALS} decimals."
                    )
        return frame, warnings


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
