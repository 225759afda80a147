"""What headings say about the scale of the numbers below them."""

import re
from collections.abc import Callable

import numpy as np

from ocsg.files.tables.building.rows import row_of_units
from ocsg.files.tables.guessing.vocabulary import spoken, unit_in
from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.pair_kinds import labels_above
from ocsg.files.tables.roles import Role
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Floats

_PERCENT = re.compile(r"[%％]|percent|\bpct\b|百分", re.IGNORECASE)
_MOST_AS_A_SHARE = 2  # Under a percent sign, 0.8 is a share already, and 80 is not.
_SIGN = r"(?:[$€£¥]|EUR|USD|GBP|CHF)"
_SCALES = {
    "cents": r"\b(cents?|pence)\b",
    "thousands": rf"\bk ?{_SIGN}|{_SIGN} ?k\b|\(k\)|\b000s?\b|thousand|千元",
    "ten thousands": "万",
    "millions": rf"\bm ?{_SIGN}|{_SIGN} ?mn?\b|million",
}
_CURRENCIES = {
    "dollars": r"\$|\bUSD\b",
    "euros": r"€|\bEUR\b",
    "pounds": r"£|\bGBP\b",
    "yuan": r"元|\bCNY\b|\bRMB\b",
    **{code: rf"\b{code}\b" for code in ("JPY", "CHF", "INR", "CAD", "AUD", "SEK", "PLN", "BRL")},
}
_LENGTHS = {"miles": r"\bmiles?\b|英里", "kilometres": r"\bkm\b|kilomet|公里"}
_PER_BATCH = re.compile(
    r"(?:per |每)(\d\d+|dozen|truck|lorry|load|van|wagon|container|batch|shipment|delivery|车)"
)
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


def check_units(layout: Layout, diagnostics: Diagnostics) -> None:
    """Numbers are added and compared as they stand, whatever their headings say."""
    money = money_headings(layout)
    lengths = _headings(layout, Role.DISTANCE, Role.DISTANCE_PRICE)
    lengths += [layout.distance_price.label] if layout.distance_price else []
    _compare(money, lambda heading: scale_in(heading) or "plain sums", diagnostics)
    _compare(money, lambda heading: _unit(heading, _CURRENCIES), diagnostics)
    _compare(lengths, lambda heading: _unit(heading, _LENGTHS), diagnostics)
    for resource in layout.tasks.resources:
        both = _headings(layout, Role.RESOURCE, resource=resource)
        _compare(both, lambda heading: scale_in(heading) or "ones", diagnostics)
        _compare(both, unit_in, diagnostics)
    counted_in = " ".join(_headings(layout, Role.RESOURCE, Role.AMOUNT)).lower()
    for heading in _headings(layout, Role.UNIT_COST, Role.DELIVERY):
        if (batch := _PER_BATCH.search(spoken(heading))) and batch[1] not in counted_in:
            diagnostics.warn(f"{shown(heading)} seems to be for a batch, but was read per unit.")


def scale_in(heading: str) -> str:
    """Such as 'thousands'; empty if it names none."""
    return _unit(heading, _SCALES)


def money_headings(layout: Layout) -> list[str]:
    return _headings(layout, *_MONEY)


def heading_in_full(own: Columns, column: int) -> str:
    """With what a row of units has below it, or the currency that its cells show. Our template's
    headings are only names."""
    heading = "" if own.meanings[column].is_as_written else own.heading(column)
    below = row.text(column).strip("()[]") if (row := row_of_units(own)) else ""
    if own.meanings[column].role in _MONEY and not (below or _unit(heading, _CURRENCIES)):
        below = "" if "(" in heading else own.table.currency(column)
    return f"{heading} ({below})".lstrip() if below else heading


def _headings(layout: Layout, *roles: Role, resource: str = "") -> list[str]:
    """With the names of matrices."""
    matrices = [s for s in layout.sources if s.holds in roles and not s.resource]
    return [" ".join(filter(None, labels_above(source.grid))) for source in matrices] + [
        heading
        for source in layout.sources
        for own in source.shown_lists
        for column in own.having(*roles)
        if resource in ("", own.meanings[column].resource)
        and (heading := heading_in_full(own, column))
    ]


def _compare(headings: list[str], unit_of: Callable[[str], str], diagnostics: Diagnostics) -> None:
    found = {unit: heading for heading in headings if (unit := unit_of(heading))}
    if len(found) > 1:
        (one, first), (other, second), *_ = found.items()
        diagnostics.warn(
            f"{shown(first)} seems to be in {one} and {shown(second)} in {other}. "
            "Nothing was converted."
        )


def _unit(heading: str, units: dict[str, str]) -> str:
    return next((unit for unit, signs in units.items() if re.search(signs, heading, re.I)), "")
