"""Writes tidy workbooks in which text stays text and numbers keep every digit."""

import io
import math
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from ocsg.files.tables.package import pack
from ocsg.files.text.names import tidy
from ocsg.model.limits import MAX_FILE_BYTES
from ocsg.model.money import Money

LONGEST_CELL = 32_767  # openpyxl cuts longer text without a word.

_NARROWEST, _WIDEST = 9, 60
_LOST_IN_WRAPPING = 4  # Characters per line.
_LINE_POINTS, _TALLEST = 15, 409
_ROWS_MEASURED = 200
_MOST_FITTED = 10  # More columns would be too small to read on one printed page.
_ONE_PAGE_WIDE = PageSetupProperties(fitToPage=True)
_HEADER_FILL = PatternFill("solid", fgColor="DDE6F0")
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_RIGHT = Alignment(horizontal="right")
_UNDERLINED = Border(bottom=Side("thin", color="C5CFDB"))
_LIKE_ESCAPE = re.compile(
    "_(?=x[0-9A-F]{4}_)", re.IGNORECASE
)  # Excel reads _x000A_ as a line break.
_NUMBER_CELL = re.compile(rb'<c r="[A-Z]+[0-9]+" t="n">')


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: Sequence[Sequence[Any]]  # Text, numbers, money, booleans, and None for an empty cell.
    has_header: bool = True  # Without one, each row is a label and its text.
    is_form: bool = False  # Small, and filled in by hand: it gets lines and thousands separators.


@dataclass(frozen=True)
class MoneyCell:
    """A number that a spreadsheet shows with the decimals and the currency of `money`."""

    value: float
    money: Money

    @property
    def number_format(self) -> str:
        pattern = "#,##0" + "." * bool(self.money.decimals) + "0" * self.money.decimals
        # Between quotes all is text, but for these two.
        currency = re.sub(r'["\\]', "", tidy(self.money.currency))
        if not currency:
            return pattern
        return f'"{currency}"{pattern}' if self.money.has_symbol else f'{pattern}" {currency}"'


def workbook_bytes(sheets: Iterable[Sheet]) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator = "ocsg"
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        # In write-only mode the layout must be set before the first row.
        widths = _widths(sheet.rows)
        for column, width in enumerate(widths, 1):
            page.column_dimensions[get_column_letter(column)].width = width
        if sheet.has_header:
            page.freeze_panes = "B2"
        page.sheet_properties.pageSetUpPr = _ONE_PAGE_WIDE if len(widths) <= _MOST_FITTED else None
        page.page_setup.fitToHeight = 0
        for number, row in enumerate(sheet.rows):
            cells = [_cell(page, value) for value in row]
            if not sheet.has_header:
                page.row_dimensions[number + 1].height = _height(row)
                cells[0].font = _BOLD
                for cell in cells:
                    cell.alignment = _WRAPPED
            elif number == 0:
                for cell in cells:
                    cell.font, cell.fill = _BOLD, _HEADER_FILL
            if sheet.is_form:
                _style_as_form(cells)
            page.append(cells)
    saved = io.BytesIO()
    book.save(saved)
    return _within_limit(saved)


def _cell(page: Any, value: Any) -> Any:
    if isinstance(value, str):
        cell = WriteOnlyCell(
            page, _LIKE_ESCAPE.sub("_x005F_", value if value.isprintable() else tidy(value))
        )
        # openpyxl takes '=1+1' for a formula and '#N/A' for an error. The quote prefix
        # keeps a formula text even when someone edits the cell.
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif isinstance(value, MoneyCell):
        cell = _cell(page, value.value)
        cell.number_format = value.number_format
    elif isinstance(value, float):
        # openpyxl would write 16 digits, and a float needs up to 17.
        cell = WriteOnlyCell(page, repr(value))
        cell.data_type = "n"
    else:
        cell = WriteOnlyCell(page, value)
    return cell


def _style_as_form(cells: list[Any]) -> None:
    for column, cell in enumerate(cells):
        cell.border = _UNDERLINED
        if column:
            cell.alignment = _RIGHT
        if isinstance(cell.value, int) and cell.value >= 1_000:
            cell.number_format = "#,##0"


def _height(row: Sequence[Any]) -> float:
    """In points. LibreOffice does not fit a row to its wrapped text when it opens a file."""
    longest = max(_width(value) for value in row if isinstance(value, str))
    lines = 1 if longest <= _WIDEST else math.ceil(longest / (_WIDEST - _LOST_IN_WRAPPING))
    return min(lines * _LINE_POINTS + 4, _TALLEST)


def _width(text: str) -> int:
    """A Chinese character takes the room of two."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) == "W" for c in text)
    return len(text) + wide


def _widths(rows: Sequence[Sequence[Any]]) -> list[float]:
    widths = [_NARROWEST] * max(map(len, rows))
    for row in rows[:_ROWS_MEASURED]:
        for column, cell in enumerate(row):
            value = cell.money(cell.value) if isinstance(cell, MoneyCell) else cell
            text = value[:_WIDEST] if isinstance(value, str) else f"{value or 0:.10g}"
            widths[column] = max(widths[column], _width(text) + 2)
    return [min(width, _WIDEST) for width in widths]


def _within_limit(saved: io.BytesIO) -> bytes:
    """A cell that follows its neighbour needs no address; without them a large matrix fits."""
    with zipfile.ZipFile(saved) as archive:
        if sum(entry.file_size for entry in archive.infolist()) <= MAX_FILE_BYTES:
            return saved.getvalue()
        parts = {path: _NUMBER_CELL.sub(b"<c>", archive.read(path)) for path in archive.namelist()}
    return pack(parts).getvalue()
