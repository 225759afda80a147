"""How long the What if rankings take on the disaster-relief example, and how right they are.

    python -m benchmarks.ranking [--repeats 3] [--prove SECONDS]

The rankings start from the paper's plan, as a demo does. `--prove 0` skips the check by `exact`.
"""

import argparse
import statistics
import time
from collections.abc import Callable

from ocsg import Solution, solve
from ocsg.analysis.what_if import rank_agents, rank_resources
from ocsg.analysis.what_if.results import Ranking
from ocsg.files.examples import load_example

TARGET_SECONDS = 10
QUESTIONS = {"Agents": rank_agents, "Resources": rank_resources}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--prove", type=float, default=30, help="seconds of exact for each case")
    options = parser.parse_args()
    plan = solve(load_example("relief"))
    rank_resources(plan, iterations=1_000)  # Compiles, and loads HiGHS.
    print(f"| Ranking | Cases | Seconds (median of {options.repeats}) | Proof, seconds | ", end="")
    print("Proved | Estimates equal to the proved figure |\n|---|---|---|---|---|---|")
    total = 0.0
    for title, ask in QUESTIONS.items():
        runs = [timed(ask, plan, 0) for _ in range(options.repeats)]
        seconds, ranking = statistics.median(run[0] for run in runs), runs[0][1]
        total += seconds
        check = checked(ask, ranking, options.prove) if options.prove else "- | - | -"
        print(f"| {title} | {len(ranking.ranks)} | {seconds:.1f} | {check} |")
    print(f"\nBoth rankings: {total:.1f} s, {total / TARGET_SECONDS:.2f} of the target.")


def timed(ask: Callable[..., Ranking], plan: Solution, prove: float) -> tuple[float, Ranking]:
    began = time.perf_counter()
    ranking = ask(plan, prove=prove)
    return time.perf_counter() - began, ranking


def checked(ask: Callable[..., Ranking], ranking: Ranking, prove: float) -> str:
    seconds, proof = timed(ask, ranking.before, prove)
    truth = {r.name: r.difference.amount for r in proof.ranks if r.difference.proved}
    equal = sum(rank.difference.amount == truth.get(rank.name) for rank in ranking.ranks)
    return f"{seconds:.1f} | {len(truth)} | {equal}"


if __name__ == "__main__":
    main()
