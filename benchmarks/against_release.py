"""Results and speed of the solvers that must keep their results, against an earlier release.

    python -m benchmarks.against_release CHECKOUT

A time is the median over the turns of the ratio of CPU seconds. The problems have no rules.
"""

import argparse
from pathlib import Path
from statistics import median

from benchmarks.reporting import print_table
from benchmarks.sides import Side, then_and_now

ROUNDS = 41
SIZES = [(10, 4, 2, 1.0), (30, 4, 2, 1.0), (20, 10, 3, 0.7), (100, 20, 4, 1.2)]
BASELINES = ("random", "virtual-coalition", "continuous-swarm")
SETTINGS = {"de": {"generations": 500}, "greedy": {}} | {b: {"generations": 20} for b in BASELINES}


def row(sides: tuple[Side, Side], solver: str) -> list[str]:
    timed, same, ratios = solver == "de", 0, []
    for seed, size in enumerate(SIZES):
        problem = dict(zip(("agents", "tasks", "resources", "supply"), size, strict=True))
        problem |= {"seed": seed, "unit_cost": (1, 1 + seed % 2)}
        turns = [
            [side.ask("solve", problem, solver, seed=seed, **SETTINGS[solver]) for side in sides]
            for _ in range(ROUNDS if timed else 1)
        ]
        same += all(then.tensor == now.tensor for then, now in turns)
        ratios.append(f"{median(now.cpu_seconds / then.cpu_seconds for then, now in turns):.2f}")
    return [f"`{solver}`", f"{same} of {len(SIZES)}", ", ".join(ratios) if timed else ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    with then_and_now(parser.parse_args().release) as sides:
        headings = ["Solver", "Same tensors", "Time, now over then"]
        print_table(headings, (row(sides, solver) for solver in SETTINGS))


if __name__ == "__main__":
    main()
