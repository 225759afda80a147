"""Improves the benchmark set's best known plans and bounds, and makes those that are missing.

A record is only ever replaced by a better plan or a lower bound, and is saved at once, so Ctrl-C
loses nothing. One problem is solved at a time.
"""

import argparse
import secrets
import time
from fnmatch import fnmatch
from pathlib import Path

import ocsg
from benchmarks.reporting import print_table
from ocsg.files.problem_sets.recipes import RECIPES
from ocsg.files.problem_sets.records import RECORDS_FILE, BestKnown, read_records, records_to_json
from ocsg.files.writing import save_bytes
from ocsg.model.aim import gap_between
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.registry import get_solver

SEARCHES = 2  # Afresh, so that a record is not stuck near its first plan.
SEARCH_SHARE = 0.4  # Of a problem's time. `exact` gets the rest.


def improved(
    instance: ocsg.Instance, record: BestKnown | None, seconds: float, seed: int
) -> BestKnown:
    def joined(solution: ocsg.Solution) -> BestKnown:
        bound = cheap_bound(instance) if solution.bound is None else solution.bound
        found = BestKnown.of(solution, bound)
        return record.joined_with(found) if record else found

    for turn in range(SEARCHES):
        each = seconds * SEARCH_SHARE / SEARCHES
        record = joined(ocsg.solve(instance, "search", seed + turn, each))
    start = record.solution(instance)
    return joined(ocsg.solve(instance, "exact", seed, seconds * (1 - SEARCH_SHARE), start=start))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10, help="for all problems together")
    parser.add_argument("--only", default="*", help="a pattern for the problems' names")
    parser.add_argument("--again", action="store_true", help="also those proved optimal")
    parser.add_argument("--seed", type=int, help="a new one each time unless given")
    parser.add_argument("--file", type=Path, default=RECORDS_FILE, help="a new one remakes all")
    options = parser.parse_args()
    seed = secrets.randbelow(10**6) if options.seed is None else options.seed
    records = read_records(options.file) if options.file.exists() else {}
    problems = {name: make() for name, make in RECIPES.items() if fnmatch(name, options.only)}
    for name, instance in problems.items():
        if name in records and records[name].checksum != instance.checksum:
            parser.error(f"{name} is no longer generated as it was when its record was made")
        get_solver("exact").prepare_for(instance)
    proved = {name for name, record in records.items() if record.value == record.bound}
    names = [name for name in problems if options.again or name not in proved]
    deadline = time.monotonic() + 60 * options.minutes

    def row(place: int, name: str) -> list[str]:
        # What a quick proof leaves over goes to the problems after it.
        seconds = max(0.1, (deadline - time.monotonic()) / (len(names) - place))
        old = records.get(name)
        new = records[name] = improved(problems[name], old, seconds, seed)
        in_order = {name: records[name] for name in RECIPES if name in records}
        save_bytes(options.file, records_to_json(in_order | records).encode())
        before = f"{old.value:g}, {old.bound:g}" if old else "none"
        gap = f"{gap_between(new.value, new.bound):.2%}"
        return [name, f"{new.value:g}", f"{new.bound:g}", gap, "same" if new == old else before]

    print(f"Seed {seed}.\n")
    rows = (row(place, name) for place, name in enumerate(names))
    print_table(["Problem", "Best known", "Bound", "Gap", "Before"], rows)


if __name__ == "__main__":
    main()
