"""The tables about pairs of an agent and a task. They look alike, so each must say what it is."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from ocsg.files.tables.grid import Grid

ALLOWED, DELIVERY, JOINING, PINS = "Allowed", "Delivery cost", "Joining cost", "Pins"
PINNED_AGENT = "Pinned agent"  # The first heading of the Pins table.

_NUMBER_OR_UNIT = r"[ _]*(\d+|per \w+)?[ _]*([(\[].*[)\]])?:?"
_LABELS = {
    kind: re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for kind, pattern in {
        ALLOWED: rf"allowed{_NUMBER_OR_UNIT}",
        DELIVERY: rf"delivery[ _-]*costs?([ _]of[ _](?P<resource>.+)|{_NUMBER_OR_UNIT})",
        JOINING: rf"joining[ _-]*costs?{_NUMBER_OR_UNIT}",
        PINS: rf"(pins|pinned[ _]agents?){_NUMBER_OR_UNIT}",
    }.items()
}
_LONGEST_LABEL = 1_100


@dataclass(frozen=True)
class PairGrid:
    kind: str
    grid: Grid
    resource: str = ""  # Of a delivery cost that holds for one resource only.


def pair_grid(grid: Grid) -> PairGrid | None:
    """By the name of its sheet or file, or else by its first cell or a title above that."""
    found = [
        PairGrid(kind, grid, match.groupdict().get("resource") or "")
        for label in _labels(grid)
        for kind, pattern in _LABELS.items()
        if (match := pattern.fullmatch(label[:_LONGEST_LABEL]))
    ]
    # A sheet's name is too short for some resources, so the first cell has the last word on that.
    specific = [each for each in found if each.kind == found[0].kind and each.resource]
    return specific[-1] if specific else next(iter(found), None)


def _labels(grid: Grid) -> list[str]:
    # Spreadsheet programs save a sheet as 'Book - Allowed.csv'.
    name = grid.title if grid.is_sheet else PurePath(grid.title).stem.rpartition(" - ")[2]
    labels = [name.strip()]
    for row in grid.rows:
        # Without a corner cell, a header starts with someone's name.
        if min(row.cells) <= min(grid.rows[-1].cells):
            labels.append(row.text(min(row.cells)))
        if len(row.cells) > 1:
            break
    return labels
