"""What `exact` proves: known optima, and its gap beside that of a plain MILP with the cut.

The folder holds instances as JSON, and `references.csv` with the columns name and best_known. It
takes those with rules, and those named knapsack-*, small-* or paper-*. Each solver gets one core.
"""

import argparse
import csv
from pathlib import Path

import ocsg
from benchmarks.plain_highs import plain_highs
from benchmarks.reporting import print_table
from ocsg.solvers.bounds import cheap_bound, task_limits


def optimum_row(path: Path, known: float, seconds: float) -> list[str]:
    found = ocsg.solve(ocsg.read(path), "exact", time_limit=seconds)
    return [path.stem, f"{known:g}", f"{found.value:g}", found.guarantee, f"{found.seconds:.1f}"]


def gap_row(path: Path, known: float, seconds: float) -> list[str]:
    """The plain model starts from the plan that `exact` ends with, and its bound is rounded down
    in the same way, so that only the strength of the bounds differs."""
    instance = ocsg.read(path)
    found = ocsg.solve(instance, "exact", time_limit=seconds)
    value, bound = plain_highs(instance, seconds, cut=True, start=found)
    bound = task_limits(instance).money().rounded_down(bound * (1 + 1e-9))
    gap = max(0.0, 1 - value / bound)
    ratio = (
        f"{found.gap / gap:.2f}" if gap > 1e-9 else "both proved" if found.proved_optimal else "∞"
    )
    ours = [f"{found.value:g}", f"{found.bound:g}", f"{found.gap:.3%}", f"{found.seconds:.1f}"]
    return [path.stem, f"{known:g}", *ours, f"{bound:g}", f"{gap:.3%}", ratio]


def rules_row(path: Path, known: float, seconds: float) -> list[str]:
    instance = ocsg.read(path)
    found = ocsg.solve(instance, "exact", time_limit=seconds)
    figures = (
        f"{figure:.10g}" for figure in (known, found.value, found.bound, cheap_bound(instance))
    )
    return [path.stem, *figures, found.guarantee, f"{found.seconds:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30, help="for each run")
    parser.add_argument("--only", default="*", help="a pattern for the instances' names")
    options = parser.parse_args()
    with (options.folder / "references.csv").open(encoding="utf-8") as table:
        known = {row["name"]: float(row["best_known"]) for row in csv.DictReader(table)}
    paths = sorted(options.folder.glob(f"{options.only}.json"))
    gaps = ["Bound", "Gap", "Seconds", "Plain bound", "Plain gap", "Ratio of gaps"]
    optima = [path for path in paths if path.stem.startswith(("knapsack-", "small-"))]
    papers = [path for path in paths if path.stem.startswith("paper-")]
    ruled = [path for path in paths if ocsg.read(path).has_rules]
    for chosen, row, headings in (
        (optima, optimum_row, ["Verdict", "Seconds"]),
        (papers, gap_row, gaps),
        (ruled, rules_row, ["Bound", "Cheap bound", "Verdict", "Seconds"]),
    ):
        if chosen:
            rows = (row(path, known[path.stem], options.seconds) for path in chosen)
            print_table(["Instance", "Reference", "Value", *headings], rows)


if __name__ == "__main__":
    main()
