"""What the paper's algorithm is measured against: proved optima, and a stronger search.

Each function works in slices, like `Run.slices`, and returns its result at the end.
"""

from collections.abc import Generator, Mapping
from dataclasses import dataclass, replace

from ocsg.model.generator import generate
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.run import Run

PROOF_SECONDS = 10
LADDER_AGENTS = (6, 10, 16, 30)
# The largest rung whose best plan needs overlap. On the next, Search seems to win by having none.
CLOSE_UP_AGENTS = 16
LADDER_SEEDS = range(1, 6)  # An odd number of them, so that one run is the middle one.
SEARCH_ITERATIONS = 300_000
PATIENT_GENERATIONS = 2_000


@dataclass(frozen=True)
class Optima:
    """The best plans found; each says whether it is proved."""

    overlapping: Solution
    disjoint: Solution

    def labelled_as(self, instance: Instance) -> "Optima":
        """Equal problems share their plans, though their currencies may differ."""
        plans = self.overlapping, self.disjoint
        return Optima(*(replace(plan, instance=instance) for plan in plans))


@dataclass(frozen=True)
class Rung:
    """Three solvers on one problem: a plan for each of LADDER_SEEDS, from the worst to the best."""

    instance: Instance
    plans: dict[str, list[Solution]]
    disjoint: list[Solution]  # From `search`, with overlap forbidden.

    def middle(self, solver: str) -> Solution:
        return self.plans[solver][len(self.plans[solver]) // 2]

    def best(self, *, overlap: bool = True) -> Solution:
        """Of all runs; among equals, one of `disjoint`."""
        every = [plan for plans in (self.disjoint, *self.plans.values()) for plan in plans]
        allowed = [plan for plan in every if overlap or plan.score.members.sum(axis=1).max() <= 1]
        return max(allowed, key=lambda plan: plan.value)


@dataclass(frozen=True)
class Ladder:
    rungs: list[Rung]
    close_up: Rung  # The one whose plans are drawn.
    patient: list[Solution]  # From `de` on that rung's problem, given PATIENT_GENERATIONS.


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
    rungs, search = [], {"iterations": SEARCH_ITERATIONS}
    for instance in map(tight_problem, LADDER_AGENTS):
        plans = {}
        for solver, settings in ("random", {}), ("de", {}), ("search", search):
            plans[solver] = yield from _with_every_seed(instance, solver, settings)
        disjoint = yield from _with_every_seed(instance, "search", {**search, "disjoint": True})
        rungs.append(Rung(instance, plans, disjoint))
    longer = {"generations": PATIENT_GENERATIONS}
    close_up = rungs[LADDER_AGENTS.index(CLOSE_UP_AGENTS)]
    return Ladder(rungs, close_up, (yield from _with_every_seed(close_up.instance, "de", longer)))


def _with_every_seed(
    instance: Instance, solver: str, settings: Mapping[str, float]
) -> Generator[float, None, list[Solution]]:
    plans = []
    for seed in LADDER_SEEDS:
        plans.append((yield from _solved(Run(instance, solver, settings, seed=seed))))
    return sorted(plans, key=lambda plan: plan.value)


def _solved(run: Run) -> Generator[float, None, Solution]:
    yield from run.slices()
    return replace(run.solution(), history=History())
