"""A folder's `references.csv`: the best known value of each problem, and perhaps a bound."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.tables import table_of
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.reading import load_files
from ocsg.files.tables.csv_grid import csv_grid
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.text.decoding import decode_all
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.numerals import NumberReader, is_blank
from ocsg.model.aim import aim_of
from ocsg.model.errors import InputError
from ocsg.model.phrases import number
from ocsg.solvers.bounds import cheap_bound

REFERENCES = "references.csv"
_ROUNDING = 1e-6  # How far a value that was written with few digits may be off, as a share.
_LARGEST = 1e40  # No problem within the limits is worth more.


class Reference(NamedTuple):
    best_known: float | None = None
    bound: float | None = None


def read_references(path: Path, diagnostics: Diagnostics) -> dict[str, Reference]:
    """By the problem's name. Further columns are passed over."""
    (text,) = decode_all(load_files([path]), diagnostics)
    grid = csv_grid(REFERENCES, text, diagnostics)
    columns, rows = _table(grid)
    figures = [columns[heading] for heading in Reference._fields if heading in columns]
    numbers = NumberReader(
        diagnostics, grid.usual_mark, lambda: (r.cells.get(c) for r in rows for c in figures)
    )

    def figure(row: Row, column: int) -> float | None:
        if is_blank(cell := row.cells.get(column)):
            return None
        value = numbers.read(cell, grid.place(row, column))
        if value is not None and abs(value) > _LARGEST:
            diagnostics.error(f"{grid.place(row, column)}: {shown(cell)} is too large.")
        return value

    references: dict[str, Reference] = {}
    for row in rows:
        place, name = f"{REFERENCES}, line {row.number}", row.text(columns["name"])
        if max(row.cells) > max(columns.values()):  # As when a number has an unquoted comma.
            diagnostics.error(f"{place} has more cells than there are headings.")
        elif name in references:
            diagnostics.error(f"{place}: {shown(name)} is listed twice.")
        elif name:
            references[name] = Reference(*(figure(row, column) for column in figures))
    return references


def references_to_csv(problems: Sequence[BenchmarkProblem]) -> bytes:
    rows = [(problem.name, problem.best_known, problem.bound) for problem in problems]
    return table_to_csv(table_of("name best_known bound", rows))


def check_reference(problem: BenchmarkProblem, diagnostics: Diagnostics) -> None:
    """A value that no plan can have belongs to another problem, or has the wrong sign."""
    if problem.best_known is None:
        return
    bound = min(cheap_bound(problem.instance), math.inf if problem.bound is None else problem.bound)
    if signed_gap(problem.best_known, bound) < -_ROUNDING:
        hint = " A total cost is written below 0." * (aim_of(problem.instance).sign < 0)
        diagnostics.error(
            f"{REFERENCES}: the best known value of {problem.name}, {number(problem.best_known)}, "
            f"is above the bound of {number(bound)}.{hint}"
        )


def _table(grid: Grid) -> tuple[dict[str, int], list[Row]]:
    """Each heading's column, and the rows below. Titles may stand above the headings."""
    for place, row in enumerate(grid.rows):
        columns = {_heading(row.text(column)): column for column in row.cells}
        if {"name", "best_known"} <= columns.keys():
            if len(columns) < len(row.cells):
                raise InputError(f"{REFERENCES}, line {row.number} has a heading twice.")
            return columns, grid.rows[place + 1 :]
    raise InputError(f"{REFERENCES} needs the columns name and best_known.")


def _heading(text: str) -> str:
    return "_".join(text.lower().replace("-", " ").split())
