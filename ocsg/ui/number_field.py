"""A field for money or an amount. A browser's own number field would take '2,5' for 25."""

from typing import Any

import streamlit as st

from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import NumberReader, unambiguous
from ocsg.model.errors import InputError


def number_field(label: str, value: float | None, **options: Any) -> str:
    """Gives the text, for `read_number`."""
    text = "" if value is None else f"{value:.12g}"
    return st.text_input(label, unambiguous(text), **options)


def read_number(text: str, place: str) -> float:
    """As in a file where no other number tells the decimal mark."""
    diagnostics = Diagnostics()
    number = NumberReader(diagnostics, usual=None).read(text, place) or 0.0
    diagnostics.raise_errors()
    if number < 0:
        raise InputError(f"{place}: {number:.15g} is negative.")
    return number
