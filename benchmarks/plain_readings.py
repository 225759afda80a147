"""Fits the swarms' plain readings to the paper's Table 1, and tests them on Tables 3 and 5.

    python -m benchmarks.plain_readings fit        # picks the pair costs and the readings
    python -m benchmarks.plain_readings test       # what is shipped, on other problems
    python -m benchmarks.plain_readings choices    # what each choice does to the ranking

A reading's error is the mean absolute difference between our ratio of its value to DE's and the
published ratio. Who wins plays no part. No figure depends on the machine or its load.
"""

import argparse
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import product
from statistics import fmean
from typing import Any

from benchmarks.reporting import print_table
from ocsg import solve
from ocsg.analysis.paper import choice_views, plan_reproduction
from ocsg.analysis.paper.design import PAIR_COSTS, SWEEPS, SweepPoint, instance_of
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.paper.published import published
from ocsg.analysis.study import run_study
from ocsg.solvers.readings import readings_of
from ocsg.solvers.registry import get_solver

# Each seed picks a problem, and is the seed of the one run on it.
FIRST_ROUND_SEEDS, FIT_SEEDS, TEST_SEEDS = range(101, 104), range(101, 113), range(201, 213)
FINALISTS = 6
LEAST_PUBLISHED_VALUE = 400  # A ratio to less than this is mostly noise.
TARGETS = {"virtual-coalition": 0.10, "continuous-swarm": 0.06}

PAIR_COST_RANGES = [(1, top) for top in range(5, 11)]
_EITHER = (False, True)
CHOICES: dict[str, dict[str, tuple[Any, ...]]] = {
    "virtual-coalition": {
        "draw_on_all": (True,),  # Not open: the paper gives it as the algorithm's weakness.
        "proportional": _EITHER,
        "listed_once": _EITHER,
        "keep_position": _EITHER,
        "fixed_order": _EITHER,
        "inertia": (1.0, 0.8),
    },
    "continuous-swarm": {
        "mend_by_all": _EITHER,
        "strict_best": _EITHER,
        "keep_position": _EITHER,
        "fixed_order": _EITHER,
        "inertia": (0.9, 0.4),
        "patience": (20, 100),
    },
}
Costs = tuple[int, int]


def published_value(case: SweepPoint, solver: str) -> float:
    return published(SWEEPS[case.sweep].value_table, case, solver)[0]


def cases_of(sweeps: Sequence[str], *, quick: bool = False) -> list[SweepPoint]:
    cases = plan_reproduction(sweeps, quick=quick).cases
    return [case for case in cases if published_value(case, "de") > LEAST_PUBLISHED_VALUE]


@cache
def value(case: SweepPoint, costs: Costs, seed: int, solver: str, **settings: Any) -> float:
    return solve(instance_of(case, seed, costs), solver, seed, **settings).value


def ratio(case: SweepPoint, costs: Costs, seeds: range, solver: str, **settings: Any) -> float:
    ours = sum(value(case, costs, seed, solver, **settings) for seed in seeds)
    return ours / sum(value(case, costs, seed, "de") for seed in seeds)


def published_ratio(case: SweepPoint, solver: str) -> float:
    return published_value(case, solver) / published_value(case, "de")


def error(
    cases: Iterable[SweepPoint], costs: Costs, seeds: range, solver: str, **settings: Any
) -> float:
    return fmean(
        abs(ratio(case, costs, seeds, solver, **settings) - published_ratio(case, solver))
        for case in cases
    )


def fit_pair_costs() -> Costs:
    """The range under which DE's own values come closest to its published ones."""
    errors = {
        costs: fmean(
            abs(
                fmean(value(case, costs, seed, "de") for seed in FIT_SEEDS)
                / published_value(case, "de")
                - 1
            )
            for case in cases_of(["agents"])
        )
        for costs in PAIR_COST_RANGES
    }
    rows = [(f"{low} to {high}", f"{off:.1%}") for (low, high), off in errors.items()]
    print_table(["Pair costs", "DE is off Table 1 by"], rows)
    return min(errors, key=errors.__getitem__)


def fit_reading(solver: str, costs: Costs) -> Mapping[str, Any]:
    """Every combination on half of Table 1 and a few problems, then the best few on all."""
    tuned, options = get_solver(solver).settings(), CHOICES[solver]
    readings = [
        {name: x for name, x in zip(options, values, strict=True) if x != getattr(tuned, name)}
        for values in product(*options.values())
    ]
    some, every = cases_of(["agents"], quick=True), cases_of(["agents"])
    readings.sort(key=lambda reading: error(some, costs, FIRST_ROUND_SEEDS, solver, **reading))
    finalists = [(error(every, costs, FIT_SEEDS, solver, **r), r) for r in readings[:FINALISTS]]
    finalists.sort(key=lambda finalist: finalist[0])
    rows = [(reading, f"{off:.3f}") for off, reading in finalists]
    print_table([f"`{solver}`: the best of {len(readings)} readings", "Error on Table 1"], rows)
    return finalists[0][1]


def fit() -> None:
    costs = fit_pair_costs()
    same = {"pair costs": costs == PAIR_COSTS}
    for solver in CHOICES:
        same[solver] = fit_reading(solver, costs) == readings_of(get_solver(solver)).PLAIN
    print_table(["Fitted", "Is what is shipped"], same.items())


def test() -> None:
    cases, rows = cases_of(list(SWEEPS)), []
    tables = [[case for case in cases if case.sweep == sweep] for sweep in SWEEPS]
    parts = [*tables, tables[1] + tables[2], cases]
    for solver, plain in product(TARGETS, (True, False)):
        how = PAIR_COSTS, TEST_SEEDS, solver
        errors = (f"{error(part, *how, plain=plain):.3f}" for part in parts)
        ahead = sum(ratio(case, *how, plain=plain) < 1 for case in cases)
        name = f"`{solver}`, {'plain' if plain else 'tuned'}"
        rows.append([name, *errors, TARGETS[solver] if plain else "", f"{ahead} of {len(cases)}"])
    headings = ["Table 1", "Table 3", "Table 5", "3 and 5", "All", "Target", "DE is ahead in"]
    print_table(["Reading", *headings], rows)

    def beside(case: SweepPoint, solver: str) -> str:
        ours = ratio(case, PAIR_COSTS, TEST_SEEDS, solver, plain=True)
        return f"{ours:.2f} ({published_ratio(case, solver):.2f})"

    print_table(
        ["Sweep", "Size", "Supply", *(f"`{solver}`, plain (paper)" for solver in TARGETS)],
        ([*case, *(beside(case, solver) for solver in TARGETS)] for case in cases),
    )


def choices() -> None:
    """What the Paper page shows after the quick preset and a click."""
    follow_up = run_study(FollowUp.of(run_study(plan_reproduction(list(SWEEPS), quick=True))))
    for solver, effects in follow_up.effects.items():
        print(f"`{solver}`. {choice_views.lesson(effects)}\n")
        print_table(choice_views.HEADINGS, map(choice_views.row_of, effects))
    pairs = zip(follow_up.first.findings, follow_up.second.findings, strict=True)
    print_table(
        ["Claim", "Plain", "Tuned"],
        (
            [plain.claim.text, *(f"{f.outcome}: {f.evidence}" for f in (plain, tuned))]
            for plain, tuned in pairs
            if plain.claim.measure == "value"
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    steps = {"fit": fit, "test": test, "choices": choices}
    parser.add_argument("step", choices=list(steps))
    steps[parser.parse_args().step]()


if __name__ == "__main__":
    main()
