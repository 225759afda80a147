"""Runs the command in its arguments, and ends it together with all that it has started.

That happens when the command ends, or when standard input closes, as it does however our own parent
ends. The command could not see to this itself, as it may be stuck in compiled code.

This is run as a script, and imports nothing of ocsg, so as to start quickly.
"""

import ctypes
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_LOOK_AGAIN_SECONDS = 0.05
_MOST_SWEEPS = 20  # A process may start another between being listed and being ended.


def main() -> None:
    if sys.platform == "linux":  # Adopt the orphans among our descendants, so that none can hide.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    listener = threading.Thread(target=os.read, args=(0, 1), daemon=True)
    listener.start()
    child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, start_new_session=True)
    while listener.is_alive() and child.poll() is None:
        listener.join(_LOOK_AGAIN_SECONDS)
    _end_all(child.pid)
    with suppress(OSError):  # Nobody may be left to tell.
        os.write(1, json.dumps({"exit": child.returncode}).encode() + b"\n")
    os._exit(0)


def _end_all(group: int) -> None:
    descendants = psutil.Process().children(recursive=True)
    if sys.platform != "win32":  # Where orphans cannot be adopted, their group still finds most.
        with suppress(OSError):
            os.killpg(group, signal.SIGKILL)
    for _ in range(_MOST_SWEEPS):
        for process in descendants:
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(descendants, timeout=1)
        if not (descendants := psutil.Process().children(recursive=True)):
            return


if __name__ == "__main__":
    main()
