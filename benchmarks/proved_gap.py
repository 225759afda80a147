"""The gap that `exact` proves at 100 x 20 x 4, against a checkout of an earlier release.

    git worktree add ../release REVISION
    python -m benchmarks.proved_gap ../release            # about 15 minutes
    python -m benchmarks.proved_gap ../release --short    # about 3 minutes

Each side runs in a process of its own, and they take turns, so that both meet the same machine.
"Bound alone" is the ratio if both sides had the better plan.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.reporting import print_table

SIZE = 100, 20, 4
SUPPLIES, SEEDS = (1.15, 0.8, 1.0, 1.3, 1.5), (1, 2, 3)

# It uses the public interface only, which every release has. The first run compiles the kernels.
_WORKER = """
import json, sys, ocsg
ocsg.solve(ocsg.generate(8, 3, 2), "exact")
for line in sys.stdin:
    size, supply, seed, seconds = json.loads(line)
    found = ocsg.solve(ocsg.generate(*size, supply, seed=seed), "exact", time_limit=seconds)
    print(json.dumps([found.value, found.bound, found.gap]), flush=True)
"""


class Outcome(NamedTuple):
    value: float
    bound: float
    gap: float

    def __str__(self) -> str:
        return f"{self.value:,.0f} to {self.bound:,.0f}, {self.gap:.2%}"


def outcomes(folder: Path, cases: list[tuple[float, int]], seconds: float) -> Iterator[Outcome]:
    """Each case is solved only when its outcome is asked for."""
    command = [sys.executable, "-c", _WORKER]  # With -c, ocsg is taken from the working folder.
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, text=True) as side:
        assert side.stdin and side.stdout
        for supply, seed in cases:
            print(json.dumps([SIZE, supply, seed, seconds]), file=side.stdin, flush=True)
            yield Outcome(*json.loads(side.stdout.readline()))


def row(case: tuple[float, int], then: Outcome, now: Outcome) -> list[object]:
    best = max(then.value, now.value)
    if min(then.bound, now.bound) < best:
        raise SystemExit(f"A bound is below the other side's plan: {case}, {then}, {now}")
    shares = (now.gap, then.gap), (now.bound - best, then.bound - best)
    return [*case, then, now, *(f"{new / old:.2f}" if old else "" for new, old in shares)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    parser.add_argument("--short", action="store_true", help="supply 1.15 only")
    parser.add_argument("--seconds", type=float, default=30, help="for each run")
    options = parser.parse_args()
    cases = list(product(SUPPLIES[:1] if options.short else SUPPLIES, SEEDS))
    folders = options.release, Path(__file__).parents[1]
    sides = (outcomes(folder, cases, options.seconds) for folder in folders)
    headings = ["Supply", "Seed", "Then", "Now", "Gap, now over then", "Bound alone"]
    print_table(headings, (row(*parts) for parts in zip(cases, *sides, strict=True)))


if __name__ == "__main__":
    main()
