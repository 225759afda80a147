"""How many processor cores there are to work on."""

import multiprocessing
import os

MAX_WORKERS = 64


def core_count() -> int:
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(len(usable) or os.cpu_count() or 1, MAX_WORKERS)


def usual_workers() -> int:
    """For a run that was not told. In a pool of processes, the other cores have their own work."""
    return 1 if multiprocessing.parent_process() else core_count()
