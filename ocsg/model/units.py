"""A problem's currency and its resources' units. They are labels: nothing is ever converted."""

from collections.abc import Sequence
from typing import Any

from ocsg.model.errors import InputError

LONGEST_LABEL = 24  # It follows every figure in a sentence.


def checked_currency(given: Any) -> str:
    return _label(given, "The currency")


def checked_units(given: Any, resources: Sequence[str]) -> tuple[str, ...]:
    """From a list in the resources' order, or a mapping by their names. Empty if none has one."""
    if hasattr(given, "items"):
        by_name = {str(name): unit for name, unit in given.items()}
        if unknown := [name for name in by_name if name not in resources]:
            raise InputError(f"units: there is no resource '{unknown[0]}'.")
        given = [by_name.get(name) for name in resources]
    if given is None:
        return ()
    if isinstance(given, str) or not hasattr(given, "__len__"):
        raise InputError("units must be a list with a unit per resource, or a mapping by name.")
    if len(given) not in (0, len(resources)):
        raise InputError(f"There are {len(given)} units for {len(resources)} resources.")
    pairs = zip(given, resources, strict=False)
    units = tuple(_label(unit, f"The unit of '{name}'") for unit, name in pairs)
    return units if any(units) else ()


def _label(given: Any, subject: str) -> str:
    if given is None:
        return ""
    if not isinstance(given, str):
        raise InputError(f"{subject} must be text, not {given!r}.")
    label = " ".join(given.split())
    if len(label) > LONGEST_LABEL:
        raise InputError(f"{subject} has {len(label):,} characters; the limit is {LONGEST_LABEL}.")
    return label
