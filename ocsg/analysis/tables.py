"""Rows into a pandas table."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def table_of(columns: str, rows: Iterable[Sequence[object]]) -> "pd.DataFrame":
    """`columns` are names apart by spaces. None becomes NaN, so that numbers stay numbers."""
    import pandas as pd  # Slow to import, and most commands need no table.

    filled = [[math.nan if cell is None else cell for cell in row] for row in rows]
    return pd.DataFrame(filled, columns=columns.split())
