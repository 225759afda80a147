"""How long the paper's experiments take, and how they scale from one worker to two.

python -m benchmarks.reproduction [--runs 30] [--scaling-runs 4]
"""

import argparse
import subprocess
import sys
import time
from typing import Any

from ocsg.analysis.paper import reproduce, views
from ocsg.analysis.paper.design import ALGORITHMS, FULL_RUNS
from ocsg.analysis.paper.result import Reproduction
from ocsg.solvers.registry import get_solver


def timed(**options: Any) -> tuple[Reproduction, float]:
    began = time.perf_counter()
    result = reproduce(**options)
    if not result.complete:
        raise KeyboardInterrupt
    return result, time.perf_counter() - began


def quick_command_seconds() -> float:
    """As a user meets it: start-up, statistics and printing included."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "ocsg", "reproduce", "--quick", "--workers", "2"]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=FULL_RUNS)
    parser.add_argument("--scaling-runs", type=int, default=4)
    options = parser.parse_args()
    for name in ALGORITHMS:
        get_solver(name).prepare()

    (one, alone), (two, shared) = (timed(runs=options.scaling_runs, workers=n) for n in (1, 2))
    same = [trial.value for trial in one.trials] == [trial.value for trial in two.trials]
    quick = quick_command_seconds()
    full, seconds = timed(runs=options.runs, workers=2)

    print("| Measure | Result | Target |\n|---|---|---|")
    print(f"| All sizes, {full.total:,} runs, two workers | {seconds:.0f} s | under 600 s |")
    print(f"| `ocsg reproduce --quick`, two workers | {quick:.1f} s | under 30 s |")
    print(
        f"| Two workers against one, {one.total:,} runs | {alone / shared:.2f} times as fast "
        f"({shared:.1f} s, {alone:.1f} s) | at least 1.6 |"
    )
    print(f"| Same values with one worker and two | {'yes' if same else 'no'} | yes |")

    print(f"\n{views.tally(full)}\n\n| Claim | Outcome | Evidence |\n|---|---|---|")
    for finding in full.findings:
        print(f"| {finding.claim.text} | {finding.outcome} | {finding.evidence} |")

    print("\n| Algorithm | Mean time of a run (ms) | In repair (ms) |\n|---|---|---|")
    means = full.run_table().groupby("solver", sort=False)[["seconds", "repair_seconds"]].mean()
    for solver, whole, repairing in means.itertuples():
        print(f"| {solver} | {whole * 1000:.1f} | {repairing * 1000:.1f} |")


if __name__ == "__main__":
    main()
