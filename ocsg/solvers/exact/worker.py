"""The prover process: a pickled job comes in on standard input, and messages go out."""

import os
import pickle
import threading
from typing import BinaryIO

from ocsg.solvers.exact.existence.conflicts import plan_or_conflict
from ocsg.solvers.exact.messages import End, Progress, ProofJob
from ocsg.solvers.exact.proof import prove


def main() -> None:
    # The pipes move aside, so that nothing a library prints or probes can disturb them.
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)

    def tell(message: Progress | End) -> None:
        pickle.dump(message, sink)
        sink.flush()

    job = pickle.load(source)
    threading.Thread(target=_end_with_parent, args=(source,), daemon=True).start()
    try:
        if isinstance(job, ProofJob):
            prove(job, tell)
        else:
            plan_or_conflict(job, tell)
    except Exception as error:
        tell(End(f"{type(error).__name__}: {error}"))
    else:
        tell(End())
    os._exit(0)  # An orderly exit would wait for the thread that reads.


def _end_with_parent(source: BinaryIO) -> None:
    source.read()  # Returns when the other end closes, however the parent ends.
    os._exit(0)


if __name__ == "__main__":
    main()
