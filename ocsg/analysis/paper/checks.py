"""The kinds of check that the paper's claims are made of.

A check looks at the runs and gives votes: 1 for the claim, -1 against, 0 for neither.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from ocsg.analysis.paper.design import ALGORITHMS, ENVIRONMENTS, SWEEPS, SweepPoint
from ocsg.analysis.paper.samples import Measure, Samples, direction
from ocsg.analysis.statistics import Sample, mean

Check = Callable[[Samples, Measure], Iterator[int]]
_FEWEST_RUNS = 4  # Fewer say too little about a mean.


@dataclass(frozen=True)
class Scope:
    """The problems that a claim is about."""

    sweeps: Collection[str] = tuple(SWEEPS)
    environments: Collection[str] = tuple(ENVIRONMENTS)
    sizes: range = range(100)

    def cases(self, samples: Samples) -> list[SweepPoint]:
        return [
            case
            for case in dict.fromkeys(case for case, _, _ in samples)
            if case.sweep in self.sweeps
            and case.environment in self.environments
            and case.size in self.sizes
        ]

    def ends(self, samples: Samples) -> Iterator[tuple[SweepPoint, SweepPoint]]:
        """The smallest and the largest problem of each sweep in each environment."""
        lines: dict[tuple[str, str], list[SweepPoint]] = {}
        for case in self.cases(samples):
            lines.setdefault((case.sweep, case.environment), []).append(case)
        return ((min(line), max(line)) for line in lines.values())


def exceeds(higher: str, lower: str, scope: Scope) -> Check:
    """On each problem, one algorithm's figure is clearly above another's."""

    def votes(samples: Samples, measure: Measure) -> Iterator[int]:
        for case in scope.cases(samples):
            first, second = samples[case, higher, measure], samples[case, lower, measure]
            # Where nothing earns anything, as in the last row of Table 5, there is no contest.
            if not (first and second) or any(first) or any(second):
                yield direction(first, second)

    return votes


def close(first: str, second: str, factor: float, scope: Scope) -> Check:
    """On each problem, neither algorithm's mean is more than `factor` times the other's."""
    return lambda samples, measure: (
        _within(samples[case, first, measure], samples[case, second, measure], factor)
        for case in scope.cases(samples)
    )


def trend(sign: int, scope: Scope, solvers: Collection[str] = tuple(ALGORITHMS)) -> Check:
    """From the smallest problem to the largest, the figure clearly rises (1) or falls (-1)."""
    return lambda samples, measure: (
        sign * direction(samples[large, solver, measure], samples[small, solver, measure])
        for small, large in scope.ends(samples)
        for solver in solvers
    )


def steady(solver: str, factor: float, scope: Scope) -> Check:
    """Each larger problem's mean is within `factor` of the smallest problem's."""

    def votes(samples: Samples, measure: Measure) -> Iterator[int]:
        line = [samples[case, solver, measure] for case in scope.cases(samples)]
        return (_within(line[0], later, factor) for later in line[1:])

    return votes


def grows_faster(solver: str, rival: str) -> Check:
    """Over each sweep, one algorithm's figure gains clearly more than another's."""

    def votes(samples: Samples, measure: Measure) -> Iterator[int]:
        for small, large in Scope().ends(samples):
            gains = []
            for name in solver, rival:
                before, after = samples[small, name, measure], samples[large, name, measure]
                gains.append([late - early for early, late in zip(before, after, strict=False)])
            yield direction(*gains)

    return votes


def falls_faster_when_tight(sweep: str, first_size: int, size: int) -> Check:
    """At `size`, clearly less of the first size's mean is left with tight than ample supply."""

    def votes(samples: Samples, measure: Measure) -> Iterator[int]:
        def share_left(solver: str, environment: str) -> Sample:
            start = mean(samples[SweepPoint(sweep, first_size, environment), solver, measure])
            later = samples[SweepPoint(sweep, size, environment), solver, measure]
            return [figure / start for figure in later] if start > 0 else []

        needed = {
            SweepPoint(sweep, at, where) for at in (first_size, size) for where in ENVIRONMENTS
        }
        if needed <= set(Scope().cases(samples)):
            for solver in ALGORITHMS:
                yield direction(share_left(solver, "ample"), share_left(solver, "tight"))

    return votes


def _within(first: Sample, second: Sample, factor: float) -> int:
    if min(len(first), len(second)) < _FEWEST_RUNS:
        return 0
    low, high = sorted((mean(first), mean(second)))
    return 1 if high <= low * factor else -1
