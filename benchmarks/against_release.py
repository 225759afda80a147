"""Results and speed on problems without rules, against a checkout of an earlier release.

    git worktree add ../release REVISION
    python -m benchmarks.against_release ../release

Each side runs in a process of its own, and they take turns, so that both meet the same machine.
A time is the median over the turns of the ratio of CPU seconds.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from statistics import median

ROUNDS = 41
SIZES = [(10, 4, 2, 1.0), (30, 4, 2, 1.0), (20, 10, 3, 0.7), (100, 20, 4, 1.2)]
TIMED = {"de": {"generations": 500}, "search": {"iterations": 300_000}}
BASELINES = ("greedy", "random", "virtual-coalition", "continuous-swarm")

# It uses the public interface only, which every release has.
_WORKER = """
import hashlib, json, sys, time, ocsg
for line in sys.stdin:
    size, solver, seed, settings = json.loads(line)
    problem = ocsg.generate(*size, seed=seed, unit_cost=(1, 1 + seed % 2))
    began = time.process_time()
    plan = ocsg.solve(problem, solver, seed, **settings)
    seconds = time.process_time() - began
    print(json.dumps([hashlib.sha256(plan.contributions).hexdigest(), seconds]), flush=True)
"""


def ask(side: subprocess.Popen[str], *request: object) -> tuple[str, float]:
    assert side.stdin and side.stdout
    print(json.dumps(request), file=side.stdin, flush=True)
    return json.loads(side.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    folders = parser.parse_args().release, Path(__file__).parents[1]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", _WORKER]  # With -c, ocsg is taken from the working folder.
    with (
        subprocess.Popen(command, cwd=folders[0], **pipes) as old,
        subprocess.Popen(command, cwd=folders[1], **pipes) as new,
    ):
        print("| Solver | Same tensors | Time, now over then |\n|---|---|---|")
        for solver in [*TIMED, *BASELINES]:
            settings = TIMED.get(solver, {} if solver == "greedy" else {"generations": 20})
            same, ratios = [], []
            for seed, size in enumerate(SIZES):
                rounds = [
                    [ask(side, size, solver, seed, settings) for side in (old, new)]
                    for _ in range(ROUNDS if solver in TIMED else 1)
                ]
                same.append(rounds[0][0][0] == rounds[0][1][0])
                ratios.append(median(now[1] / then[1] for then, now in rounds))
            times = ", ".join(f"{ratio:.2f}" for ratio in ratios) if solver in TIMED else ""
            print(f"| `{solver}` | {sum(same)} of {len(same)} | {times} |")


if __name__ == "__main__":
    main()
