"""How a doubt is settled, in the words of the door that the user came through."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Remedy:
    """An argument of `ocsg.read`, and the values of it that would settle a doubt."""

    argument: Literal["columns", "tables", "unit_cost", "price_per_distance"]
    values: tuple[str, ...]
    key: str = ""  # The column or table.


Advice = Callable[[Remedy], str]


def as_flags(remedy: Remedy) -> str:
    flag = "--" + remedy.argument.removesuffix("s").replace("_", "-")
    values = [_quoted(f"{remedy.key}={value}") if remedy.key else value for value in remedy.values]
    return _sentence([f"{flag} {value}" for value in values])


def as_keywords(remedy: Remedy) -> str:
    values = [repr({remedy.key: str(value)}) if remedy.key else value for value in remedy.values]
    return _sentence([f"{remedy.argument}={value}" for value in values])


def no_advice(remedy: Remedy) -> str:
    """For the dashboard, where the means stand beside the message."""
    return ""


def _sentence(ways: list[str]) -> str:
    return f" Settle it with {' or '.join(ways)}."


def _quoted(text: str) -> str:
    """Double quotes work in every shell, but most of them expand a few signs inside those."""
    if any(sign in text for sign in '"$`\\!'):
        return "'" + text.replace("'", "'\\''") + "'"
    return f'"{text}"'
