"""What `search` reaches in 5 seconds, against an earlier release in 25.

    python -m benchmarks.search_speed CHECKOUT    # about 5 minutes

Each seed makes a problem of its own, with supply 1.15, and seeds both searches.
"""

import argparse
from pathlib import Path
from statistics import mean

from benchmarks.reporting import print_table
from benchmarks.sides import then_and_now

SIZES = (100, 20, 4), (300, 60, 5), (1_000, 200, 10)
SECONDS_THEN, SECONDS_NOW = 25, 5


def row(release: Path, size: tuple[int, int, int], seeds: range) -> list[str]:
    """In new processes, so that the peak memory is that of this size."""
    shape = dict(zip(("agents", "tasks", "resources"), size, strict=True))
    with then_and_now(release) as (then, now):
        entries = [
            (then, {"time_limit": SECONDS_THEN}),
            (now, {"time_limit": SECONDS_NOW}),
            (now, {"time_limit": SECONDS_NOW, "workers": 1}),
        ]
        runs = [
            [
                side.ask(
                    "solve", shape | {"supply": 1.15, "seed": seed}, "search", seed=seed, **how
                )
                for side, how in entries
            ]
            for seed in seeds
        ]
    old, new, alone = ([run.value for run in column] for column in zip(*runs, strict=True))
    return [
        " x ".join(f"{count:,}" for count in size),
        *(", ".join(f"{value:,.0f}" for value in values) for values in (old, new)),
        *(f"{mean(values) / mean(old):.4f}" for values in (new, alone)),
        f"{mean(run.cpu_seconds / run.seconds for _, run, _ in runs):.2f}",
        f"{runs[-1][-1].peak_megabytes:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    with then_and_now(options.release) as sides:
        for side in sides:  # Compiling takes more memory than any search.
            side.ask("solve", "relief", "search", iterations=1)
    values = f"Then, {SECONDS_THEN} s", f"Now, {SECONDS_NOW} s"
    print_table(
        ["Size", *values, "Now over then", "The same on one core", "Cores busy", "Peak MB"],
        (row(options.release, size, range(1, options.seeds + 1)) for size in SIZES),
    )


if __name__ == "__main__":
    main()
