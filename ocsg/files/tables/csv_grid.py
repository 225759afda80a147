"""From the text of a CSV file to its cells, whichever separator it uses."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ocsg.files.tables.grid import Grid, filled_rows, oversized
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.numerals import is_number
from ocsg.model.errors import InputError

# The comma is last because it is also found inside the numbers of the other kinds.
_SEPARATORS = "\t;|,"
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_SAMPLE_LENGTH, _SAMPLE_ROWS, _SAMPLE_CELLS = 200_000, 60, 20
# A spreadsheet may pad a CSV file with separators up to the size of a whole sheet.
_SHEET_ROWS, _SHEET_COLUMNS = 2**20, 2**14
_END = "\0end\0"


def csv_grid(name: str, text: str, diagnostics: Diagnostics) -> Grid:
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_LENGTH])
    if text.count("\n") > _SHEET_ROWS:
        raise oversized(name, f"more than {_SHEET_ROWS:,} lines")
    rows, excess = filled_rows(_records(name, text, separator))
    grid = Grid(name, name, rows, False, "." if separator == "," else None, excess)
    grid.check_size(is_list_of_pairs=True)
    last_line = text[text.rfind("\n") + 1 :]
    expected = min((max(row.cells) for row in rows[-3:-1]), default=0)
    if last_line.strip(separator + " ") and 0 < last_line.count(separator) < expected:
        diagnostics.warn(
            f"{name}, line {rows[-1].number} is shorter than the others. Is it cut off?"
        )
    return grid


def _separator(sample: str) -> str:
    """The first that sets numbers apart in most of the rows where any does."""
    with_numbers, split = dict.fromkeys(_SEPARATORS, 0), dict.fromkeys(_SEPARATORS, 0)
    for separator in _SEPARATORS:
        reader = csv.reader(sample.splitlines(), delimiter=separator, skipinitialspace=True)
        with suppress(csv.Error):
            for record in islice((r for r in reader if len(r) > 1), _SAMPLE_ROWS):
                split[separator] += 1
                with_numbers[separator] += any(map(is_number, record[:_SAMPLE_CELLS]))
    counts = with_numbers if any(with_numbers.values()) else split
    return next((s for s in _SEPARATORS if counts[s] > max(counts.values()) / 2), ",")


def _records(name: str, text: str, separator: str) -> Iterator[list[str]]:
    def lines() -> Iterator[str]:
        held = 0  # Separators in the record so far, which a quoted line break prolongs.
        for line in _LINE.finditer(text):
            held = text.count(separator, *line.span()) + (held if reader.line_num > done else 0)
            if held > _SHEET_COLUMNS:
                raise oversized(name, f"more than {_SHEET_COLUMNS:,} columns")
            yield line[0]
        yield _END

    # An unclosed quote swallows the rest of the file, the end marker included.
    done = 0
    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        for record in reader:
            if record == [_END]:
                return
            if record and record[-1].endswith(_END):
                break
            done = reader.line_num
            yield record
    raise InputError(
        f"{name}, line {done + 1}: a quote is opened and never closed, or a cell is far too long."
    )
