"""Runs a plain function in turns, as if it were a generator.

A function cannot yield from deep inside a library's loop. So it has a thread of its own, which
rests at a checkpoint whenever its turn is over.
"""

import ctypes
import threading
import time
from collections.abc import Callable

_TIDYING_SECONDS = 0.5  # For the function's own `finally` blocks, before it is interrupted.
_MOST_INTERRUPTS = 20
_BETWEEN_INTERRUPTS_SECONDS = 0.01
_MOST_IGNORED_ENDINGS = 10


class RunEnded(BaseException):
    """Ends the function. Like KeyboardInterrupt, it passes through `except Exception`."""


class Turns:
    def __init__(self, work: Callable[[], object], name: str) -> None:
        # Held by the function from a checkpoint to the end of that evaluation.
        self.lock = threading.RLock()
        self.resting = True
        self.returned = False
        self.error: BaseException | None = None
        self._work = work
        self._changed = threading.Condition(self.lock)
        self._ended = False
        self._endings = 0  # How often a checkpoint has raised RunEnded.
        self._harmless = threading.Event()  # The thread is over, or asleep for good.
        self._spent = self._began = self._deadline = 0.0
        # A daemon, so that a function that cannot be ended does not keep Python from exiting.
        self._thread = threading.Thread(target=self._run, name=f"ocsg {name}", daemon=True)

    @property
    def seconds(self) -> float:
        """The function's own time. It stands still while the function rests."""
        return self._spent + (0.0 if self.resting else time.perf_counter() - self._began)

    def give(self, seconds: float, patience: float) -> None:
        """Let a resting function work for `seconds`. Returns when it rests again, or `patience`
        seconds late: then it is busy between two checkpoints, and works on."""
        with self.lock:
            self._began = time.perf_counter()
            self._deadline, self.resting = self._began + seconds, False
            if self._thread.ident is None:
                self._thread.start()
            self._changed.notify_all()
            self._changed.wait_for(lambda: self.resting, seconds + patience)

    def checkpoint(self, rest: bool = False) -> None:
        """For the function's side, with the lock held. Rests if told to, or if the turn is over."""
        if rest or self.resting or time.perf_counter() >= self._deadline:
            self._rest()
            self._changed.wait_for(lambda: self._ended or not self.resting)
        if not self._ended:
            return
        if self._endings == _MOST_IGNORED_ENDINGS:
            # A bare `except` in a loop. Python cannot kill a thread, but asleep it slows nobody.
            self._harmless.set()
            self._changed.wait_for(lambda: False)
        self._endings += 1
        raise RunEnded

    def end(self) -> None:
        """End the function at its next checkpoint. If it reaches none, RunEnded is raised in its
        thread, wherever that is."""
        with self.lock:
            self._ended = True
            self._changed.notify_all()
        if self._thread.ident is None or self._harmless.wait(_TIDYING_SECONDS):
            return
        for _ in range(_MOST_INTERRUPTS):
            if self._harmless.is_set() or not self._thread.is_alive():
                return
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self._thread.ident), ctypes.py_object(RunEnded)
            )
            self._harmless.wait(_BETWEEN_INTERRUPTS_SECONDS)

    def _rest(self) -> None:
        self._spent, self.resting = self.seconds, True
        self._changed.notify_all()

    def _run(self) -> None:
        try:
            try:
                self._work()
            except BaseException as error:  # Also sys.exit, which must end this run alone.
                self.error = None if self._ended else error
            if not self._ended:
                with self.lock:
                    self.returned = True
                    self._rest()
            self._harmless.set()
        except RunEnded:  # A late interrupt.
            pass
