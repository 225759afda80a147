"""Whether a process still works."""

import psutil


def is_alive(process):
    """Takes a psutil process or an id. One that has ended and only awaits its parent is not."""
    try:
        process = psutil.Process(process) if isinstance(process, int) else process
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
