"""How good the search is: against reference values, and at scale.

The folder holds instances as JSON, and `references.csv` with the columns name and best_known.
A column plain_highs_30s, if there is one, gives values that no seed should fall below.
"""

import argparse
import csv
import math
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import mean

import ocsg
from benchmarks.reporting import print_table
from benchmarks.side_process import peak_megabytes
from ocsg.solvers.registry import get_solver


def references(folder: Path, pace: float, seeds: int) -> None:
    rows, gaps = [], []
    with (folder / "references.csv").open(encoding="utf-8") as table:
        known = {row["name"]: row for row in csv.DictReader(table)}
    behind_highs = 0
    for name, row in known.items():
        reference, highs = float(row["best_known"]), float(row.get("plain_highs_30s") or "-inf")
        instance, large = ocsg.read(folder / f"{name}.json"), name.startswith("large-")
        seconds = 10 if large else 2
        values = [
            ocsg.solve(instance, "search", seed, seconds * pace).value
            for seed in range(1, seeds + 1)
        ]
        own_gaps = [round((reference - value) / abs(reference), 12) + 0 for value in values]
        behind_highs += sum(value < highs - 1e-6 for value in values)
        gaps += [] if large else own_gaps
        others = [value_of(instance, solver) for solver in ("de", "greedy")]
        figures = [
            f"{value:.10g}" for value in (reference, *others, round(mean(values), 5), min(values))
        ]
        rows.append([name, f"{seconds * pace:g}", *figures, f"{mean(own_gaps):.3%}"])
    headings = ["Instance", "Seconds", "Reference", "de", "greedy", "search", "Worst seed", "Gap"]
    print_table(headings, rows)
    losses = [max(gap, 0) for gap in gaps]
    print(f"Without large-*: mean gap {mean(losses):.3%}, worst {max(losses):.3%}.")
    print("Beating a reference counts as a gap of 0.")
    print(f"Runs below plain_highs_30s: {behind_highs}.\n")


def value_of(instance: ocsg.Instance, solver: str) -> float:
    try:
        return ocsg.solve(instance, solver).value
    except ocsg.NoPlanError:
        return math.nan


def at_scale(solver: str, supply: float, reward: tuple[int, int]) -> list[str]:
    """Runs in a process of its own, so that the peak memory is this run's."""
    instance = ocsg.generate(1_000, 200, 10, supply, reward=reward)
    get_solver(solver).prepare()
    began = time.perf_counter()
    solution = ocsg.solve(instance, solver)
    seconds = time.perf_counter() - began
    case = f"supply {supply:g}, rewards {reward[0]} to {reward[1]}"
    served = str(solution.score.served.sum())
    return [
        case,
        solver,
        f"{solution.value:g}",
        served,
        f"{seconds:.2f}",
        f"{peak_megabytes():.0f}",
    ]


def with_every_rule(supply: float, least_cost: bool, decimals: int) -> list[str]:
    """Also in a process of its own."""
    instance = ocsg.generate(
        300, 60, 5, supply, add="all", least_cost=least_cost, decimals=decimals
    )
    case = [f"{supply:g}", "least cost" if least_cost else "rewards", str(decimals)]
    try:
        solution = ocsg.solve(instance, "search", time_limit=10)
    except ocsg.NoPlanError:
        return [*case, "none found", "", "", f"{peak_megabytes():.0f}"]
    first = solution.history_table().dropna(subset="best").iloc[0]
    values = (f"{value:.0f}" for value in (first["best"], solution.value))
    return [*case, f"{first['seconds']:.2f} s", *values, f"{peak_megabytes():.0f}"]


def scale() -> None:
    cases = [(1.2, (350, 420)), (1.0, (700, 900)), (0.7, (700, 900))]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        print_table(
            ["1,000 x 200 x 10", "Solver", "Value", "Tasks served", "Seconds", "Peak MB"],
            (
                pool.submit(at_scale, solver, *case).result()
                for case in cases
                for solver in ("greedy", "search")
            ),
        )


def rules() -> None:
    cases = [(0.8, False, 2), (1.2, False, 2), (1.01, True, 2), (1, True, 0), (1, True, 2)]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        print_table(
            ["Supply", "Aim", "Decimals", "First plan", "Its value", "Value at 10 s", "Peak MB"],
            (pool.submit(with_every_rule, *case).result() for case in cases),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="needed for `references`")
    parser.add_argument("--only", choices=["references", "scale", "rules"])
    parser.add_argument("--seeds", type=int, default=3, help="runs per reference")
    parser.add_argument("--pace", type=float, default=1, help="a factor on the folder's limits")
    options = parser.parse_args()
    # First, since a new process inherits the peak memory of this one.
    if options.only in (None, "scale"):
        scale()
    if options.only in (None, "rules"):
        rules()
    if options.folder and options.only in (None, "references"):
        references(options.folder, options.pace, options.seeds)


if __name__ == "__main__":
    main()
