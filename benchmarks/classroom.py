"""Thirty visitors at once, round after round, on a server that saves and on one that does not.

The two take their rounds in turn, so that a change in the machine's load falls on both.
"""

import argparse
import asyncio
import sqlite3
import sys
import time
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
import psutil

import ocsg
from benchmarks.reporting import print_table
from ocsg.ui.server.saving.database import FILE_NAME
from ocsg.ui.text import literal
from tests.support.browser import Server, chromium, dashboard, new_visitor, visit
from tests.support.visitor import Visitor, arriving

_PROMISED_SECONDS = 2


@dataclass
class Classroom:
    server: Server
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)  # After each round.
    processor_seconds: float = 0.0

    def hold_round(self, expected: dict[int, str]) -> None:
        async def lessons() -> list[Visitor]:
            return await asyncio.gather(*(lesson(self.server, *one) for one in expected.items()))

        process = psutil.Process(self.server.process.pid)
        before = sum(process.cpu_times()[:2])
        for visitor in asyncio.run(lessons()):
            self.errors += visitor.errors
            for kind, seconds in visitor.waits:
                self.waits[kind].append(seconds)
                self.waits["all"].append(seconds)
        self.processor_seconds += sum(process.cpu_times()[:2]) - before
        self.megabytes.append(process.memory_info().rss / 2**20)


async def lesson(server: Server, seed: int, expected: str) -> Visitor:
    """Open the home page, run the example with a seed of one's own, watch it, and inspect it."""
    async with arriving(server.port) as visitor:
        await visitor.request(
            "Run", {"Seed": {"double_value": seed}, "Run": {"trigger_value": True}}
        )
        await visitor.watch(until="**Value ")
        if expected not in visitor.text or f"#1 de, seed {seed} " not in visitor.text:
            visitor.errors.append(f"Seed {seed} saw another result: {visitor.text}")
        if "not being saved" in visitor.text:
            visitor.errors.append(f"Seed {seed} was not saved: {visitor.text}")
        await visitor.switch_to("Inspect")
        if len(visitor.widget("Run").options) != 1:
            visitor.errors.append(f"Seed {seed} saw another's runs.")
    return visitor


def runs_left_by_a_kill(server: Server) -> int:
    server.process.kill()
    server.process.wait()
    with closing(sqlite3.connect(server.data / FILE_NAME)) as database:
        return database.execute("SELECT sum(runs) FROM workspaces").fetchone()[0]


def print_figures(saving: Classroom, memory: Classroom) -> None:
    rows = []
    for kind in sorted(saving.waits, key=lambda kind: kind == "all"):
        on, off = (np.percentile(room.waits[kind], [50, 95]) for room in (saving, memory))
        rows.append((kind, *(f"{figure:.2f}" for figure in (*on, *off, on[1] / off[1]))))
    seconds = [
        f"{kind}: {figure}, s"
        for kind in ("Saving", "Memory only")
        for figure in ("median", "95th")
    ]
    print_table(["Response", *seconds, "Ratio of the 95th"], rows)
    rounds = len(saving.megabytes)
    shown = sorted({1, *range(5, rounds, 5), rounds})
    print_table(
        ["Server", "Errors", "Processor, s", *(f"MB after round {count}" for count in shown)],
        [
            (
                name,
                len(room.errors),
                f"{room.processor_seconds:.0f}",
                *(f"{room.megabytes[count - 1]:.0f}" for count in shown),
            )
            for name, room in (("Saving", saving), ("Memory only", memory))
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=30, help="6 take about 3 minutes.")
    options = parser.parse_args()
    example = ocsg.example("relief")
    values = {seed: ocsg.solve(example, seed=seed).value for seed in range(options.visitors)}
    expected = {seed: f"Value {literal(example.money(value))}**" for seed, value in values.items()}
    memory_only = [sys.executable, "-m", "ocsg", "app", "--no-browser", "--memory-only", "--port"]
    with dashboard() as with_disk, dashboard(memory_only) as without:
        saving, memory = rooms = [Classroom(with_disk), Classroom(without)]
        with chromium() as browser:
            for room in rooms:
                visit(new_visitor(browser), room.server.url)  # The teacher, who started it.
        for left in reversed(range(options.rounds)):
            for room in rooms if left % 2 else rooms[::-1]:  # The saving one ends the last round.
                room.hold_round(expected)
        time.sleep(_PROMISED_SECONDS)
        kept, size = runs_left_by_a_kill(with_disk), (with_disk.data / FILE_NAME).stat().st_size
        for room in rooms:
            room.errors += room.server.log.read_text().split("Traceback")[1:]
            print(*room.errors[:1], end="")
    print_figures(saving, memory)
    print(
        f"Killed {_PROMISED_SECONDS} s after the last round, the server left {kept:,} of "
        f"{options.visitors * options.rounds:,} runs on disk, in {size / 2**20:.1f} MB."
    )


if __name__ == "__main__":
    main()
