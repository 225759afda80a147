"""Pictures as trees of elements, which assets/patch.js draws. A string is always plain text."""

import json
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias, Union

Child: TypeAlias = Union["Node", str, Iterable["Child"], None]


class Node(NamedTuple):
    tag: str
    attributes: tuple[tuple[str, str], ...]
    children: tuple[Union["Node", str], ...]


def el(selector: str, *children: Child, **attributes: object) -> Node:
    """`el("td.changed", "3", aria_label="...")`. Lists are flattened, and None is left out."""
    tag, _, classes = selector.partition(".")
    named = {"class": classes.replace(".", " ").strip() or None, **attributes}
    kept = [
        (key.replace("_", "-"), str(value)) for key, value in named.items() if value is not None
    ]
    return Node(tag, tuple(kept), tuple(_flat(children)))


def button(label: Child, *, style: str = "", pressed: bool | None = None, **changes: Any) -> Node:
    """A button that changes the fields of the place that `changes` names, or the step."""
    state = None if pressed is None else json.dumps(pressed)
    return el(f"button.{style}", label, data_set=json.dumps(changes), aria_pressed=state)


def form(field: str, *children: Child, **changes: Any) -> Node:
    """When sent, it sets `field` to its inputs' values joined by "-", and `changes` as a button."""
    return el("form", children, data_into=field, data_also=json.dumps(changes))


def row(*children: Child) -> Node:
    return el("div.row", children)


def column(*children: Child) -> Node:
    return el("div.column", children)


def card(title: str, *children: Child, style: str = "") -> Node:
    return el(f"section.card.{style}", el("h3", title), children)


class Packer:
    """Lists each distinct node once: the slides of a deck are mostly the same."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[Any, ...], int] = {}

    @property
    def table(self) -> list[tuple[Any, ...]]:
        """Tag, attributes and children; a child is a text, or a place in this table."""
        return list(self._numbers)

    def number(self, node: Node) -> int:
        children = tuple(c if isinstance(c, str) else self.number(c) for c in node.children)
        return self._numbers.setdefault((node.tag, node.attributes, children), len(self._numbers))


def _flat(children: Iterable[Child]) -> Iterable[Node | str]:
    for child in children:
        if isinstance(child, Node | str):
            yield child
        elif child is not None:
            yield from _flat(child)
