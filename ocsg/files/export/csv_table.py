"""Tables as CSV files that a spreadsheet opens rightly."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

DIGITS = 15  # What a spreadsheet shows; past them, sums of decimals are only rounding noise.
# A spreadsheet whose list separator is the semicolon or the tab starts a new cell after one.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def table_to_csv(table: "pd.DataFrame", reading_notes: Sequence[str] = ()) -> bytes:
    """Without the index. Text that would be run as a formula gets an apostrophe before it.

    A problem's `reading_notes` go in a last column, in its first row.
    """
    if reading_notes:
        table = table.reset_index(drop=True).reindex(range(max(len(table), 1)))
        table["reading_notes"] = [" ".join(reading_notes), *[""] * (len(table) - 1)]
    safe = table.copy()
    for place, kind in enumerate(table.dtypes):
        if kind.kind == "O":
            safe.isetitem(place, table.iloc[:, place].astype(object).map(_as_text))
    header = [_as_text(str(title)) for title in table.columns]
    # Without the byte-order mark Excel reads the file in the local code page.
    return safe.to_csv(index=False, header=header, lineterminator="\r\n").encode("utf-8-sig")


def _as_text(cell: Any) -> Any:
    if isinstance(cell, list | tuple):
        cell = ", ".join(map(str, cell))
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else cell
