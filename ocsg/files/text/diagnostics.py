"""What is wrong or doubtful in a file, gathered so that all of it is reported at once."""

from dataclasses import dataclass
from typing import Any

from ocsg.files.text.advice import Advice, Remedy, as_flags
from ocsg.model.errors import InputError

_MOST_ERRORS = 1_000
_MOST_WARNINGS = 50
_LONGEST_QUOTE = 60


@dataclass
class _Remark:
    """Of several on one topic the first is kept, with a count of the others."""

    message: str
    remedy: Remedy | None
    is_warning: bool = True
    is_note: bool = True
    count: int = 0

    def __str__(self) -> str:
        return self.message + (f" ({self.count - 1:,} more like this.)" if self.count > 1 else "")


class Diagnostics:
    def __init__(self, advice: Advice = as_flags) -> None:
        self.errors: list[str] = []
        self.assumptions: list[str] = []
        self._advice = advice
        self._remarks: dict[str, _Remark] = {}

    def error(self, message: str, remedy: Remedy | None = None) -> None:
        self.errors.append(message + self._advised(remedy))
        if len(self.errors) >= _MOST_ERRORS:
            self.raise_errors()

    def warn(self, message: str, topic: str = "", remedy: Remedy | None = None) -> None:
        self._remarks.setdefault(topic or message, _Remark(message, remedy)).count += 1

    def note(self, message: str, topic: str = "") -> None:
        """What the user asked for needs no warning, but whoever reads the result should know."""
        remark = _Remark(message, None, is_warning=False)
        self._remarks.setdefault(topic or message, remark).count += 1

    def warn_only(self, message: str, remedy: Remedy) -> None:
        """For one of several things that a single note sums up."""
        self._remarks[message] = _Remark(message, remedy, is_note=False)

    def assume(self, message: str, remedy: Remedy | None = None) -> None:
        """Warns of something that the tables do not say and the problem needs."""
        self.assumptions.append(message)
        self.warn(message, remedy=remedy)

    def assume_quietly(self, message: str) -> None:
        """For what the user has chosen, and for the natural reading of what the tables say."""
        self.assumptions.append(message)
        self.note(message)

    def raise_errors(self) -> None:
        if self.errors:
            # A warning, such as a misspelt key, is often the cause of an error.
            raise InputError(*dict.fromkeys(self.errors), *self.warnings)

    @property
    def warnings(self) -> tuple[str, ...]:
        remarks = (remark for remark in self._remarks.values() if remark.is_warning)
        return _capped([f"{remark}{self._advised(remark.remedy)}" for remark in remarks])

    @property
    def notes(self) -> tuple[str, ...]:
        """For the readers of a result, who have no use for flags."""
        return _capped([str(remark) for remark in self._remarks.values() if remark.is_note])

    def _advised(self, remedy: Remedy | None) -> str:
        return self._advice(remedy) if remedy else ""


def _capped(lines: list[str]) -> tuple[str, ...]:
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
