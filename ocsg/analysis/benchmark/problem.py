"""A problem of a benchmark, and how far a value is from the best known for it."""

import math
from dataclasses import dataclass

from ocsg.analysis.statistics import rounded_for_ties
from ocsg.model.aim import gap_between
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class BenchmarkProblem:
    name: str
    instance: Instance
    best_known: float | None = None
    bound: float | None = None


def signed_gap(value: float, reference: float) -> float:
    """As `gap_between`, but below 0 for a value that beats the reference. NaN without either."""
    if not (math.isfinite(value) and math.isfinite(reference)):
        return math.nan
    value, reference = rounded_for_ties(value), rounded_for_ties(reference)
    return gap_between(value, reference) - gap_between(reference, value)
