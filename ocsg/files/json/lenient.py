"""The parts of a parsed JSON file, each taken in any reasonable spelling."""

from collections.abc import Sequence
from typing import Any

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import Lookup, folded, suggestion, tidy
from ocsg.files.text.numerals import NumberReader, is_blank, readings
from ocsg.model.errors import InputError
from ocsg.model.phrases import counted

_MOST_KEYS = 1_000


def peek(data: Any, key: str) -> Any:
    """The value of a key in any letter case; None if there is none."""
    if not isinstance(data, dict):
        return None
    return next((value for other, value in data.items() if folded(other) == key), None)


def check_format(data: Any, expected: str, newest: int) -> None:
    """Before all else: the keys of another format or version would only give false errors."""
    if not isinstance(data, dict):
        raise InputError(f"The JSON must be one object, in {{ }}, but it is {shown(data)}.")
    stated, version = peek(data, "format"), peek(data, "version")
    if not is_blank(stated) and not (
        isinstance(stated, str) and folded(stated) == folded(expected)
    ):
        raise InputError(f"The format is {shown(stated)}, not '{expected}'.")
    if is_blank(version):
        return
    number = readings(str(version)).get(".", 0)
    if number > newest:
        raise InputError(
            f"This is version {number:g} of the format {expected}, and this ocsg reads up to "
            f"version {newest}. Install a newer ocsg."
        )
    if number < 1:
        raise InputError(f"The version is {shown(version)}; it must be from 1 to {newest}.")


class JsonReader:
    """Records each fault in `diagnostics` and carries on with a harmless value."""

    def __init__(self, diagnostics: Diagnostics) -> None:
        self.diagnostics = diagnostics
        self.numbers = NumberReader(diagnostics)

    def fields(self, data: dict[str, Any], known: Sequence[str], owner: str) -> dict[str, Any]:
        """The known keys under their own spelling. A null counts as left out."""
        if len(data) > _MOST_KEYS:
            raise InputError(f"{owner} has {len(data):,} keys; the limit is {_MOST_KEYS:,}.")
        spellings = {folded(key): key for key in known}
        found: dict[str, Any] = {}
        for given, value in data.items():
            key = spellings.get(folded(given))
            if key is None:
                self.diagnostics.warn(
                    f"{owner} has the unknown key {shown(given)}, which was ignored."
                    + (suggestion(given, known, 0.4) or f" Known keys: {', '.join(known)}."),
                    f"unknown {given} among {known}",
                )
            elif key in found and found[key] != value:
                self.diagnostics.error(f"{owner} gives '{key}' twice, in different spellings.")
            elif value is not None:
                found[key] = value
        return found

    def text(self, value: Any, place: str) -> str:
        if isinstance(value, list | dict | bool):
            self.diagnostics.error(f"{place} must be text, but it is {shown(value)}.")
            return ""
        return "" if value is None else tidy(str(value))

    def per_resource(
        self, given: Any, resources: Lookup, place: str, *, default: float, amount: bool = False
    ) -> list[float]:
        """From a list, or an object keyed by resource. `place` reads on into a resource's name."""
        names, subject = resources.names, place.rpartition(" ")[0]
        if not isinstance(given, list | dict):
            given = [given]
        if isinstance(given, dict):
            by_place = self.by_name(given, resources, subject, "resource")
        elif len(given) == len(names):
            by_place = dict(enumerate(given))
        else:
            by_place = {}
            self.diagnostics.error(
                f"{subject}: {counted(len(given), 'number')} for "
                f"{counted(len(names), 'resource')}; give one for each."
            )
        row = [default] * len(names)
        for k, value in by_place.items():
            if is_blank(value):
                message = f"{place} '{names[k]}' is empty and was read as {default:g}."
                self.diagnostics.warn(message, f"empty {default}")
            else:
                row[k] = self.numbers.read(value, f"{place} '{names[k]}'", amount=amount) or 0
        return row

    def by_name(self, given: Any, names: Lookup, place: str, kind: str) -> dict[int, Any]:
        """An object keyed by the names of one kind, keyed by their places instead."""
        if not isinstance(given, dict):
            self.diagnostics.error(
                f"{place} must be an object keyed by {kind}, not {shown(given)}."
            )
            return {}
        by_place: dict[int, Any] = {}
        for name, value in given.items():
            if (found := self.find(name, names, place, kind)) is None:
                continue
            if found in by_place:
                self.diagnostics.error(f"{place}: '{names.names[found]}' is given twice.")
            else:
                by_place[found] = value
        return by_place

    def find(self, name: str, names: Lookup, place: str, kind: str) -> int | None:
        if (found := names.find(name)) is None:
            hint = names.suggestion(name)
            self.diagnostics.error(f"{place}: there is no {kind} {shown(name)}.{hint}")
        return found
