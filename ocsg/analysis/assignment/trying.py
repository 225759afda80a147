"""One submission's runs. Its process hands in plans, never values: they are scored here."""

import math
import pickle
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ocsg.analysis.assignment.runner import Job
from ocsg.analysis.assignment.supervision import GARBLED, Failure, Limits, Supervised
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.comparison.trial import CURVE_COLUMNS, KeptRun
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, printable
from ocsg.model.scoring import score
from ocsg.model.validation import violations

# Our own start, before any of the student's code. It may have to compile the repair.
_STARTING = Limits(seconds=600, memory_mb=4096)
_LONGEST_REASON = 500


@dataclass(frozen=True)
class Submission:
    name: str
    file: Path | None
    refusal: str = ""  # Why there is no file to run.


@dataclass(frozen=True)
class Terms:
    """What is the same for all."""

    runs: list[tuple[BenchmarkProblem, int]]  # Each with its seed.
    evaluations: int
    limits: Limits


def try_submission(
    submission: Submission, terms: Terms, stop: threading.Event, on_run: Callable[[], None]
) -> list[KeptRun]:
    """All runs of `terms`, or a Failure at the first that goes wrong."""
    if submission.file is None:
        raise Failure(submission.refusal)
    runs = [(problem.instance, seed) for problem, seed in terms.runs]
    with TemporaryDirectory(prefix="ocsg-", ignore_cleanup_errors=True) as folder:
        job = Path(folder, "job.pickle")
        job.write_bytes(pickle.dumps(Job(submission.file.absolute(), runs, terms.evaluations)))
        with Supervised(["-m", Job.__module__, job.name], job.parent, stop) as process:
            when, kept = "While ocsg was starting, before the file was read", list[KeptRun]()
            try:
                _next(process, _STARTING)
                when = "While loading"
                _next(process, terms.limits)
                for problem, seed in terms.runs:
                    when = f"On {problem.name} with seed {seed}"
                    message = _next(process, terms.limits)
                    kept.append(scored_run(problem.instance, message, terms.evaluations))
                    on_run()
            except Failure as failure:
                reason = printable(str(failure))[:_LONGEST_REASON]
                raise Failure(f"{when}: {reason}") from None
    return kept


def _next(process: Supervised, limits: Limits) -> dict[str, Any]:
    message = process.next_message(limits)
    if "fault" in message:
        raise Failure(message["fault"])
    return message


def scored_run(instance: Instance, message: dict[str, Any], budget: int) -> KeptRun:
    try:
        evaluations, seconds = int(message["evaluations"]), float(message["seconds"])
        plan = None if message["plan"] is None else np.array(message["plan"], float)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise Failure(GARBLED) from None
    if evaluations > budget:
        raise Failure(f"It used more than its {counted(budget, 'evaluation')}.")
    if plan is not None and (faults := violations(instance, plan)):
        raise Failure(f"Its plan is not valid. {faults[0]}")
    return KeptRun(
        number=0,  # It gets its place once it is known who takes part.
        value=math.nan if plan is None else score(instance, plan).total,
        evaluations=evaluations,
        seconds=seconds,
        repair_seconds=None,
        settings={"evaluations": budget},
        bound=None,
        proved_optimal=False,
        plan=None if plan is None else Frame.of(0, plan),
        curve=np.empty((0, len(CURVE_COLUMNS))),
    )
