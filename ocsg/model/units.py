"""A problem's currency and its resources' units. They are labels: nothing is ever converted."""

from collections.abc import Sequence
from typing import Any

from ocsg.model.errors import InputError

LONGEST_LABEL = 24  # It follows every figure in a sentence.


class _Units(tuple[str, ...]):
    """They know whose they are, since `dataclasses.replace` hands them on to other resources."""

    resources: Sequence[str]

    def for_resources(self, names: Sequence[str]) -> list[str]:
        """By name. Where one name has given way to another, the resource was renamed."""
        by_name = dict(zip(self.resources, self, strict=True))
        if len(names) == len(self):
            places = zip(self.resources, names, self, strict=True)
            by_name = {new: unit for old, new, unit in places if old not in names} | by_name
        return [by_name.get(name, "") for name in names]


def checked_currency(given: Any) -> str:
    return checked_label(given, "The currency")


def checked_units(given: Any, resources: Sequence[str]) -> tuple[str, ...]:
    """From a list in the resources' order, or a mapping by their names. Empty if none has one."""
    listed = _in_order(given, resources)
    if len(listed) not in (0, len(resources)):
        raise InputError(f"There are {len(listed)} units for {len(resources)} resources.")
    pairs = zip(listed, resources, strict=False)
    units = _Units(checked_label(unit, f"The unit of '{name}'") for unit, name in pairs)
    units.resources = resources
    return units if any(units) else ()


def checked_label(given: Any, subject: str) -> str:
    if given is None:
        return ""
    if not isinstance(given, str):
        raise InputError(f"{subject} must be text, not {given!r}.")
    label = " ".join(given.split())
    if len(label) > LONGEST_LABEL:
        raise InputError(f"{subject} has {len(label):,} characters; the limit is {LONGEST_LABEL}.")
    return label


def _in_order(given: Any, resources: Sequence[str]) -> list[Any]:
    if isinstance(given, _Units):
        return given.for_resources(resources)
    if hasattr(given, "items"):
        by_name = {str(name): unit for name, unit in given.items()}
        if unknown := [name for name in by_name if name not in resources]:
            raise InputError(f"units: there is no resource '{unknown[0]}'.")
        return [by_name.get(name) for name in resources]
    if given is None:
        return []
    if isinstance(given, str) or not hasattr(given, "__len__"):
        raise InputError("units must be a list with a unit per resource, or a mapping by name.")
    return list(given)
