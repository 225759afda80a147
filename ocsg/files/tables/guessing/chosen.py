"""Finds the columns to which the user has given a role."""

from collections.abc import Iterator

from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.roles import ROLES, Meaning, Role
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.names import folded, suggestion
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed

_NAMING = (Role.NAME, Role.NAME_AND_SKILL)


def apply_roles(layout: Layout, meanings: dict[str, Meaning]) -> None:
    """A heading alone stands for its column in every table that can have the role."""
    faults = []
    for key, meaning in meanings.items():
        found = list(_columns_called(key, layout))
        fitting = [(own, column) for own, column in found if meaning.role in ROLES[own.kind]]
        for own, column in fitting:
            if meaning.role in _NAMING and own.name is not None:
                del own.meanings[own.name]
            own.meanings[column] = meaning
        if not found:
            faults.append(_unknown(key, layout))
        elif not fitting:
            own, column = found[0]
            faults.append(
                f"{own.table.column_place(column)} cannot be '{meaning}' in a table of {own.kind}. "
                f"Choose from: {', '.join(ROLES[own.kind])}."
            )
    if faults:
        raise InputError(*faults)


def _columns_called(key: str, layout: Layout) -> Iterator[tuple[Columns, int]]:
    for source in layout.sources:
        cuts = [place for place, sign in enumerate(key) if sign == ":"]
        labels = [key, *(key[cut + 1 :] for cut in cuts if source.is_called(key[:cut]))]
        for own in source.shown_lists:
            for label in labels:
                found = _headed(own, label)
                if not found and label != key:
                    name = own.table.grid.column_name
                    found = [c for c in own.table.columns if folded(name(c)) == folded(label)]
                yield from ((own, column) for column in found[:1])


def _headed(own: Columns, label: str) -> list[int]:
    """As spelt, if any is: 'crew' and 'Crew' can be two columns."""
    headings = own.table.headings.items()
    exact = [column for column, heading in headings if heading == label.strip()]
    return exact or [column for column, heading in headings if folded(heading) == folded(label)]


def _unknown(key: str, layout: Layout) -> str:
    lists = [own for source in layout.sources for own in source.shown_lists]
    headings = list(dict.fromkeys(h for own in lists for h in own.table.headings.values()))
    hint = suggestion(key.rpartition(":")[2], headings)
    return f"There is no column {shown(key)}.{hint} The columns are {listed(headings, most=20)}."
