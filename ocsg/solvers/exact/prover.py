"""Runs a proof in a process of its own: HiGHS can overrun its time limit and miss an interrupt,
but a process can always be ended."""

import math
import os
import pickle
import threading
from contextlib import suppress
from queue import SimpleQueue

from ocsg.solvers.exact import processes
from ocsg.solvers.exact.messages import End, Job, Progress, Request


class Prover:
    """No method waits for the process. Close it when done."""

    def __init__(self, job: Job, processor_seconds: float = math.inf) -> None:
        self.end: End | None = None
        self.has_spoken = False  # It has sent more than its end.
        self._inbox: SimpleQueue[Progress | End] = SimpleQueue()
        self._owner = os.getpid()
        # The process, until `close` or the end of the job takes it out. Only one of them can, so a
        # late `close` never hits a process that has gone on to another job.
        self._at_work: list[processes.Process] = []
        try:
            self._at_work.append(processes.take())
        except OSError as error:
            self._inbox.put(End(f"its process did not start: {error}"))
        else:
            # Pipes cannot be polled on Windows, so a thread does the waiting.
            arguments = self._at_work[0], Request(job, processor_seconds)
            threading.Thread(target=self._converse, args=arguments, daemon=True).start()

    def news(self) -> list[Progress]:
        """What has come since the last call. Sets `end` if nothing more will."""
        messages = [self._inbox.get() for _ in range(self._inbox.qsize())]
        if os.getpid() != self._owner:
            messages.append(End("its process stayed with the parent of a fork"))
        self.end = self.end or next((m for m in messages if isinstance(m, End)), None)
        return [message for message in messages if isinstance(message, Progress)]

    def close(self) -> None:
        """Kills the process if it is still at work."""
        with suppress(IndexError):
            self._at_work.pop().kill()

    def _converse(self, process: processes.Process, request: Request) -> None:
        assert process.stdin and process.stdout
        end = End("its process ended unexpectedly")
        try:
            # Whatever way the process ends, its pipes break or a message is cut short.
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(request, process.stdin)
                process.stdin.flush()
                while isinstance(message := pickle.load(process.stdout), Progress):
                    self._inbox.put(message)
                    self.has_spoken = True
                end = message
        finally:
            self._hand_back(process, end)
            self._inbox.put(end)  # Last, so that the caller's next proof finds the process idle.

    def _hand_back(self, process: processes.Process, end: End) -> None:
        try:
            self._at_work.pop()
        except IndexError:
            processes.end(process)
        else:
            (processes.keep if end.takes_more else processes.end)(process)
