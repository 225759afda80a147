"""Fields for numbers with decimals. A browser's own number field would take '2,5' for 25."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import streamlit as st

from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import NumberReader, readings, unambiguous
from ocsg.model.errors import InputError
from ocsg.ui.text import literal


def number_field(label: str, value: float | None, **options: Any) -> str:
    """Gives the text, for `read_number`."""
    text = "" if value is None else f"{value:.12g}"
    return st.text_input(label, unambiguous(text), **options)


def read_number(text: str, place: str, lowest: float = 0, highest: float = math.inf) -> float:
    """As in a file where no other number tells the decimal mark, unless the range tells it."""
    fitting = {number for number in readings(text).values() if lowest <= number <= highest}
    if len(fitting) == 1 and "%" not in text:
        return fitting.pop()
    diagnostics = Diagnostics()
    number = NumberReader(diagnostics, usual=None).read(text, place) or 0.0
    diagnostics.raise_errors()
    if number < lowest:
        fault = f"below {lowest:,g}" if lowest else "negative"
        raise InputError(f"{place}: {number:.15g} is {fault}.")
    if number > highest:
        raise InputError(f"{place}: {number:.15g} is above {highest:,g}.")
    return number


def decimal_input(
    label: str, lowest: float | None, highest: float | None, value: float | None, **options: Any
) -> Any:
    """In place of `st.number_input`. One with a placeholder may be left empty, and gives None.

    Text that is no fitting number gives its InputError, for `check_typed` to raise.
    """
    with st.container(gap="xsmall", width=options.pop("width", "stretch")):
        text = number_field(label, value, **options)
        if not text.strip() and options.get("placeholder"):
            return None
        ends = -math.inf if lowest is None else lowest, math.inf if highest is None else highest
        try:
            return read_number(text, label, *ends)
        except InputError as error:
            st.caption(f":red[{literal(str(error))}]")
            return error


def check_typed(*values: Any) -> None:
    """Call it before using what `decimal_input` gave. It looks into dictionaries and tuples."""
    if faults := list(_faults_in(values)):
        raise InputError(*faults)


def _faults_in(value: Any) -> Iterator[str]:
    if isinstance(value, InputError):
        yield from value.problems
    elif isinstance(value, Mapping | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from _faults_in(part)
