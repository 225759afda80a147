"""The prover process: pickled requests come in on standard input, and messages go out.

One thread reads, one works on the job, and the main one writes and keeps the limits.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import BinaryIO

from ocsg.solvers.exact.messages import (
    IDLE_SECONDS,
    WITH_PRICING,
    End,
    Job,
    Progress,
    ProofJob,
    Request,
)
from ocsg.solvers.exact.proof import prove
from ocsg.solvers.exact.sizes import model_entries

_LOOK_SECONDS = 0.05
# Memory that a job has used is seldom given back, so a process ends after a long job or a large
# one, and after many small ones. Beside that much work, starting another hardly counts.
_LONG_JOB_SECONDS, _LARGE_JOB_ENTRIES, _LIFE_SECONDS = 3.0, 50_000, 300.0


def main() -> None:
    # The pipes move aside, so that nothing a library prints or probes can disturb them.
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)

    def tell(message: Progress | End) -> None:
        pickle.dump(message, sink)
        sink.flush()

    requests: SimpleQueue[Request] = SimpleQueue()
    threading.Thread(target=_read, args=(source, requests), daemon=True).start()
    try:
        _load(pricing=WITH_PRICING in sys.argv)
        while True:
            tell(end := _serve(requests.get(timeout=IDLE_SECONDS), tell))
            if not end.takes_more:
                break
    finally:
        os._exit(0)  # An orderly exit would wait for the other threads.


def _read(source: BinaryIO, requests: SimpleQueue[Request]) -> None:
    try:
        while True:
            requests.put(pickle.load(source))
    finally:
        os._exit(0)  # The other end closes however the parent ends.


@cache
def _load(*, pricing: bool) -> None:
    with suppress(Exception):  # A job that needs these meets the fault again, and reports it.
        import_module("highspy")
        if pricing:
            import_module("ocsg.solvers.exact.priced_proof").compile_kernels()


def _serve(request: Request, tell: Callable[[Progress], None]) -> End:
    job = request.job
    _load(pricing=isinstance(job, ProofJob) and job.methods.starts_with_prices)
    outbox: SimpleQueue[Progress | End] = SimpleQueue()
    began = time.process_time()
    threading.Thread(target=_work, args=(job, outbox.put), daemon=True).start()
    while time.process_time() - began < request.processor_seconds or not outbox.empty():
        with suppress(Empty):
            message = outbox.get(timeout=_LOOK_SECONDS)
            if isinstance(message, End):
                return End(message.failure, not message.failure and _left_lean(job, began))
            tell(message)
    return End()


def _work(job: Job, tell: Callable[[Progress | End], None]) -> None:
    try:
        if isinstance(job, ProofJob):
            prove(job, tell)
        else:
            # Imported late, since few runs need it.
            from ocsg.solvers.exact.existence.conflicts import plan_or_conflict

            plan_or_conflict(job, tell)
    except Exception as error:
        tell(End(f"{type(error).__name__}: {error}"))
    else:
        tell(End())


def _left_lean(job: Job, began: float) -> bool:
    brief = time.process_time() < min(began + _LONG_JOB_SECONDS, _LIFE_SECONDS)
    return brief and model_entries(job.instance) <= _LARGE_JOB_ENTRIES


if __name__ == "__main__":
    main()
