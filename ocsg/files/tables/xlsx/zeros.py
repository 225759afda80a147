"""Tells a formula whose result is 0 from one that was never calculated.

Some libraries save 0 for every formula, and ask the spreadsheet to calculate on opening.
LibreOffice may then keep the zeros and drop the request, so plain formulas are worked out here.
"""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

from openpyxl.utils import range_boundaries

from ocsg.files.tables.xlsx.sheet import Formula
from ocsg.files.text.numerals import FormattedPercentage, readings

Cells = dict[int, dict[int, Any]]  # By row from 1, then by column from 0.

_MOST_WORKED_OUT, _MOST_CELLS_READ = 5_000, 500_000
_LONGEST_FORMULA = 400
_CLEARLY_NOT_ZERO = 1e-6  # A spreadsheet shows a difference of nearly equal numbers as 0.
_CELL = r"\$?[A-Z]{1,3}\$?[0-9]{1,7}"
_REFERENCE = re.compile(rf"(?<![\w.])(?:(\w+|'[^']+')!)?({_CELL}(?::{_CELL})?)(?![\w(])")
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[[list[float]], float]] = {"SUM": sum, "MIN": min, "MAX": max}


def unconfirmed_zeros(
    sheets: dict[str, Cells], zeros: dict[str, list[Formula]]
) -> tuple[list[tuple[str, Formula]], bool]:
    """Those that cannot be shown to be right, and whether any of them is certainly wrong."""
    any_is_wrong = False
    listed = [(title, formula) for title, formulas in zeros.items() for formula in formulas]
    calculator = _Calculator(sheets, {(title, f.row, f.column) for title, f in listed})
    for title, formula in listed[:_MOST_WORKED_OUT]:
        result = calculator.result(title, formula.text)
        if result is not None and abs(result) > _CLEARLY_NOT_ZERO:
            any_is_wrong = True
        elif result is not None:
            calculator.unconfirmed.discard((title, formula.row, formula.column))
    left = [(title, f) for title, f in listed if (title, f.row, f.column) in calculator.unconfirmed]
    return left, any_is_wrong


class _Calculator:
    """Knows arithmetic and a few functions, on cells that hold a trusted number or nothing."""

    def __init__(self, sheets: dict[str, Cells], unconfirmed: set[tuple[str, int, int]]) -> None:
        self._sheets, self.unconfirmed = sheets, unconfirmed
        self._cells_read = 0

    def result(self, title: str, formula: str) -> float | None:
        """None for a formula that is beyond it."""
        if len(formula) > _LONGEST_FORMULA:
            return None
        try:
            with_numbers = _REFERENCE.sub(lambda found: self._numbers(title, found), formula)
            return _value(ast.parse(with_numbers.strip(), mode="eval").body)
        except (ArithmeticError, LookupError, SyntaxError, TypeError, ValueError):
            return None

    def _numbers(self, title: str, reference: re.Match[str]) -> str:
        """The filled cells of a range as a list, such as '[2.0, 3.5]'."""
        title = (reference[1] or "").strip("'") or title
        left, top, right, bottom = range_boundaries(reference[2])
        self._cells_read += abs((right - left + 1) * (bottom - top + 1))
        if self._cells_read > _MOST_CELLS_READ:
            raise ValueError
        numbers = []
        for row in range(top, bottom + 1):
            for column in range(left - 1, right):
                cell = self._sheets[title].get(row, {}).get(column)
                if isinstance(cell, FormattedPercentage):
                    cell = readings(cell)["."]
                if (title, row, column) in self.unconfirmed or isinstance(cell, str | bool):
                    raise ValueError
                if cell is not None:
                    numbers.append(float(cell))
        return str(numbers)


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.List([]):
            return 0.0
        case ast.List([cell]):
            return _value(cell)
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_value(operand))
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name(name), arguments):
            items = [i for a in arguments for i in (a.elts if isinstance(a, ast.List) else [a])]
            return _FUNCTIONS[name]([_value(item) for item in items])
    raise ValueError
