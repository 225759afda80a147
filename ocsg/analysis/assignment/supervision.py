"""A process that reports in lines of JSON, and is held to limits of time, memory and output.

This guards against accidents. It is no sandbox: the process has all of the user's rights.
"""

import json
import math
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, Self

import psutil

from ocsg.model.errors import InputError
from ocsg.model.phrases import number

MOST_PRINTED_MB = 10  # A line for each evaluation stays well below this.
MOST_PROCESSES = 20
GARBLED = "It disturbed the channel through which its plans are handed in."
_LEAST_MEMORY_MB = 400  # Python, NumPy and the repair take about half of this.
_LONGEST_MESSAGE = 2**26
_TICK_SECONDS = 0.1
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "PYTHONHASHSEED": "0",  # So that the order of a set of names repeats.
    "PYTHONDONTWRITEBYTECODE": "1",  # Nothing is added to the folder of submissions.
    "PYTHONIOENCODING": "utf-8:replace",
}


class Failure(Exception):
    """Why a submission is out, in words for its author."""


class Stopped(Exception):
    """The user has stopped the work."""


@dataclass(frozen=True)
class Limits:
    seconds: float = 30  # From one message to the next.
    memory_mb: int = 1024

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf:
            raise InputError(f"max seconds: {self.seconds} is not a number above 0.")
        if self.memory_mb < _LEAST_MEMORY_MB:
            raise InputError(f"max memory: a submission needs at least {_LEAST_MEMORY_MB} MB.")


class Supervised:
    """For a `with` block, after which the process and all its descendants are gone."""

    def __init__(self, arguments: Sequence[str], folder: Path, stop: threading.Event) -> None:
        """Starts Python with `arguments`, in `folder`."""
        python, warden = (sys.executable, "-P"), Path(__file__).with_name("warden.py")
        path = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
        self._warden = subprocess.Popen(
            [*python, warden, *python, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder,
            env=os.environ | _ENVIRONMENT | {"PYTHONPATH": path},
            # Out of the reach of Ctrl-C, which is ours to answer: on POSIX, and on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._root, self._stop = psutil.Process(self._warden.pid), stop
        self._inbox: SimpleQueue[bytes] = SimpleQueue()
        self._printed = 0
        self._cpu_seconds: dict[psutil.Process, float] = {}  # Of those seen last.
        # Pipes cannot be polled on Windows, so threads do the waiting.
        threading.Thread(target=self._listen, args=(self._warden.stdout,), daemon=True).start()
        threading.Thread(target=self._count, args=(self._warden.stderr,), daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        assert self._warden.stdin
        self._warden.stdin.close()
        self._warden.wait()
        for process in self._cpu_seconds:  # In case the warden itself was ended.
            with suppress(psutil.Error):
                process.kill()

    def next_message(self, limits: Limits) -> dict[str, Any]:
        """Raises a Failure if the process ends, or passes a limit, before it has sent one."""
        self._printed, spent, line = 0, 0.0, None
        self._look()
        while line is None:
            began = time.monotonic()
            with suppress(Empty):
                line = self._inbox.get(timeout=_TICK_SECONDS)
            if self._stop.is_set():
                raise Stopped
            if self._printed > MOST_PRINTED_MB * 2**20:
                raise Failure(f"It printed more than {MOST_PRINTED_MB} MB. Take out its prints.")
            if line is None:
                worked, memory = self._look()
                # Waiting for a busy processor is not its fault. Doing nothing at all is.
                spent += worked or time.monotonic() - began
                self._hold_to(limits, spent, memory)
        return _message_in(line)

    def _hold_to(self, limits: Limits, seconds: float, memory: int) -> None:
        if len(self._cpu_seconds) > MOST_PROCESSES:
            raise Failure(f"It started more than {MOST_PROCESSES} processes.")
        if memory > limits.memory_mb * 2**20:
            raise Failure(f"It used more than {limits.memory_mb:,} MB of memory.")
        if seconds > limits.seconds:
            raise Failure(
                f"It took more than {number(limits.seconds)} s: it is too slow, or never ends."
            )

    def _look(self) -> tuple[float, int]:
        """The processor's seconds since the last look, and the bytes in use, of all descendants."""
        before, self._cpu_seconds, memory = self._cpu_seconds, {}, 0
        try:
            descendants = self._root.children(recursive=True)
        except psutil.Error:
            descendants = []
        for process in descendants or before:
            with suppress(psutil.Error), process.oneshot():
                if process.status() != psutil.STATUS_ZOMBIE:
                    memory += process.memory_info().rss
                    self._cpu_seconds[process] = sum(process.cpu_times()[:2])
        worked = sum(now - before.get(process, 0) for process, now in self._cpu_seconds.items())
        return worked, memory

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            while (line := pipe.readline(_LONGEST_MESSAGE)).startswith(b"{"):
                self._inbox.put(line)
        self._inbox.put(b"")

    def _count(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 2**16):
                self._printed += len(chunk)


def _message_in(line: bytes) -> dict[str, Any]:
    try:
        message: dict[str, Any] = json.loads(line)
    except (ValueError, RecursionError):
        raise Failure(GARBLED) from None
    match message:
        case {"exit": int(code)} if code < 0:
            cause = signal.strsignal(-code) if -code in signal.valid_signals() else -code
            raise Failure(f"Its process crashed or was killed ({cause}).")
        case {"exit": code}:
            raise Failure(f"Its process ended before the work was done, with exit code {code}.")
    return message
