"""Runs a proof in a process of its own: HiGHS can overrun its time limit and miss an interrupt,
but a process can always be ended."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from ocsg.solvers.exact.messages import End, Job, Progress

_COMMAND = ("-P", "-m", "ocsg.solvers.exact.worker")


class Prover:
    """No method waits for the process. Close it when done."""

    def __init__(self, job: Job) -> None:
        self.end: End | None = None
        self.has_spoken = False  # It has sent more than its end.
        self._inbox: SimpleQueue[Progress | End] = SimpleQueue()
        self._process: subprocess.Popen[bytes] | None = None
        try:
            self._process = _launch()
        except OSError as error:
            self._inbox.put(End(f"its process did not start: {error}"))
        else:
            # Pipes cannot be polled on Windows, so a thread does the waiting.
            threading.Thread(target=self._converse, args=(self._process, job), daemon=True).start()

    def news(self) -> list[Progress]:
        """What has come since the last call. Sets `end` if nothing more will."""
        messages = [self._inbox.get() for _ in range(self._inbox.qsize())]
        self.end = self.end or next((m for m in messages if isinstance(m, End)), None)
        return [message for message in messages if isinstance(message, Progress)]

    def close(self) -> None:
        if self._process:
            self._process.kill()

    def _converse(self, process: subprocess.Popen[bytes], job: Job) -> None:
        assert process.stdin and process.stdout
        # Whatever way the process ends, its pipes break or a message is cut short.
        with suppress(OSError, EOFError, pickle.UnpicklingError), process:
            try:
                pickle.dump(job, process.stdin)
                process.stdin.flush()
                while True:
                    message = pickle.load(process.stdout)
                    self._inbox.put(message)
                    self.has_spoken |= isinstance(message, Progress)
            finally:
                process.kill()
        self._inbox.put(End("its process ended unexpectedly"))


def _launch() -> subprocess.Popen[bytes]:
    # The package may be known only through this process's path, or have left it since.
    folders = [str(Path(folder).resolve()) for folder in sys.path]
    home = str(Path(__file__).resolve().parents[3])
    path = os.pathsep.join(folders if home in folders else [home, *folders])
    return subprocess.Popen(
        [sys.executable, *_COMMAND],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        # Out of the reach of Ctrl-C, which is the parent's to answer: on POSIX, and on Windows.
        process_group=0,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
