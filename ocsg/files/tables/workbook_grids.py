"""From a workbook to the cells of each sheet."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from openpyxl.utils import range_boundaries

from ocsg.files.tables.grid import MOST_ROWS, Grid, Unreadable, column_letters, filled_rows
from ocsg.files.tables.package import unpack
from ocsg.files.tables.xlsx.book import Book, read_book
from ocsg.files.tables.xlsx.sheet import NO_RESULT, RECALCULATE, Formula, SheetReader
from ocsg.files.tables.xlsx.streaming import MOST_TAGS_AT_ONCE, OversizedElementError
from ocsg.files.tables.xlsx.zeros import Cells, unconfirmed_zeros
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import is_number
from ocsg.model.errors import InputError

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_MOST_CELLS_MARKED = 100_000
_PART_OF_MERGE = Unreadable("", "it is merged with another cell; give each its own number")


def workbook_grids(name: str, content: bytes, diagnostics: Diagnostics) -> list[Grid]:
    # A damaged archive fails with almost any exception, from zipfile or the XML parser.
    try:
        return _grids(name, read_book(unpack(name, content)), diagnostics)
    except InputError:
        raise
    except OversizedElementError:
        raise InputError(
            f"{name} has a row or a part with too many entries; the limit is {MOST_TAGS_AT_ONCE:,}."
        ) from None
    except Exception:
        raise InputError(
            f"{name} is damaged or cut off, and cannot be read as a workbook. "
            "Open it in a spreadsheet program and save it again as .xlsx."
        ) from None


def _grids(name: str, book: Book, diagnostics: Diagnostics) -> list[Grid]:
    readers = {title: SheetReader(book, xml) for title, xml in book.sheets.items()}
    grids = []
    for title, reader in readers.items():
        rows, excess = filled_rows(reader.lines())
        label = f"{name}, sheet '{title}'"
        grids.append(Grid(label, title, rows, True, None, excess, currencies=reader.currencies))
    # A sheet that was not read to its end is refused or left out, so it needs no marks.
    sheets = {g.title: {row.number: row.cells for row in g.rows} for g in grids if not g.excess}
    zeros, any_is_wrong = unconfirmed_zeros(sheets, {t: readers[t].zeros for t in sheets})
    if any_is_wrong or book.awaits_calculation:
        for title, formula in zeros:
            readers[title].unknown.append(formula)
    elif zeros and not any(reader.has_results for reader in readers.values()):
        title, first = zeros[0]
        diagnostics.warn(
            f"{name}, sheet '{title}', cell {column_letters(first.column)}{first.row}: its formula "
            f"was saved as 0, and no other has any other result. If that is wrong, {RECALCULATE}."
        )
    for title, cells in sheets.items():
        _mark_unknown(cells, readers[title].unknown)
        _mark_merged(cells, book.sheets[title])
    return grids


def _mark_unknown(cells: Cells, formulas: list[Formula]) -> None:
    spilled = _covered(cells, (formula.spills_over for formula in formulas if formula.spills_over))
    for row, column in [*spilled, *((formula.row, formula.column) for formula in formulas)]:
        cells[row][column] = NO_RESULT


def _mark_merged(cells: Cells, sheet_xml: bytes) -> None:
    """A number merged over several cells is stored in the first; the rest would read as 0."""

    def starts_with_number(area: str) -> bool:
        left, top, _, _ = range_boundaries(area)
        first = cells.get(top, {}).get(left - 1)
        return is_number(first) or first is NO_RESULT

    areas = (found[1].decode() for found in _MERGED.finditer(sheet_xml))
    for row, column in _covered(cells, filter(starts_with_number, areas)):
        cells[row].setdefault(column, _PART_OF_MERGE)


def _covered(cells: Cells, areas: Iterable[str]) -> Iterator[tuple[int, int]]:
    """The places in ranges such as 'B2:C9', on the rows that hold anything."""
    places = (
        (row, column)
        for left, top, right, bottom in map(range_boundaries, areas)
        for row in range(top, min(bottom, top + MOST_ROWS) + 1)
        for column in range(left - 1, right)
    )
    return (place for place in islice(places, _MOST_CELLS_MARKED) if place[0] in cells)
