"""From a workbook to the cells of each sheet."""

import datetime
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from ocsg.files.tables.grid import MOST_ROWS, Grid, Row, Unreadable, filled_rows
from ocsg.files.tables.package import STYLES, pack, suited_to_openpyxl, unpack
from ocsg.files.text.numerals import is_number
from ocsg.model.errors import InputError

# It warns of what it would lose on saving, and nothing is saved. The filter is for the whole
# process because `catch_warnings` is not safe in threads.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")

_SHEET_ROWS = 2**20
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_RESULT_NOT_ZERO = re.compile(rb"(?:[/:]f>|[<:]f [^<>]*/>)\s*<(?:\w+:)?v>(?!0?<)")
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_MOST_MERGED_CELLS = 10_000
_PART_OF_MERGE = Unreadable("", "it is merged with another cell; give each its own number")
_NO_RESULT = Unreadable(
    "=…", "its formula has no saved result; open the workbook in a spreadsheet program and save it"
)


def workbook_grids(name: str, content: bytes) -> list[Grid]:
    # A damaged archive fails with almost any exception, from zipfile, the XML parser or openpyxl.
    try:
        parts = {path: suited_to_openpyxl(part) for path, part in unpack(name, content).items()}
        try:
            return _grids(name, parts)
        except (TypeError, ValueError, IndexError):
            # openpyxl rejects the styles that some programs write; they only serve to tell dates.
            del parts[STYLES]
            return _grids(name, parts)
    except InputError:
        raise
    except Exception:
        raise InputError(
            f"{name} is damaged or cut off, and cannot be read as a workbook. "
            "Open it in a spreadsheet program and save it again as .xlsx."
        ) from None


def _grids(name: str, parts: dict[str, bytes]) -> list[Grid]:
    archive = pack(parts)
    # Read-only workbooks want closing for the sake of their file handle; one in memory has none.
    results = load_workbook(archive, read_only=True, data_only=True, keep_links=False)
    # openpyxl gives results or formulas, never both, and a missing result as an empty cell.
    formulas = None
    if any(_FORMULA.search(part) for path, part in parts.items() if "worksheets/" in path):
        formulas = load_workbook(archive, read_only=True, keep_links=False)
    # Some libraries save 0 as every result, and ask the spreadsheet to calculate on opening.
    never_calculated = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"") and not any(
        map(_RESULT_NOT_ZERO.search, parts.values())
    )
    grids, parts_left = [], dict(parts)  # Two sheets in one part are damage, not twice the work.
    for sheet in results.worksheets:
        lines = _lines(sheet, formulas[sheet.title] if formulas else None, never_calculated)
        rows, excess = filled_rows(lines)
        for row in rows:
            row.cells.update({column: _plain(cell) for column, cell in row.cells.items()})
        # A read-only sheet knows no merged cells, so they are looked up in its XML.
        _mark_merged(rows, parts_left.pop(sheet._worksheet_path))
        grids.append(Grid(f"{name}, sheet '{sheet.title}'", sheet.title, rows, True, None, excess))
    return grids


def _lines(results: Any, formulas: Any, never_calculated: bool) -> Iterator[list[Any]]:
    if formulas is None:
        yield from _rows(results, values_only=True)
        return
    for saved, typed in zip(_rows(results), _rows(formulas), strict=True):
        # A formula that gave empty text has no value either, but it has the type 'str'.
        yield [
            _NO_RESULT
            if source.data_type == "f"
            and (never_calculated or (cell.value is None and cell.data_type != "str"))
            else cell.value
            for cell, source in zip(saved, typed, strict=True)
        ]


def _rows(sheet: Any, values_only: bool = False) -> Any:
    # A read-only sheet trusts its declared size: too small drops cells, too large pads each row.
    sheet.reset_dimensions()
    return sheet.iter_rows(max_row=_SHEET_ROWS, values_only=values_only)


def _mark_merged(rows: list[Row], sheet_xml: bytes) -> None:
    """A number merged over several cells is stored in the first; the rest would read as 0."""
    by_number = {row.number: row for row in rows}
    covered = (
        (by_number[number], column)
        for left, top, right, bottom in (
            range_boundaries(m.decode()) for m in _MERGED.findall(sheet_xml)
        )
        if top in by_number and is_number(by_number[top].cells.get(left - 1))
        for number in by_number.keys() & range(top, min(bottom, top + MOST_ROWS) + 1)
        for column in range(left - 1, right)
    )
    for row, column in islice(covered, _MOST_MERGED_CELLS):
        row.cells.setdefault(column, _PART_OF_MERGE)


def _plain(cell: Any) -> Any:
    if isinstance(cell, str):
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        text = str(cell).removesuffix(" 00:00:00")
        return Unreadable(text, f"it holds a date or a time ({text}), not a number")
    return cell
