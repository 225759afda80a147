"""Yes and no as people write them."""

from typing import Any

from ocsg.files.text.names import folded, tidy
from ocsg.files.text.numerals import readings

_YES = {"true", "yes", "y", "x", "✓", "✔", "是", "ja", "wahr", "oui", "vrai", "sí", "verdadero"}
_NO = {"false", "no", "n", "✗", "✘", "否", "nein", "falsch", "non", "faux", "falso"}
_DASHES = ("-", "–", "—")


def is_dash(value: Any) -> bool:
    return isinstance(value, str) and tidy(value).removeprefix("'") in _DASHES


def flag_in(value: Any) -> bool | None:
    """None if it says neither. A cross ticks a box, and a dash is a no."""
    if isinstance(value, str):
        word = folded(tidy(value).removeprefix("'"))
        if word in _YES or word in _NO or is_dash(value):
            return word in _YES
        value = next(iter(readings(value).values()), None)
    return bool(value) if isinstance(value, int | float) and value in (0, 1) else None
