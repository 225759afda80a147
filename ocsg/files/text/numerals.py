"""Numbers as people write them: '1,234.5', '1.234,5', '€ 12', '１２', '80%'."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.model.amounts import DECIMALS, has_more_decimals, rounded

Mark = Literal[".", ","]

NOISE = 1e-9  # A result nearer to 0 than this is taken for 0.

_LONGEST_NUMERAL = 64
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−’\xa0\u2009\u202f\u3000﹪", "-'    %"
)
_CURRENCY = re.compile(r"(?:US|R)?\$|[€£¥￥₹₩₽元]|USD|EUR|GBP|CHF|CNY|RMB|JPY|INR", re.IGNORECASE)
_PRICE = re.compile(rf"(-?)(?:{_CURRENCY.pattern}) ?(.+)|(.+?) ?(?:{_CURRENCY.pattern})", re.I)
_NUMERALS: dict[Any, re.Pattern[str]] = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+{lakhs})(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )
    for mark, group, lakhs in ((".", ",", r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"), (",", ".", ""))
}
_PLAIN = re.compile(r"[0-9]{1,30}(?:[.,](?:[0-9]{1,2}|[0-9]{4,30}))?|0[.,][0-9]{3}")
# An accountant's zero is a dash.
_BLANKS = frozenset(("", "-", "–", "—"))


class FormattedPercentage(str):
    """A workbook's number that is shown as '80%'. Its decimal mark was typed by nobody."""

    @classmethod
    def of(cls, share: float) -> "FormattedPercentage":
        digits = np.format_float_positional(without_noise(100.0 * share), trim="-")
        return cls(f"{unambiguous(digits)}%")


def unambiguous(digits: str) -> str:
    """'1.125' could be read as 1125, and '1.1250' cannot."""
    return f"{digits}0" if digits[-4:-3] == "." else digits


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and _bare(value) in _BLANKS)


def is_number(value: Any) -> bool:
    return bool(readings(value)) if isinstance(value, str) else type(value) in (int, float)


def plain_number(value: Any) -> float | None:
    """A quick way through a million cells: None for all but a number that raises no question."""
    if type(value) is str:
        return float(value.replace(",", ".")) if _PLAIN.fullmatch(value) else None
    return value if type(value) in (int, float) and abs(value) < 1e308 else None


def readings(text: str) -> dict[Mark, float]:
    """What the text means under each decimal mark that it fits."""
    bare = _bare(text)
    if len(bare) > _LONGEST_NUMERAL:
        return {}
    if bare.endswith("%"):
        return {} if _CURRENCY.search(text) else _shares(bare[:-1].rstrip())
    return _numeral_readings(bare)


def is_percentage(value: Any) -> bool:
    return isinstance(value, str) and _bare(value).endswith("%") and is_number(value)


def currency_of(price: Any) -> str:
    """'€' for the text '12,50 €'; nothing for any other cell."""
    sign = _CURRENCY.search(price) if isinstance(price, str) and is_number(price) else None
    return sign[0].upper() if sign else ""


def is_currency(text: str) -> bool:
    return bool(_CURRENCY.fullmatch(text))


def _numeral_readings(bare: str) -> dict[Mark, float]:
    return {
        mark: float(re.sub(rf"[^0-9eE+\-{mark}]", "", bare).replace(mark, "."))
        for mark, numeral in _NUMERALS.items()
        if numeral.fullmatch(bare)
    }


def _shares(percent: str) -> dict[Mark, float]:
    found = _numeral_readings(percent)
    if len(set(found.values())) > 1:  # '33.333%' is a third: nobody means 33,333%.
        found = {mark: number for mark, number in found.items() if abs(number) < 10_000}
    return {mark: without_noise(number / 100) for mark, number in found.items()}


def without_noise(number: float) -> float:
    """To the 15 digits that a spreadsheet shows: 100 * 1.1 is 110, not 110.00000000000001."""
    return float(f"{number:.15g}")


def written_value(cell: Any, mark: Any) -> float:
    """Under one decimal mark, for a check that reports nothing: 0 if empty, NaN if no number."""
    return 0.0 if is_blank(cell) else readings(str(cell)).get(mark, math.nan)


def _bare(text: str) -> str:
    text = text.translate(_TO_ASCII).strip().removeprefix("'")
    if len(text) <= _LONGEST_NUMERAL and (price := _PRICE.fullmatch(text)):
        return "".join(filter(None, price.groups())).strip()
    return text


class NumberReader:
    """Reads one file's numbers. '1,234' fits both decimal marks, so the file's other numbers
    (`witnesses`) decide, and failing them the mark that is `usual` in its format."""

    def __init__(
        self,
        diagnostics: Diagnostics,
        usual: Mark | None = ".",
        witnesses: Callable[[], Iterable[Any]] = tuple,
        reports_every_doubt: bool = False,
    ) -> None:
        self._reports_every_doubt = reports_every_doubt
        self._diagnostics = diagnostics
        self._usual = usual
        self._witnesses = witnesses
        self._currency = ""

    def read(self, value: Any, place: str, *, amount: bool = False) -> float | None:
        """None, with an error recorded, if it is no number. The model checks its range.

        An `amount` of a resource is rounded to the decimals that the model keeps.
        """
        number = self._as_written(value, place, amount)
        if number is not None and -NOISE < number < 0:  # What floats leave of 0.3 - 0.1 - 0.2.
            return 0.0
        if not amount or number is None or not number > 0 or number == round(number, DECIMALS):
            return number
        if has_more_decimals(np.array(number)):
            message = f"{place}: {number:.15g} was rounded to {DECIMALS} decimals."
            self._diagnostics.warn(message, "rounded")
        return float(rounded(number))

    def _as_written(self, value: Any, place: str, amount: bool) -> float | None:
        if type(value) in (int, float):
            return float(value) if abs(value) < 1e308 or isinstance(value, float) else math.inf
        if not isinstance(value, str) or not (meanings := self._meanings(value, place)):
            self._diagnostics.error(f"{place}: {shown(value)} is not a number.")
            return None
        if not amount and isinstance(value, FormattedPercentage):  # A score, perhaps.
            message = f"{place}: {shown(value)} is a percentage, and was read as {meanings['.']:g}."
            self._diagnostics.warn(message, "percentages")
        elif not amount and is_percentage(value):
            self._diagnostics.error(
                f"{place}: {shown(value)} is a percentage, but a sum of money is needed here."
            )
            return None
        if len(set(meanings.values())) == 1:
            return next(iter(meanings.values()))
        return self._choose(value, meanings, place, amount)

    def _meanings(self, text: str, place: str) -> dict[Mark, float]:
        if (meanings := readings(text)) and (sign := _CURRENCY.search(text)):
            self._currency = self._currency or sign[0]
            if sign[0] != self._currency:
                self._diagnostics.warn(
                    f"{place}: {shown(text)} is in {sign[0]} but an earlier number is in "
                    f"{self._currency}. Nothing was converted.",
                    "currencies",
                )
        return meanings

    @cached_property
    def _marks_in_use(self) -> set[Mark]:
        texts = {text for text in self._witnesses() if type(text) is str}
        return {next(iter(found)) for found in map(readings, texts) if len(found) == 1}

    def _choose(
        self, text: str, meanings: dict[Mark, float], place: str, amount: bool
    ) -> float | None:
        small, large = sorted(meanings.values(), key=abs)
        doubt = f"{place}: {shown(text)} could mean {small:g} or {large:g}"
        # Thousands of units are far more common than an amount with exactly three decimals.
        large_is_likely = amount and not small.is_integer()
        if len(self._marks_in_use) == 1:
            chosen, is_safe = meanings[next(iter(self._marks_in_use))], True
        elif self._usual and not self._marks_in_use:
            chosen = meanings[self._usual]
            is_safe = chosen == small or large_is_likely
        elif large_is_likely:
            chosen, is_safe = large, False
        else:
            self._diagnostics.error(f"{doubt}. Write {small:.4f} or {large:g}.")
            return None
        if self._reports_every_doubt or not is_safe:
            self._diagnostics.warn(f"{doubt}; it was read as {chosen:g}.", "thousands")
        return chosen
