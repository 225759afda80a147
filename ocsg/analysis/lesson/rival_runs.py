"""What the paper's algorithm is measured against: proved optima, and a stronger search.

Each function works in slices, like `Run.slices`, and returns its result at the end.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace

from ocsg.model.generator import generate
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run

PROOF_SECONDS = 10
LADDER_AGENTS = (6, 10, 16, 30)
SEARCH_ITERATIONS = 300_000
PATIENT_GENERATIONS = 2_000


@dataclass(frozen=True)
class Optima:
    """The best plans found; each says whether it is proved."""

    overlapping: Solution
    disjoint: Solution


@dataclass(frozen=True)
class Rung:
    """Three solvers on one problem."""

    random: Solution
    de: Solution
    search: Solution


@dataclass(frozen=True)
class Ladder:
    rungs: list[Rung]
    # Where `de` ends on the last rung's problem, given PATIENT_GENERATIONS.
    patient_value: float
    patient_diversity: float


def tight_problem(agents: int) -> Instance:
    """A problem like those of the paper's first experiment."""
    return generate(agents, 4, 2)


def optima(instance: Instance) -> Generator[float, None, Optima]:
    disjoint = yield from _solved(
        Run(instance, "exact", {"disjoint": True}, time_limit=PROOF_SECONDS)
    )
    # From the disjoint plan, so that overlap cannot seem to do harm even without a proof.
    overlapping = yield from _solved(
        Run(instance, "exact", time_limit=PROOF_SECONDS, start=disjoint)
    )
    return Optima(overlapping, disjoint)


def ladder() -> Generator[float, None, Ladder]:
    """Ever more agents for the same tasks. `random` and `de` get the paper's budget."""
    rungs = []
    for instance in map(tight_problem, LADDER_AGENTS):
        random = yield from _solved(Run(instance, "random"))
        de = yield from _solved(Run(instance, "de"))
        search = yield from _solved(Run(instance, "search", {"iterations": SEARCH_ITERATIONS}))
        rungs.append(Rung(random, de, search))
    patient = Run(rungs[-1].de.instance, "de", {"generations": PATIENT_GENERATIONS})
    yield from patient.slices()
    return Ladder(rungs, patient.history["best"][-1], patient.history["diversity"][-1])


def _solved(run: Run) -> Generator[float, None, Solution]:
    yield from run.slices()
    return replace(run.solution(), history=History())
