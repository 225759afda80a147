"""A reproduction's figures by problem and algorithm, and the cells of the paper's tables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ocsg.analysis.paper.design import ALGORITHMS, SWEEPS, SweepPoint
from ocsg.analysis.paper.published import published
from ocsg.analysis.statistics import Sample, deviation, interval, mean, rank_sum

Measure = Literal["value", "repair_seconds"]
MEASURES: tuple[Measure, ...] = ("value", "repair_seconds")
Samples = Mapping[
    tuple[SweepPoint, str, Measure], Sample
]  # Every planned key, with or without runs.

_PAIRS = math.comb(len(ALGORITHMS), 2)


def direction(first: Sample, second: Sample) -> int:
    """1 if the first is clearly higher, -1 if clearly lower, else 0: the paper's own test."""
    return rank_sum(first, second, _PAIRS).direction if first and second else 0


def table_number(sweep: str, measure: Measure) -> int:
    return SWEEPS[sweep].value_table + MEASURES.index(measure)


@dataclass(frozen=True)
class Cell:
    case: SweepPoint
    solver: str
    runs: int
    mean: float  # NaN without runs.
    spread: float  # The standard deviation of values, or the 95% interval of times.
    clearly_best: bool  # Higher in value, or quicker, than each of the other two.
    published_mean: float
    published_spread: float | None


def cells_of(samples: Samples, sweep: str, measure: Measure) -> list[Cell]:
    """Row by row, as in the paper."""
    better, spread = (1, deviation) if measure == "value" else (-1, interval)
    return [
        Cell(
            case,
            solver,
            len(sample),
            mean(sample),
            spread(sample),
            all(
                direction(sample, samples[case, rival, measure]) == better
                for rival in ALGORITHMS
                if rival != solver
            ),
            *published(table_number(sweep, measure), case, solver),
        )
        for (case, solver, measured), sample in samples.items()
        if case.sweep == sweep and measured == measure
    ]
