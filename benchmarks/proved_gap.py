"""The gap that `exact` proves at 100 x 20 x 4, against an earlier release.

    python -m benchmarks.proved_gap CHECKOUT                           # about 3 minutes
    python -m benchmarks.proved_gap CHECKOUT --supply 0.8 1 1.3 1.5    # 3 minutes each

"Bound alone" is the ratio of the gaps if both sides had the better plan.
"""

import argparse
from itertools import product
from pathlib import Path

from benchmarks.reporting import print_table
from benchmarks.sides import Side, then_and_now

SIZE = {"agents": 100, "tasks": 20, "resources": 4}


def row(sides: tuple[Side, Side], supply: float, seed: int, seconds: float) -> list[object]:
    problem = SIZE | {"supply": supply, "seed": seed}
    then, now = (side.ask("solve", problem, "exact", time_limit=seconds) for side in sides)
    best = max(then.value, now.value)
    if min(then.bound, now.bound) < best:
        raise SystemExit(f"A bound is below the other side's plan: {problem}, {then}, {now}")
    ranges = (f"{run.value:,.0f} to {run.bound:,.0f}, {run.gap:.2%}" for run in (then, now))
    shares = (now.gap, then.gap), (now.bound - best, then.bound - best)
    return [supply, seed, *ranges, *(f"{new / old:.2f}" if old else "" for new, old in shares)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    parser.add_argument("--supply", type=float, nargs="+", default=[1.15])
    parser.add_argument("--seeds", type=int, default=3, help="problems per supply")
    parser.add_argument("--seconds", type=float, default=30, help="for each run")
    options = parser.parse_args()
    cases = product(options.supply, range(1, options.seeds + 1))
    with then_and_now(options.release) as sides:
        for side in sides:  # Compiles the kernels.
            side.ask("solve", "relief", "exact")
        headings = ["Supply", "Seed", "Then", "Now", "Gap, now over then", "Bound alone"]
        print_table(headings, (row(sides, *case, options.seconds) for case in cases))


if __name__ == "__main__":
    main()
