"""Gives results that are already there the currency and units that their problem has now."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

from ocsg.model.instance import Instance


def labels_of(instance: Instance) -> tuple[str, tuple[str, ...]]:
    return instance.currency, instance.units


def relabelled(results: Sequence[Any], problem: Instance) -> list[Any]:
    """Of runs and studies. What needs no change stays the same object, and what two of them share
    stays shared.

    A result about another problem is left alone. One about `problem` may also hold variants of
    it, as a what-if answer does, and they follow.
    """
    about_it = [held for held in map(_problems_in, results) if problem in held]
    outdated = {id(p): p for held in about_it for p in held if labels_of(p) != labels_of(problem)}
    swaps = {
        key: replace(old, currency=problem.currency, units=problem.units)
        for key, old in outdated.items()
    }
    return [_swapped(result, swaps) if swaps else result for result in results]


def _parts(thing: Any) -> dict[Any, Any]:
    if is_dataclass(thing):
        return {field.name: getattr(thing, field.name) for field in fields(thing)}
    return dict(enumerate(thing)) if type(thing) is tuple else {}


def _problems_in(thing: Any) -> list[Instance]:
    if isinstance(thing, Instance):
        return [thing]
    return [instance for part in _parts(thing).values() for instance in _problems_in(part)]


def _swapped(thing: Any, swaps: dict[int, Any]) -> Any:
    """`swaps` has what is to stand in for a thing, by its identity, and grows."""
    if id(thing) not in swaps:
        old = {} if isinstance(thing, Instance) else _parts(thing)
        new = {key: _swapped(part, swaps) for key, part in old.items()}
        if any(new[key] is not part for key, part in old.items()):
            is_tuple = type(thing) is tuple
            swaps[id(thing)] = tuple(new.values()) if is_tuple else replace(thing, **new)
    return swaps.get(id(thing), thing)
