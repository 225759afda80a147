"""What is wrong or doubtful in a file, gathered so that all of it is reported at once."""

from collections import Counter
from typing import Any

from ocsg.model.errors import InputError

_MOST_ERRORS = 1_000
_MOST_WARNINGS = 50
_LONGEST_QUOTE = 60


class Diagnostics:
    def __init__(self) -> None:
        self.errors: list[str] = []
        self._first: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def error(self, message: str) -> None:
        self.errors.append(message)
        if len(self.errors) >= _MOST_ERRORS:
            self.raise_errors()

    def warn(self, message: str, topic: str = "") -> None:
        """Of several warnings on one topic the first is kept, with a count of the others."""
        topic = topic or message
        self._first.setdefault(topic, message)
        self._counts[topic] += 1

    def raise_errors(self) -> None:
        if self.errors:
            # A warning, such as a misspelt key, is often the cause of an error.
            raise InputError(*dict.fromkeys(self.errors), *self.warnings)

    @property
    def warnings(self) -> tuple[str, ...]:
        lines = [
            message + (f" ({more:,} more like this.)" if (more := self._counts[topic] - 1) else "")
            for topic, message in self._first.items()
        ]
        if (hidden := len(lines) - _MOST_WARNINGS) > 0:
            lines[_MOST_WARNINGS:] = [f"... and {hidden:,} more warnings."]
        return tuple(lines)


def shown(value: Any) -> str:
    """A value from a file as a message quotes it: short, whatever its size."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    whole = str(value)
    text = "".join(c if c.isprintable() else " " for c in whole[:_LONGEST_QUOTE])
    text += "…" if len(whole) > _LONGEST_QUOTE else ""
    return f"'{text}'" if isinstance(value, str) else text
