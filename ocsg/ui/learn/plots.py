"""Small charts in a projector's type size, which step with the slides and need no server."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Floats
from ocsg.model.money import Money
from ocsg.model.phrases import number
from ocsg.ui.learn.drawings import svg, text
from ocsg.ui.learn.nodes import Node, el

_WIDTH, _HEIGHT = 330, 240
_LEFT, _RIGHT, _TOP, _BOTTOM = 48, 12, 10, 42


class Line(NamedTuple):
    label: str
    values: Floats  # One per generation.
    style: str  # A class of deck.css, which sets width and dashes as well as colour.


class Bar(NamedTuple):
    label: str
    value: float
    colour: str
    note: str = ""


def line_chart(
    title: str,
    lines: Sequence[Line],
    upto: int,
    colour: str,
    write: Callable[[float], str],
    *,
    from_zero: bool,
) -> Node:
    """Drawn as far as generation `upto`, on axes that fit the whole run and so stand still."""
    last = len(lines[0].values) - 1
    everything = np.concatenate([line.values for line in lines])
    ticks = _ticks(0 if from_zero else everything.min(), everything.max())
    left = max(_LEFT, 12 + 8 * max(len(number(tick)) for tick in ticks))
    xs = np.linspace(left, _WIDTH - _RIGHT, last + 1)

    def y_of(value: float) -> float:
        return float(np.interp(value, ticks[[0, -1]], (_HEIGHT - _BOTTOM, _TOP)))

    parts = [text((xs[0] + xs[-1]) / 2, _HEIGHT - 11, "Generation", "middle")]
    parts += [text(xs[at], _HEIGHT - 28, str(at), "middle") for at in range(0, last + 1, 10)]
    for tick in ticks:
        parts.append(el("path.rule", d=f"M{left} {y_of(tick):.1f}H{_WIDTH - _RIGHT}"))
        parts.append(text(left - 8, y_of(tick), number(tick), "end"))
    for line in reversed(lines):
        end = last if line.style == "goal" else upto
        points = [f"{xs[at]:.1f} {y_of(line.values[at]):.1f}" for at in range(end + 1)]
        parts.append(el(f"path.line.{line.style}", d=f"M{'L'.join(points)}"))
    parts.append(el("circle.now", cx=round(xs[upto], 1), cy=y_of(lines[0].values[upto]), r=5))
    legend = [
        el(
            "li",
            svg(36, 10, "", el(f"path.line.{line.style}", d="M2 5H34")),
            el("span", line.label),
            el("b", write(line.values[upto])),
        )
        for line in lines
    ]
    drawing = svg(_WIDTH, _HEIGHT, title, parts)
    return el("div.plot", el("h3", title), drawing, el("ul", legend), style=f"--solver:{colour}")


def _ticks(low: float, high: float) -> Floats:
    """Up to six round numbers that span the range."""
    span = high - low if high - low > 1e-9 * abs(high) else max(abs(high), 1.0)
    power = 10.0 ** math.floor(math.log10(span / 4))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= span / 4)
    first = math.floor(low / step)
    return step * np.arange(first, max(math.ceil(high / step), first + 1) + 1, dtype=np.float64)


def bar_chart(bars: Sequence[Bar], money: Money) -> Node:
    """Bars from zero, each with its name and value."""
    values = [bar.value for bar in bars]
    top, money = max(values), money.fitting(*values)
    rows = [
        (
            el("span", bar.label),
            el(
                "div.track",
                el(
                    "div.bar",
                    style=f"width:{100 * bar.value / (top or 1):.1f}%;background:{bar.colour}",
                ),
            ),
            el("b", money(bar.value)),
            el("span.hint", bar.note),
        )
        for bar in bars
    ]
    return el("div.bars", rows)
