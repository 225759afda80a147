"""The cells of one sheet, as the values that it shows."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string

from ocsg.files.tables.grid import Unreadable
from ocsg.files.tables.xlsx.book import Book, date_cell, text_of, unescaped
from ocsg.files.tables.xlsx.streaming import elements, namespace
from ocsg.files.text.numerals import NOISE, without_noise

_SHEET_ROWS = 2**20
_MOST_CURRENCIES_NOTED = 10_000  # The top of a column tells, and a matrix has far more cells.
_DIGITS = "0123456789"
RECALCULATE = (
    "open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) "
    "and save it"
)
NO_RESULT = Unreadable("=…", f"its formula has no saved result; {RECALCULATE}")
_OUT_OF_DATE = Unreadable("=…", f"its formula's saved result is out of date; {RECALCULATE}")


class Formula(NamedTuple):
    row: int  # From 1.
    column: int  # From 0.
    text: str  # Empty where it is shared with an earlier cell.
    spills_over: str  # The range that an array formula fills, such as 'B2:B9'.


class SheetReader:
    def __init__(self, book: Book, xml: bytes) -> None:
        self._book, self._xml = book, xml
        self.zeros: list[Formula] = []  # Met so far: formulas whose saved result is 0.
        self.unknown: list[Formula] = []  # And array formulas without a result.
        self.has_results = False  # Whether any formula has given something else.
        self.currencies: dict[str, str] = {}  # That numbers are formatted with, by cell name.

    def lines(self) -> Iterator[list[Any]]:
        """One for each row from the first, with None for an empty cell."""
        number = given = 0
        for row in elements(self._xml, "sheetData/row"):
            number = int(float(row.get("r") or number + 1))
            if not given < number <= _SHEET_ROWS:
                raise ValueError("The rows are out of order.")
            if line := self._line(row, number):
                if number > given + 1:
                    yield from [[]] * (number - given - 1)
                given = number
                yield line

    def _line(self, row: Element, number: int) -> list[Any]:
        line: list[Any] = []
        column = -1
        for cell in row:
            address = cell.get("r")  # Without one, a cell follows its neighbour.
            column = _column(address.rstrip(_DIGITS)) if address else column + 1
            if not len(cell):
                continue
            first = cell[0]
            if first.tag[-1] == "v" and len(cell) == 1:  # Nearly every cell: just a value, <v>.
                value = self._saved(cell, first.text)
            else:
                value = self._text_or_result(cell, number, column)
            if column == len(line):
                line.append(value)
            else:
                line += [None] * (column + 1 - len(line))
                line[column] = value
        return line

    def _text_or_result(self, cell: Element, row: int, column: int) -> Any:
        if len(cell) == 1 and cell[0].tag.endswith("is"):  # Some writers share no text at all.
            return text_of(cell[0])
        space = namespace(cell)
        saved, inline = cell.findtext(f"{space}v"), cell.find(f"{space}is")
        formula = cell.find(f"{space}f")
        if inline is not None:
            return text_of(inline)
        if formula is None:
            return self._saved(cell, saved)
        spills_over = formula.get("ref", "") if formula.get("t") == "array" else ""
        return self._result(cell, saved, Formula(row, column, formula.text or "", spills_over))

    def _result(self, cell: Element, saved: str | None, formula: Formula) -> Any:
        kind = cell.get("t", "n")
        # A formula that gave empty text has an empty result too, but it has the type 'str'.
        if saved is None or (not saved and kind != "str"):
            if formula.spills_over:
                self.unknown.append(formula)
            return NO_RESULT
        if self._book.is_out_of_date:
            return _OUT_OF_DATE
        if kind == "n" and float(saved) == 0:
            self.zeros.append(formula)
        else:
            self.has_results |= saved != "0"
        if kind != "n":
            return self._saved(cell, saved)
        number = float(saved)
        return self._formatted(cell, 0.0 if abs(number) < NOISE else without_noise(number))

    def _saved(self, cell: Element, saved: str | None) -> Any:
        if not saved:
            return None
        match cell.get("t"):
            case "s":
                return self._book.texts[int(saved)]
            case "n" | None:
                return self._formatted(cell, int(saved) if saved.isdigit() else float(saved))
            case "b":
                return saved.strip() in ("1", "true")
            case "e":
                return Unreadable(saved, f"it holds the error {saved[:20]}, not a number")
            case "d":
                return date_cell(saved.replace("T", " ").removesuffix("Z"))
        return unescaped(saved)

    def _formatted(self, cell: Element, number: float) -> Any:
        style = cell.get("s")
        if style in self._book.currencies and len(self.currencies) < _MOST_CURRENCIES_NOTED:
            self.currencies[cell.get("r", "")] = self._book.currencies[style]
        shown_as = self._book.formats.get(style)
        return shown_as(number) if shown_as else number


@cache
def _column(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1
