"""One annealing from start to end, and the plan it gives."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.flows import network_of
from ocsg.solvers.plans.plan import Plan, Work, plan_of, settled
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.annealing import anneal, begin
from ocsg.solvers.search.schedule import schedule_for
from ocsg.solvers.search.state import BEST_VALUE, MOVES, state_of

_MOVES_PER_CALL = 16_384
_SLOW_CALL = 4_096  # Moves are slow if a call's allowance of work pays for fewer than this.


def cooled(
    problem: Problem,
    plan: Plan,
    served: Flags,
    moves: int,
    rng: np.random.Generator,
    *,
    disjoint: bool,
) -> Work[Plan]:
    """The best plan of an annealing that starts from the coalitions of `plan` for the tasks in
    `served`. If it never covers them all, the tasks that it covers in the end."""
    network = network_of(problem, plan.genes, served)
    yield from settled(network)
    schedule = schedule_for(problem, plan, int(served.sum()), moves, rng)
    key = int(rng.integers(2**62))
    state = state_of(problem, network, served, schedule, key, disjoint=disjoint)
    begin(state)
    while (done := int(state.counts[MOVES])) < moves:
        asked = min(moves - done, _MOVES_PER_CALL)
        anneal(state, done + asked)
        tried = int(state.counts[MOVES]) - done
        if not done and (slowness := _SLOW_CALL / tried) > 1 and tried < asked:
            # Where flows are slow to mend, fewer moves must do, or no round would end in time.
            moves = int(moves / slowness)
            state = state._replace(schedule=schedule._replace(cooling=schedule.cooling**slowness))
        yield tried
    found = state.figures[BEST_VALUE] > -np.inf
    return plan_of(problem, state.best if found else network.flow[:, :, :-2].copy())
