"""Drives sliced work to its end, and keeps what it had found if Ctrl-C ends it first."""

import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from typing import Any

_HINT = "ocsg.last_interrupted() gives the best that was found so far."

_last_interrupted: Any = None


def last_interrupted() -> Any:
    """What the latest call that Ctrl-C ended had found by then; None if there was no such call."""
    return _last_interrupted


def drive(
    slices: Generator[float, None, None],
    found_so_far: Callable[[], object],
    watch: Callable[[], None] = lambda: None,
) -> None:
    """Work through the slices, calling `watch` after each. Ctrl-C closes them, keeps what
    `found_so_far` then gives, and is raised again, so that it also ends a caller's loop."""
    global _last_interrupted
    try:
        with _ctrl_c_held_back() as pressed, closing(slices):
            for wait in slices:
                if pressed.is_set():
                    break
                watch()
                if wait:
                    time.sleep(wait)
    except KeyboardInterrupt as interrupt:
        _last_interrupted = found_so_far()
        interrupt.add_note(_HINT)
        raise


@contextmanager
def _ctrl_c_held_back() -> Iterator[threading.Event]:
    """Raises Ctrl-C only when the block ends, since one that lands inside a slice would lose that
    slice's plans. A second press is not held back."""
    pressed = threading.Event()
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield pressed  # The signal is not ours to take over.
        return

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed.is_set():
        raise KeyboardInterrupt
