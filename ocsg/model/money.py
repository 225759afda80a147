"""Money as it is written: with its currency, and one number of decimals in a sentence or table."""

import math
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

_CENTS = 2
_MOST_DECIMALS = 12
# The rounding of floats may account for this share of a sum, or for this much of a difference.
_NOISE_SHARE, _LEAST_NOISE = 1e-13, 1e-8
_LARGEST_IN_FULL = 1e18


@dataclass(frozen=True)
class Money:
    """`instance.money` writes a problem's rewards, costs and values alike:

        money = instance.money
        f"It pays {money(528.35)} and costs {money(64)}"  # It pays €528.35 and costs €64.00

    Means and other figures that may be finer than the problem's own go through `fitting` first.
    The currency is a user's text, so what comes out must be escaped like a name.
    """

    currency: str = ""
    decimals: int = 0

    @property
    def has_symbol(self) -> bool:
        return len(self.currency) == 1 and unicodedata.category(self.currency) == "Sc"

    def fitting(self, *figures: float | None) -> "Money":
        """With enough decimals for all the figures of one sentence or table."""
        known = [figure for figure in figures if figure is not None]
        return replace(self, decimals=max(self.decimals, _decimals_to_show(known)))

    def __call__(self, value: float) -> str:
        """'-€5.50' with a currency's symbol, '-5.50 EUR' with any other name."""
        digits = self.bare(value)
        if self.has_symbol:
            return "-" * digits.startswith("-") + self.currency + digits.removeprefix("-")
        return f"{digits} {self.currency}".rstrip()

    def signed(self, change: float) -> str:
        """'+€5.50' or '−€5.50'; nought has no sign."""
        size = self(abs(change))
        return size if size == self(0) else ("+" if change > 0 else "−") + size

    def bare(self, value: float) -> str:
        """Without the currency, for a cell under a `heading`."""
        if not math.isfinite(value) or abs(value) >= _LARGEST_IN_FULL:
            return f"{value:g}"
        # Rather an odd number of decimals than 0.4 written as 0.
        decimals = self.fitting(value).decimals
        return f"{round(float(value), decimals) + 0:,.{decimals}f}"

    def heading(self, label: str) -> str:
        """'Reward (EUR)', for a column or an axis."""
        return f"{label} ({self.currency})" if self.currency else label


def decimals_at_scale(typical: float) -> int:
    """Two; or, where money is counted in fractions such as millions, enough for four digits."""
    return min(_MOST_DECIMALS, 3 - math.floor(math.log10(typical))) if 0 < typical < 1 else _CENTS


def _decimals_to_show(figures: Iterable[float]) -> int:
    """None if all are whole, else two; more only where a figure would look like nothing."""
    sizes = [abs(float(figure)) for figure in figures if math.isfinite(figure)]
    noise = max(_NOISE_SHARE * max(sizes, default=0), _LEAST_NOISE)
    broken = [size for size in sizes if abs(size - round(size)) > noise]
    if not broken:
        return 0
    smallest = min(broken)
    if smallest >= 10**-_CENTS - noise:
        return _CENTS
    return min(_MOST_DECIMALS, len(f"{float(f'{smallest:.2g}'):.15f}".rstrip("0")) - len("0."))
