"""One annealing from start to end: its state, its temperatures, and the plan it gives."""

import math

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.solvers.compiled.flows import network_of, prices_of
from ocsg.solvers.compiled.plans import Plan, Work, margins_of, plan_of, settled
from ocsg.solvers.compiled.problem import Problem
from ocsg.solvers.search.annealing import MOVES_PER_LEVEL, anneal, begin
from ocsg.solvers.search.state import BEST_VALUE, MOVES, State

P = dict(
    hot=0.55,
    cold=0.15,
    jit=0.3,
    a0=0.01,
    a1=0.15,
    swing=20,
    fall=0.5,
    leak=0.05,
    pen=6,
    first=20,
    grow=1.3,
    cap=4000,
    whole=8,
    nw=0.15,
    w0=4,
    w1=10,
    tries=3,
    short=10,
    close=0.2,
    pr=0.03,
    ramp=0,
)
_MOVES_PER_CALL = 16_384


def cost_scale(problem: Problem, plan: Plan) -> float:
    """About what one change of a member changes in the value: the unit of temperature."""
    links = problem.communication[:64]
    prices = prices_of(problem) * np.minimum(problem.capacity, problem.demand.mean(axis=0)[:, None])
    members = plan.genes.any(axis=1).sum() / max(1, plan.served.sum())
    scale = _low(links) * math.sqrt(max(1, members / 4)) + P["pr"] * _low(prices.sum(axis=0))
    return scale or 0.02 * _low(margins_of(problem))


def _low(costs: np.ndarray) -> float:
    """A typical cost on the low side, since the plans worth having avoid the high ones."""
    positive = np.sort(costs[costs > 0])
    return float(positive[: (2 * len(positive) + 2) // 3].mean()) if len(positive) else 0.0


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
    tasks, resources, agents = plan.genes.shape
    margins = margins_of(problem)
    levels = max(1, moves // MOVES_PER_LEVEL)
    scale = cost_scale(problem, plan) * rng.lognormal(0, P["jit"])
    hot, cold = P["hot"] * scale, P["cold"] * scale
    if P["ramp"]:
        hot = cold * (hot / cold) ** min(1, (moves / served.sum() / agents / P["ramp"]) ** 0.5)
    adapt = (
        math.exp(rng.uniform(math.log(P["a0"]), math.log(P["a1"]))) * min(1, 4 / served.sum()) ** 2
    )
    demanded = problem.demand[served].sum(axis=0)
    holding = np.minimum(problem.capacity, problem.demand.max(axis=0)[:, None])
    usual_amount = np.maximum(holding.sum(axis=1), 1) / np.maximum((holding > 0).sum(axis=1), 1)
    state = State(
        network=network,
        capacity=np.array(problem.capacity.T, np.int64, order="C"),
        demand=problem.demand,
        margin=margins,
        communication=problem.communication,
        disjoint=disjoint,
        tasks=np.r_[np.flatnonzero(served), np.flatnonzero(~served & (margins > 0))].astype("u2"),
        joined=np.zeros(agents, np.int64),
        links=np.zeros((tasks, agents)),
        cover=np.zeros((tasks, resources), np.int64),
        unused=problem.supply - demanded,
        strain=np.zeros((tasks, resources)),
        spent=(network.price[:, :agents] * (problem.capacity - network.left[:, :agents])).sum(1),
        top_price=network.price.max(axis=1),
        penalty=P["pen"] * cold * 4 / usual_amount,
        changes=np.zeros((2 * (agents + tasks), 3), np.uint16),
        least=np.zeros(resources),
        best=np.empty_like(plan.genes),
        figures=np.array(
            [
                hot,
                (cold / hot) ** (1 / levels),
                max(adapt, min(P["swing"] / levels, 1)),
                0.0,
                -np.inf,
                P["fall"],
                P["leak"],
            ]
        ),
        counts=np.array([rng.integers(2**62), 0, served.sum(), 0, -1]),
    )
    begin(state)
    while (done := int(state.counts[MOVES])) < moves:
        anneal(state, min(moves, done + _MOVES_PER_CALL))
        yield int(state.counts[MOVES]) - done
    found = state.figures[BEST_VALUE] > -np.inf
    return plan_of(problem, state.best if found else network.flow[:, :, :agents].copy())
