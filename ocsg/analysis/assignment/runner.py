"""A submission's process. It sends a line when ready, when its file is loaded, and per run."""

import json
import os
import pickle
import random
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ocsg.analysis.comparison.trial import KeptRun
from ocsg.model.errors import InputError, NoPlanError
from ocsg.model.instance import Instance
from ocsg.solvers.own.faults import fault_in
from ocsg.solvers.own.loading import submitted_solver
from ocsg.solvers.own.solver import any_own_solver
from ocsg.solvers.run import Run


@dataclass(frozen=True)
class Job:
    file: Path
    runs: list[tuple[Instance, int]]  # Each with its seed.
    evaluations: int


def main(job: Job) -> None:
    # The channel moves aside, and whatever is printed goes to standard error.
    channel = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    sys.argv = [job.file.name]
    try:
        for message in _work(job):
            print(json.dumps(message), file=channel, flush=True)
    except BaseException as error:
        fault = error if isinstance(error, InputError) else fault_in(error, str(job.file), "It")
        print(json.dumps({"fault": str(fault)}), file=channel, flush=True)
    os._exit(0)  # An orderly exit would wait for the submission's threads.


def _work(job: Job) -> Iterator[dict[str, Any]]:
    for instance, _ in job.runs:
        any_own_solver().prepare_for(instance)
    yield {}
    _seed_globals(job.runs[0][1])
    solver = submitted_solver(job.file)
    yield {}
    for instance, seed in job.runs:
        _seed_globals(seed)
        run = Run(instance, solver, {"evaluations": job.evaluations}, seed=seed)
        with suppress(NoPlanError):
            run.complete()
        kept = KeptRun.of(0, run)
        plan = kept.plan and kept.plan.contributions(instance.shape).tolist()
        yield {"plan": plan, "evaluations": kept.evaluations, "seconds": kept.seconds}


def _seed_globals(seed: int) -> None:
    """A mark should repeat even for a student who does not draw from `rng`."""
    random.seed(seed)
    np.random.seed(seed % 2**32)


if __name__ == "__main__":
    main(pickle.loads(Path(sys.argv[1]).read_bytes()))
