"""The About sheet of our own workbooks: a label, and a text beside it."""

from ocsg.files.tables.grid import Grid
from ocsg.files.tables.sheet_names import READING_NOTE
from ocsg.files.text.names import folded, tidy


def about_text(grid: Grid | None, label: str) -> str:
    return next(iter(_beside(grid, label)), "")


def saved_notes(grid: Grid | None) -> tuple[str, ...]:
    """What was ignored or assumed when the problem was first read."""
    return tuple(filter(None, _beside(grid, READING_NOTE)))


def _beside(grid: Grid | None, label: str) -> list[str]:
    """A text that is too long for a cell runs on through the cells to its right."""
    texts = []
    for row in grid.rows if grid else []:
        first, *rest = sorted(row.cells)
        if folded(row.text(first)) == folded(label):
            pieces = [row.cells[c] if isinstance(row.cells[c], str) else row.text(c) for c in rest]
            texts.append(tidy("".join(pieces)))
    return texts
