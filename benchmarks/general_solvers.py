"""A short search against long runs of two general solvers on the textbook model (paper-*.json).

Each solver gets one core. HiGHS and CP-SAT run side by side, so two cores should be free.
"""

import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ocsg
from benchmarks.plain_highs import plain_highs
from benchmarks.reporting import print_table

ARRAYS = ("capacity", "demand", "reward", "unit_cost", "communication")
CP_SAT = Path(__file__).with_name("cp_sat_model.py")


def cp_sat(instance: ocsg.Instance, options: argparse.Namespace) -> float:
    job = {key: getattr(instance, key).tolist() for key in ARRAYS}
    job |= {"seconds": options.seconds, "workers": options.workers}
    command = [options.python, "-P", str(CP_SAT)]
    return float(subprocess.check_output(command, input=json.dumps(job), text=True))


def row(path: Path, options: argparse.Namespace) -> list[str]:
    instance = ocsg.read(path)
    search = ocsg.solve(instance, "search", time_limit=options.search_seconds, workers=1).value
    with ThreadPoolExecutor(1) as beside:
        other = beside.submit(cp_sat, instance, options)
        rivals = [plain_highs(instance, options.seconds, cut=False)[0], other.result()]
    lead = round(search - max(rivals), 4)
    verdict = "better" if lead > 0 else "equal" if lead == 0 else "worse"
    return [path.stem, *(f"{value:g}" for value in (search, *rivals)), verdict]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--python", default=sys.executable, help="a Python that has ortools")
    parser.add_argument("--seconds", type=float, default=30, help="for each general solver")
    parser.add_argument("--search-seconds", type=float, default=1)
    parser.add_argument("--workers", type=int, default=1, help="CP-SAT's threads")
    options = parser.parse_args()
    if subprocess.run([options.python, "-c", "import ortools"], capture_output=True).returncode:
        parser.error(f"{options.python} has no ortools: install it, or give --python")
    limits = options.search_seconds, options.seconds, options.seconds
    names = [
        f"{name}, {s:g} s" for name, s in zip(("search", "HiGHS", "CP-SAT"), limits, strict=True)
    ]
    paths = sorted(options.folder.glob("paper-*.json"))
    print_table(["Instance", *names, "search is"], (row(path, options) for path in paths))


if __name__ == "__main__":
    main()
