"""How soon a first start and a short command answer, against a checkout of an earlier release.

    git worktree add ../release REVISION
    python -m benchmarks.start_up ../release

Both sides take turns, each with a cache folder of its own that starts empty. Times are on the
clock, so the machine should be idle.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import ocsg
from benchmarks.reporting import print_table

ROUNDS = 15

# Starts the real dashboard, and prints a line when DE is compiled and another when all is.
_DASHBOARD = """
import sys, threading, time
from importlib.util import find_spec
from ocsg.cli.main import main

name = "ocsg.ui.warm_up" if find_spec("ocsg.ui.warm_up") else "ocsg.ui.server.warm_up"

def watch():
    while not hasattr(sys.modules.get(name), "_load"):
        time.sleep(0.05)
    pending = sys.modules[name].pending
    last = {"rules": True} if pending.__kwdefaults__ else {}
    for waiting in lambda: pending(["de"]), lambda: pending(**last):
        while waiting():
            time.sleep(0.05)
        print("compiled", flush=True)

threading.Thread(target=watch, daemon=True).start()
sys.argv = ["ocsg", "app", "--no-browser"]
main()
"""


class Side:
    def __init__(self, checkout: Path, scratch: Path) -> None:
        self.checkout, self.scratch = checkout, scratch

    def _options(self, cache: str) -> dict:
        folders = {"NUMBA_CACHE_DIR": cache, "XDG_DATA_HOME": "data", "OCSG_DATA_DIR": "data"}
        environment = os.environ | {key: str(self.scratch / name) for key, name in folders.items()}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        return {"cwd": self.checkout, "env": environment | {"PYTHONPATH": str(self.checkout)}}

    def solve(self, problem: Path, *flags: str) -> float:
        began = time.perf_counter()
        command = [sys.executable, "-m", "ocsg", "solve", problem, *flags]
        subprocess.run(command, check=True, capture_output=True, **self._options("command"))
        return time.perf_counter() - began

    def first_start(self) -> list[float]:
        began, times = time.perf_counter(), []
        command = [sys.executable, "-c", _DASHBOARD]
        with subprocess.Popen(command, stdout=subprocess.PIPE, **self._options("app")) as server:
            while len(times) < 2 and (line := server.stdout.readline()):
                if line.strip() == b"compiled":
                    times.append(time.perf_counter() - began)
            server.kill()
        return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    release = parser.parse_args().release.resolve()
    with TemporaryDirectory() as folder:
        problem = Path(folder, "problem.json")
        ocsg.write(ocsg.generate(10, 5, 3), problem)
        sides = Side(release, Path(folder, "then")), Side(Path(__file__).parents[1], Path(folder))
        for side in sides:  # Saves the bytecode, as installing does.
            subprocess.run([sys.executable, "-m", "compileall", "-q", side.checkout / "ocsg"])
        times = {"`ocsg solve`, empty cache": [side.solve(problem) for side in sides]}
        for flags in (), ("--json",):
            rounds = [[side.solve(problem, *flags) for side in sides] for _ in range(ROUNDS)]
            case = f"`{' '.join(['ocsg solve', *flags])}`, warm"
            times[case] = list(map(median, zip(*rounds, strict=True)))
        starts = zip(*(side.first_start() for side in sides), strict=True)
        cases = "Dashboard, empty cache: Run works", "Dashboard, empty cache: everything works"
        times |= dict(zip(cases, starts, strict=True))
    print_table(
        ["Case", "Then, s", "Now, s", "Ratio"],
        (
            [case, *(f"{x:.2f}" for x in (then, now, now / then))]
            for case, (then, now) in times.items()
        ),
    )


if __name__ == "__main__":
    main()
