"""One annealing from start to end, and the plan it gives."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.plans.flows import network_of
from ocsg.solvers.plans.plan import Plan, Work, plan_of, settled
from ocsg.solvers.plans.problem import Problem
from ocsg.solvers.search.annealing import anneal, begin
from ocsg.solvers.search.schedule import schedule_for
from ocsg.solvers.search.state import BEST_VALUE, MOVES, state_of

# A run can only pause or stop between calls of the kernel. Much longer calls would overrun the time
# limit, and much shorter ones would spend their time in Python.
_MOVES_PER_CALL = 16_384
# Moves count as slow if the first call runs out of work before it has tried this many. A higher
# figure would cut ordinary annealings short; a lower one lets a slow one use up the whole run.
_SLOW_CALL = 4_096


def cooled(
    problem: Problem,
    plan: Plan,
    served: Flags,
    moves: int,
    rng: np.random.Generator,
    *,
    disjoint: bool,
) -> Work[Plan]:
    """Anneal the coalitions of the tasks in `served` for `moves` moves, starting from `plan`.

    Returns the best plan met that covers all those tasks. If there was none, it returns the last
    state, without the tasks that still miss units.
    """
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
            # The flows are slow to mend. Make fewer moves and cool faster to match, or the
            # annealing would not reach its low temperatures within the run.
            moves = int(moves / slowness)
            state = state._replace(schedule=schedule._replace(cooling=schedule.cooling**slowness))
        yield tried
    found = state.figures[BEST_VALUE] > -np.inf
    return plan_of(problem, state.best if found else network.flow[:, :, :-2].copy())
