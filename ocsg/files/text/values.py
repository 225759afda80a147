"""One value of a problem's field, from JSON or from a table, read as the field's kind asks."""

import math
from typing import Any

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.flags import flag_in
from ocsg.files.text.names import folded, tidy
from ocsg.files.text.numerals import NumberReader, is_blank, is_percentage
from ocsg.model.fields import Field, Kind

_NO_LIMIT = {"nolimit", "none", "unlimited", "any", "inf", "infinity", "∞", "不限"}


def field_value(
    field: Field, given: Any, place: str, numbers: NumberReader, diagnostics: Diagnostics
) -> float:
    """The field's default stands in for an empty value, and for a bad one once it is reported."""
    default = field.default or 0
    if field.kind is Kind.FLAG and (flag := flag_in(given)) is not None:
        return flag
    if is_blank(given):
        return default
    if field.kind is Kind.FLAG:
        diagnostics.error(f"{place}: {shown(given)} is neither yes nor no (true or false, 1 or 0).")
        return default
    if field.is_limit and isinstance(given, str) and folded(tidy(given)) in _NO_LIMIT:
        return math.inf
    if isinstance(given, float) and math.isnan(given):  # The model would take it for no limit.
        diagnostics.error(f"{place}: NaN is not a number.")
        return default
    if field.kind is Kind.COUNT and is_percentage(given):
        diagnostics.error(f"{place}: {shown(given)} is a percentage, but a count is needed here.")
        return default
    number = numbers.read(given, place, amount=field.kind in (Kind.AMOUNT, Kind.COUNT))
    return default if number is None else number
