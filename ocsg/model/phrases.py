"""Numbers and lists as they are written in a sentence."""

import math
from collections.abc import Sequence


def number(value: float) -> str:
    """With thousands marked and two decimals at most, or four digits for a small number."""
    if not math.isfinite(value) or abs(value) >= 1e18:
        return f"{value:g}"
    if 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value + 0:,.2f}".rstrip("0").rstrip(".")


def amount(units: float) -> str:
    """Units of a resource, with all their decimals."""
    return f"{round(float(units), 3) + 0:,.15g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """'A, B and C'; a long list ends in 'and 5 more'."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def printable(text: str) -> str:
    """With line breaks, a terminal's commands and undecodable bytes written as escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def duration(seconds: float) -> str:
    return f"{number(round(seconds * 1000, 1))} ms" if seconds < 1 else f"{seconds:,.1f} s"
