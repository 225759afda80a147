"""What one call of `evaluate` costs a solver of one's own, with the whole run around it.

Run: python -m benchmarks.evaluate_speed [--calls N]
"""

import argparse
import time
from collections.abc import Callable
from itertools import cycle
from statistics import median

import numpy as np

import ocsg
from benchmarks.reporting import print_table

TARGET_MICROSECONDS = 50  # At 30 x 4 x 2.
ROUNDS = 5


def _only_evaluate(instance: ocsg.Instance, evaluate: Callable, rng: np.random.Generator) -> None:
    """Random tensors are drawn beforehand. They need the most repair."""
    most = np.minimum(instance.capacity[:, None], instance.demand)
    for tensor in cycle(rng.uniform(0, most, (200, *instance.shape))):
        evaluate(tensor)


def _microseconds(problem: ocsg.Instance, calls: int, seed: int) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    ocsg.solve(problem, _only_evaluate, seed=seed, evaluations=calls)
    return 1e6 * (time.perf_counter() - wall) / calls, 1e6 * (time.process_time() - cpu) / calls


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=20_000)
    calls = parser.parse_args().calls
    problems = {
        "30 x 4 x 2": ocsg.generate(30, 4, 2),
        "30 x 4 x 2, decimals": ocsg.generate(30, 4, 2, decimals=1),
        "30 x 4 x 2, rules": ocsg.generate(30, 4, 2, 1.5, add=["required", "fixed_cost"]),
    }
    rows = []
    for name, problem in problems.items():
        _microseconds(problem, 1, 0)  # Compiles.
        walls, cpus = zip(*(_microseconds(problem, calls, s) for s in range(ROUNDS)), strict=True)
        share = median(walls) / TARGET_MICROSECONDS
        rows.append([name, f"{median(walls):.1f}", f"{median(cpus):.1f}", f"{share:.2f}"])
    print_table(["Problem", "µs a call", "CPU µs a call", f"Over {TARGET_MICROSECONDS} µs"], rows)


if __name__ == "__main__":
    main()
