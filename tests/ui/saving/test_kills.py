"""Three people work on a real server, which is killed at random moments."""

import asyncio
import json
import random
import re
import signal
import subprocess
import sys
import time
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field

import pytest
from websockets.exceptions import ConnectionClosed

from tests.support.browser import ROOT, answers, free_port
from tests.support.visitor import arriving
from tests.support.waiting import wait_until

KILLS, KILLS_PER_WORKSPACE = 20, 4
MAY_LOSE_SECONDS = 2
BROWSER = "b" * 22
PRESS = {"trigger_value": True}


@dataclass
class Person:
    """Works in one workspace. Progress is a number, which the home page shows."""

    link: str = ""
    seen: list[tuple[float, int]] = field(default_factory=list)  # Each number, with its time.
    due: int | None = None  # The least that must be found. None while all may still be lost.

    def note(self, number):
        self.seen.append((time.monotonic(), number))

    def killed_at(self, moment):
        old = [number for when, number in self.seen if when < moment - MAY_LOSE_SECONDS]
        self.due, self.seen = max(old, default=self.due), []

    def check(self, visitor):
        assert visitor.errors == []
        assert "not being saved" not in visitor.text and "could not be read" not in visitor.text
        if self.due is not None:
            assert visitor.query == self.link, visitor.text
            assert self.progress(visitor) >= self.due
        if visitor.query == self.link:
            self.due = self.progress(visitor)  # It has come from the disk.
        self.link = visitor.query
        self.note(self.progress(visitor))


class Editor(Person):
    def progress(self, visitor):
        return max(map(int, re.findall(r"Edit (\d+) `", visitor.text)), default=0)

    async def work(self, visitor):
        count = self.progress(visitor)
        table = {"Table": {"string_array_value": {"data": ["Name and story"]}}}
        await visitor.switch_to("Problem")
        await visitor.request("table", table)
        while True:
            count += 1
            name = {"Name": {"string_value": f"Edit {count}"}}
            await visitor.request("edit", table | name | {"Save": PRESS})
            self.note(count)
            await asyncio.sleep(0.1)


class Solver(Person):
    def progress(self, visitor):
        return max(map(int, re.findall(r"#(\d+) de", visitor.text)), default=0)

    async def work(self, visitor):
        while True:
            count = self.progress(visitor) + 1
            await visitor.request("Run", {"Pace": {"string_value": "Full speed"}, "Run": PRESS})
            await visitor.watch(until=f"#{count} de")
            self.note(count)


class Watcher(Person):
    """Has a slow run going at every kill. Its number is 1 once that is called interrupted."""

    def progress(self, visitor):
        return int("Interrupted when the server stopped" in visitor.text)

    async def work(self, visitor):
        self.due = self.due and 0  # A new run takes the notice away.
        self.seen = [(when, 0) for when, _ in self.seen]
        await visitor.request("Run", {"Pace": {"string_value": "Slow"}, "Run": PRESS})
        self.note(1)
        await asyncio.Future()


async def work_until_killed(port, people, seconds, kill):
    async with AsyncExitStack() as stack:
        visitors = [
            await stack.enter_async_context(arriving(port, BROWSER, p.link)) for p in people
        ]
        for person, visitor in zip(people, visitors, strict=True):
            person.check(visitor)
        work = [asyncio.create_task(p.work(v)) for p, v in zip(people, visitors, strict=True)]
        await asyncio.sleep(seconds)
        moment = time.monotonic()
        kill()
        for person, visitor, task in zip(people, visitors, work, strict=True):
            task.cancel()
            with suppress(asyncio.CancelledError, ConnectionClosed):
                await task
            person.killed_at(moment)
            assert visitor.errors == []


async def check_all(port, people):
    for person in people:
        async with arriving(port, BROWSER, person.link) as visitor:
            person.check(visitor)


@pytest.mark.skipif(sys.platform != "linux", reason="It forks a process that has loaded Numba.")
def test_twenty_kills_lose_nothing_older_than_two_seconds(folder, tmp_path):
    command = [sys.executable, "-m", "tests.support.forked_dashboard"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    draws, everyone = random.Random(1), []
    with (
        (tmp_path / "log").open("w") as log,
        subprocess.Popen(command, cwd=ROOT, stderr=log, **pipes) as starter,
    ):

        def tell(line):
            print(line, file=starter.stdin, flush=True)
            return starter.stdout.readline().strip()

        def start():
            port = free_port()
            flags = ["--no-browser", "--data-dir", str(folder), "--port", str(port)]
            assert tell(json.dumps(flags)) == "started"
            wait_until(lambda: answers(port))
            return port

        def kill():
            assert int(tell("kill")) == -signal.SIGKILL

        for life in range(KILLS):
            if life % KILLS_PER_WORKSPACE == 0:
                everyone += [Editor(), Solver(), Watcher()]
            # Half the kills come late enough for work of that same life to be due.
            seconds = draws.uniform(0.1, 1) + (life % 2) * (MAY_LOSE_SECONDS + 0.5)
            asyncio.run(work_until_killed(start(), everyone[-3:], seconds, kill))
        asyncio.run(check_all(start(), everyone))
        kill()
    assert "Traceback" not in (tmp_path / "log").read_text()
    assert {type(person) for person in everyone if person.due} == {Editor, Solver, Watcher}
