"""Tables whose headings may be users' names."""

from collections.abc import Collection, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from rich.cells import cell_len

from ocsg.model.money import Money

_MOST_ROWS_SHOWN = 12
_ROW_PIXELS = 35
_LETTER_PIXELS, _CELL_PADDING_PIXELS, _MOST_COLUMN_PIXELS = 6, 30, 500


def table_height(rows: int, most_rows: int = _MOST_ROWS_SHOWN) -> int:
    return _ROW_PIXELS * (min(rows, most_rows) + 1) + 3


def show_table(
    columns: Sequence[tuple[str, Any]],
    most_rows: int = _MOST_ROWS_SHOWN,
    money: Money | None = None,
    counts: Collection[str] = (),
) -> None:
    """Headings need not be unique: a resource may well be called "Agent".

    With `money`, every column of numbers but the `counts` holds money, with the same decimals.
    """
    frame = pd.DataFrame({str(place): values for place, (_, values) in enumerate(columns)})
    if money:
        money = money.fitting(*frame.select_dtypes("number").to_numpy().flat)
    config: dict[str, Any] = {}
    for key, (heading, _) in zip(frame, columns, strict=True):
        if pd.api.types.is_numeric_dtype(frame[key]):
            style = _format(frame[key], None if heading in counts else money)
            config[key] = st.column_config.NumberColumn(heading, format=style)
        else:
            # Streamlit's own width cuts off a text that is much longer than the rest. The last
            # column can have more room without pushing another out of sight.
            width = _text_width([heading, *frame[key]]) if key == frame.columns[-1] else None
            config[key] = st.column_config.TextColumn(heading, width=width)
    st.dataframe(
        frame,
        column_config=config,
        hide_index=True,
        placeholder="",
        height=table_height(len(frame), most_rows),
    )


def _format(numbers: "pd.Series[Any]", money: Money | None) -> str:
    if money:
        return f"%,.{money.decimals}f"
    # Rounding to three decimals would turn very small figures into zeros.
    return "%.4g" if 0 < numbers.abs().max() < 0.1 else "localized"


def _text_width(texts: Sequence[Any]) -> int:
    letters = max(cell_len(str(text)) for text in texts)  # A Chinese character counts as two.
    return min(_CELL_PADDING_PIXELS + _LETTER_PIXELS * letters, _MOST_COLUMN_PIXELS)
