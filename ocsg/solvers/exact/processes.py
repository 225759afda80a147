"""Starts prover processes, and keeps a few for the next proof.

Starting one takes several times as long as a small proof. An idle one has no thread here, and any
one ends when its standard input closes, so only this process may hold the other end of that.
"""

import atexit
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from ocsg.solvers.exact.messages import IDLE_SECONDS, WITH_PRICING

Process = subprocess.Popen[bytes]

MOST_IDLE = 2
_COMMAND = ("-P", "-m", "ocsg.solvers.exact.worker")
_REUSE_SECONDS = 0.9 * IDLE_SECONDS  # So that no process gets a job just as it gives up waiting.

_lock = threading.RLock()  # The garbage collector may end a run on a thread that holds it.
_open: set[Process] = set()
_idle: list[tuple[Process, float]] = []  # Each with the time it fell idle; the latest last.


def start_ahead(*, pricing: bool) -> None:
    """Have a process load while the caller does other work, unless there is one already."""
    with _lock, suppress(OSError):  # The proof will meet that error again, and report it.
        _drop_stale()
        if not _open:
            keep(_launch(pricing))


def take() -> Process:
    """It is the caller's until it goes to `keep` or `end`. Raises OSError if none can start."""
    with _lock:
        _drop_stale()
        return _idle.pop()[0] if _idle else _launch(pricing=False)


def keep(process: Process) -> None:
    with _lock:
        if len(_idle) < MOST_IDLE:
            _idle.append((process, time.monotonic()))
            return
    end(process)


def end(process: Process) -> None:
    process.kill()
    process.wait()
    with _lock:
        _open.discard(process)
        _close_pipes(process)


@atexit.register
def end_idle() -> None:
    with _lock:
        while _idle:
            end(_idle.pop()[0])


def _drop_stale() -> None:
    for process, since in _idle.copy():
        if process.poll() is not None or time.monotonic() - since > _REUSE_SECONDS:
            _idle.remove((process, since))
            end(process)


def _launch(pricing: bool) -> Process:
    # The package may be known only through this process's path, or have left it since.
    folders = [str(Path(folder).resolve()) for folder in sys.path]
    home = str(Path(__file__).resolve().parents[3])
    path = os.pathsep.join(folders if home in folders else [home, *folders])
    process = subprocess.Popen(
        [sys.executable, *_COMMAND, *[WITH_PRICING] * pricing],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        # Out of the reach of Ctrl-C, which is the parent's to answer: on POSIX, and on Windows.
        process_group=0,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    _open.add(process)
    return process


def _close_pipes(process: Process) -> None:
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):  # A job may be half written.
            pipe.close()


def _disown() -> None:
    """In a forked child. The processes are still the parent's, and must end when it does."""
    _lock.release()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for process in _open:
        # A pipe in use cannot be closed: its lock is held by a thread that the fork left behind.
        for pipe in filter(None, (process.stdin, process.stdout)):
            os.dup2(nowhere, pipe.fileno(), inheritable=False)
        process.returncode = 0  # Or it would be waited for, or killed.
    for process, _ in _idle:
        _close_pipes(process)
    os.close(nowhere)
    _open.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_disown)
