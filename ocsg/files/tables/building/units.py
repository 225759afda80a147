"""What headings say about the scale of the numbers below them."""

import re

import numpy as np

from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.roles import Role
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Floats

_PERCENT = re.compile(r"[%％]|percent|\bpct\b|百分", re.IGNORECASE)
_MOST_AS_A_SHARE = 2  # Under a percent sign, 0.8 is a share already, and 80 is not.
_SIGN = r"(?:[$€£¥]|EUR|USD|GBP|CHF)"
_SCALES = {
    "thousands": rf"\bk ?{_SIGN}|{_SIGN} ?k\b|\(k\)|\b000s?\b|thousand|千元",
    "ten thousands": "万",
    "millions": rf"\bm ?{_SIGN}|{_SIGN} ?mn?\b|million",
}
_CURRENCIES = {
    "dollars": r"\$|\bUSD\b",
    "euros": r"€|\bEUR\b",
    "pounds": r"£|\bGBP\b",
    "yuan": r"¥|元|\bCNY\b|\bRMB\b",
}
_MONEY = (
    *(Role.UNIT_COST, Role.FIXED_COST, Role.REWARD, Role.UNIT_REWARD, Role.TASK_COST),
    *(Role.DELIVERY, Role.JOINING, Role.COMMUNICATION, Role.DISTANCE_PRICE),
)


def as_shares(own: Columns, column: int, amounts: Floats, diagnostics: Diagnostics) -> Floats:
    """'Availability (%)' with 80 below it is 0.8 of a post."""
    is_in_percent = _PERCENT.search(own.heading(column)) and not own.meanings[column].is_as_written
    if not is_in_percent or not amounts.max(initial=0) > _MOST_AS_A_SHARE:
        return amounts
    diagnostics.assume(f"{own.table.column_place(column)} is in percent, so 80 was read as 0.8.")
    return np.asarray(rounded(amounts / 100))


def check_money(layout: Layout, diagnostics: Diagnostics) -> None:
    """Costs and rewards are added up as they stand. A template's prices are named after its
    resources, which may be budgets in any unit."""
    headings = [
        own.heading(column)
        for source in layout.sources
        for own in source.shown_lists
        for column in own.having(*_MONEY)
        if not own.meanings[column].is_as_written
    ]
    for units, usual in (_SCALES, "plain sums"), (_CURRENCIES, ""):
        found = {_unit(heading, units) or usual: heading for heading in headings}
        found.pop("", None)
        if len(found) > 1:
            (one, first), (other, second), *_ = found.items()
            diagnostics.warn(
                f"{shown(first)} seems to be in {one} and {shown(second)} in {other}. "
                "Nothing was converted."
            )


def _unit(heading: str, units: dict[str, str]) -> str:
    return next((unit for unit, signs in units.items() if re.search(signs, heading, re.I)), "")
