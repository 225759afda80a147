"""Inputs that each set one field of the place."""

from collections.abc import Mapping

from ocsg.ui.learn.nodes import Node, el
from ocsg.ui.learn.place import Place


def whole_number(label: str, place: Place, field: str) -> Node:
    return el("label", label, _input("number", place, field, step=1))


def slider(label: str, place: Place, field: str) -> Node:
    shown = el("output", f"{getattr(place, field):g}")
    return el("label", label, _input("range", place, field, step=0.05), shown)


def choice(label: str, field: str, options: Mapping[str, str], chosen: str) -> Node:
    entries = [el("option", title, value=value) for value, title in options.items()]
    return el(
        "label", label, el("select", entries, data_field=field, value=chosen, aria_label=label)
    )


def _input(kind: str, place: Place, field: str, step: float) -> Node:
    low, high = Place.model_fields[field].metadata
    return el(
        "input",
        type=kind,
        min=low.ge,
        max=high.le,
        step=step,
        value=getattr(place, field),
        data_field=field,
    )
