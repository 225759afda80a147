"""How soon the disaster-relief example is proved, against an earlier release.

    python -m benchmarks.quick_proofs CHECKOUT    # about 2 minutes

A time is the median over the turns. Figures that both sides prove must be equal.
"""

import argparse
from pathlib import Path
from statistics import median
from types import SimpleNamespace

from benchmarks.reporting import print_table
from benchmarks.sides import Side, then_and_now

PROOFS, RANKINGS = 9, 2


def row(case: str, turns: list[list[SimpleNamespace]], proved: list[str]) -> list[str]:
    then, now = (median(run.seconds for run in runs) for runs in zip(*turns, strict=True))
    return [case, *(f"{figure:.2f}" for figure in (then, now, now / then)), *proved]


def proofs(sides: tuple[Side, Side]) -> list[str]:
    turns = [[side.ask("solve", "relief", "exact") for side in sides] for _ in range(1 + PROOFS)]
    if len({run.value for turn in turns for run in turn}) > 1:
        raise SystemExit(f"The optima differ: {turns}")
    proved = (sum(run.gap == 0 for run in runs) for runs in zip(*turns[1:], strict=True))
    return row("`exact`, repeated", turns[1:], [f"{count} of {PROOFS}" for count in proved])


def rankings(sides: tuple[Side, Side], case: str, **settings: float) -> list[str]:
    turns = [
        [side.ask("rank_agents", "relief", **settings) for side in sides] for _ in range(RANKINGS)
    ]
    for then, now in turns:
        if any(now.proved.get(name, loss) != loss for name, loss in then.proved.items()):
            raise SystemExit(f"Proved figures differ: {then}, {now}")
    fewest = (min(len(run.proved) for run in runs) for runs in zip(*turns, strict=True))
    return row(case, turns, [f"{count} of {turns[0][0].cases}" for count in fewest])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    with then_and_now(parser.parse_args().release) as sides:
        rows = [
            proofs(sides),
            rankings(sides, "`rank_agents(plan, prove=10)`", prove=10),
            rankings(sides, "`rank_agents(plan)`"),
        ]
    print_table(["Case", "Then, s", "Now, s", "Ratio", "Proved then", "Proved now"], rows)


if __name__ == "__main__":
    main()
