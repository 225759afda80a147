"""Thirty visitors at once on one loopback server, round after round."""

import argparse
import asyncio
import time
from collections import defaultdict

import numpy as np
import psutil
from websockets.asyncio.client import connect

import ocsg
from benchmarks.reporting import print_table
from ocsg.model.phrases import number
from tests.support.browser import Server, chromium, dashboard, new_visitor, visit
from tests.support.visitor import Visitor


async def lesson(server: Server, seed: int, expected: float) -> Visitor:
    """Open the home page, run the example with a seed of one's own, watch it, and inspect it."""
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    async with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        visitor = Visitor(socket)
        await visitor.request("first page")
        await visitor.request(
            "Run", {"Seed": {"double_value": seed}, "Run": {"trigger_value": True}}
        )
        await visitor.watch(until="**Value ")
        if (
            f"**Value {number(expected)}**" not in visitor.text
            or f"#1 de, seed {seed} " not in visitor.text
        ):
            visitor.errors.append(f"Seed {seed} saw another result: {visitor.text}")
        await visitor.switch_to("Inspect")
        if len(visitor.widget("Run").options) != 1:
            visitor.errors.append(f"Seed {seed} saw another's runs.")
    return visitor


async def one_round(server: Server, expected: dict[int, float]) -> list[Visitor]:
    return await asyncio.gather(*(lesson(server, *visitor) for visitor in expected.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=10)
    options = parser.parse_args()
    example = ocsg.example("relief")
    expected = {seed: ocsg.solve(example, seed=seed).value for seed in range(options.visitors)}
    waits, rows = defaultdict(list), []
    with dashboard() as server:
        with chromium() as browser:
            visit(new_visitor(browser), server.url)  # The teacher, who started it.
        for count in range(1, options.rounds + 1):
            began = time.perf_counter()
            visitors = asyncio.run(one_round(server, expected))
            for kind, seconds in (wait for visitor in visitors for wait in visitor.waits):
                waits[kind].append(seconds)
                waits["all"].append(seconds)
            errors = [error for visitor in visitors for error in visitor.errors]
            memory = psutil.Process(server.process.pid).memory_info().rss / 2**20
            took = time.perf_counter() - began
            rows.append((count, len(visitors), len(errors), f"{took:.1f}", f"{memory:.0f}"))
            print(*errors[:1], end="")
        print(server.log.read_text().partition("Traceback")[2], end="")
    print_table(["Round", "Finished", "Errors", "Seconds", "Server, MB"], rows)
    print_table(
        ["Response", "Count", "Median, s", "95th percentile, s"],
        [
            (kind, len(times), *(f"{s:.2f}" for s in np.percentile(times, [50, 95])))
            for kind, times in waits.items()
        ],
    )


if __name__ == "__main__":
    main()
