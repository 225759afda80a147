"""How our template labels its tables about pairs of an agent and a task, which all look alike."""

import re
from pathlib import PurePath

from ocsg.files.tables.grid import Grid
from ocsg.files.tables.roles import TableKind
from ocsg.files.tables.table import MOST_TITLE_ROWS

ALLOWED, DELIVERY, JOINING, PINS = "Allowed", "Delivery cost", "Joining cost", "Pins"
PINNED_AGENT = "Pinned agent"  # The first heading of the Pins table.

_NUMBER_OR_UNIT = r"[ _]*(\d+|per \w+)?[ _]*([(\[].*[)\]])?:?"
_LABELS = {
    kind: re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for kind, pattern in {
        TableKind.ALLOWED: rf"allowed{_NUMBER_OR_UNIT}",
        TableKind.DELIVERY: rf"delivery[ _-]*costs?([ _]of[ _](?P<resource>.+)|{_NUMBER_OR_UNIT})",
        TableKind.JOINING: rf"joining[ _-]*costs?{_NUMBER_OR_UNIT}",
        TableKind.PINS: rf"(pins|pinned[ _]agents?){_NUMBER_OR_UNIT}",
    }.items()
}
_LONGEST_LABEL = 1_100


def labelled_kind(grid: Grid) -> tuple[TableKind, str] | None:
    """With the resource, if it is for one only."""
    found = [
        (kind, match.groupdict().get("resource") or "")
        for label in labels_above(grid)
        for kind, pattern in _LABELS.items()
        if (match := pattern.fullmatch(label[:_LONGEST_LABEL]))
    ]
    # A sheet's name is too short for some resources, so the first cell has the last word on that.
    specific = [(kind, resource) for kind, resource in found if kind == found[0][0] and resource]
    return specific[-1] if specific else next(iter(found), None)


def has_label_in_corner(grid: Grid) -> bool:
    """Then it is a matrix, whatever else its cells look like."""
    corner = labels_above(grid)[-1][:_LONGEST_LABEL]
    return any(pattern.fullmatch(corner) for pattern in _LABELS.values())


def labels_above(grid: Grid) -> list[str]:
    """The name of its sheet or file, any titles, and last its corner cell, which may be empty."""
    # Spreadsheet programs save a sheet as 'Book - Allowed.csv'.
    name = grid.title if grid.is_sheet else PurePath(grid.title).stem.rpartition(" - ")[2]
    labels = [name.strip()]
    for row in grid.rows[:MOST_TITLE_ROWS]:
        # Without a corner cell, a header starts with someone's name.
        labels.append(
            row.text(min(row.cells)) if min(row.cells) <= min(grid.rows[-1].cells) else ""
        )
        if len(row.cells) > 1:
            break
    return labels
