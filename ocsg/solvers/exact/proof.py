"""From a good plan to a proof, by ever more general methods."""

import time
from collections.abc import Callable

from ocsg.solvers.exact.formulation import Formulation
from ocsg.solvers.exact.incumbent import Incumbent
from ocsg.solvers.exact.messages import Progress, ProofJob
from ocsg.solvers.exact.relaxation import Relaxation


def prove(job: ProofJob, tell: Callable[[Progress], None]) -> None:
    """Tell each better plan and each lower bound, until they meet or the methods run out."""
    deadline = time.monotonic() + job.seconds
    best = Incumbent(job, tell)
    _try_methods(job, best, deadline)
    while best.rescale():
        _try_methods(job, best, deadline)
    if best.proved or _nothing_to_decide(best.problem):
        tell(Progress(best.value))


def _try_methods(job: ProofJob, best: Incumbent, deadline: float) -> None:
    problem, prices = best.problem, None
    if _nothing_to_decide(problem):
        if not len(problem.tasks):  # The plan may pay fixed costs for tasks that earn nothing.
            best.offer_choice(problem.required, problem.useful)
        return
    # A small problem goes straight to the pair MILP, unless rounding can make plans look better
    # than they are. The MILP would have to rule those out one by one, so prices are then quicker.
    talk_matters = problem.communication.any()
    if talk_matters and job.methods.pricing and not (job.methods.small and problem.is_exact):
        # Imported late: Numba takes longer to load than a small problem takes to prove.
        from ocsg.solvers.exact.priced_proof import prove_by_prices

        prices = prove_by_prices(best, job.methods, deadline)
    if job.methods.whole_model and not best.proved:
        formulation = Formulation(problem, heuristics=job.methods.short_search)
        if talk_matters:
            formulation.charge_pairs(prices)
        formulation.solve(best)


def _nothing_to_decide(problem: Relaxation) -> bool:
    """No task that needs anything is worth serving, or the plan costs nothing and none earns."""
    return not len(problem.tasks) or not problem.money.total
