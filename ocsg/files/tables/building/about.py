"""The About sheet of our own workbooks: a label, and a text beside it."""

from collections.abc import Iterator

from ocsg.files.tables.grid import Grid
from ocsg.files.tables.sheet_names import READING_NOTE, UNIT_OF
from ocsg.files.text.names import folded, tidy


def about_text(grid: Grid | None, label: str) -> str:
    return next(iter(_beside(grid, label)), "")


def saved_notes(grid: Grid | None) -> tuple[str, ...]:
    """What was ignored or assumed when the problem was first read."""
    return tuple(filter(None, _beside(grid, READING_NOTE)))


def about_units(grid: Grid | None) -> dict[str, str]:
    """By the name that follows 'Unit of'."""
    return {
        label[len(UNIT_OF) :]: text
        for label, text in _entries(grid)
        if text and label.casefold().startswith(UNIT_OF.casefold())
    }


def _beside(grid: Grid | None, label: str) -> list[str]:
    return [text for own, text in _entries(grid) if folded(own) == folded(label)]


def _entries(grid: Grid | None) -> Iterator[tuple[str, str]]:
    """A text that is too long for a cell runs on through the cells to its right."""
    for row in grid.rows if grid else []:
        first, *rest = sorted(row.cells)
        pieces = [row.cells[c] if isinstance(row.cells[c], str) else row.text(c) for c in rest]
        yield row.text(first), tidy("".join(pieces))
