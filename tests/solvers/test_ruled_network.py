"""The search's flows and accounts under rules, against a linear program and the model's scoring."""

import numpy as np
import pytest
from scipy.optimize import linprog

from ocsg import generate
from ocsg.model.scoring import score
from ocsg.solvers.plans.problem import contributions_of, problem_of
from ocsg.solvers.plans.rules import rules_for_kernels
from ocsg.solvers.search.with_rules import cooling
from ocsg.solvers.search.with_rules.board import board_of, genes_on
from ocsg.solvers.search.with_rules.schedule import cost_scale, scales_of

MIXES = ["all", ["fixed_cost", "delivery_cost", "total"], ["max_tasks", "joining_cost", "pins"]]


def least_cost(instance, board):
    """Of the amounts on the taken seats, with missing units at the board's present penalties."""
    agents, tasks, resources = instance.shape
    cells = np.arange(agents * tasks * resources).reshape(instance.shape)
    count = cells.size + tasks * resources

    def row(*columns):
        return np.isin(np.arange(count), np.hstack(columns)) * 1.0

    needs = list(np.ndindex(tasks, resources))
    held = [row(cells[i, :, k]) for i, k in np.ndindex(agents, resources)]
    totals = [row(cells[i].ravel()) for i in range(agents)]
    most = np.append(instance.capacity, np.minimum(instance.total, 1e9))
    tops = board.seats.taken.T[:, :, None] * instance.demand
    costs = np.append(instance.price, penalties(instance, board))
    return linprog(
        costs,
        held + totals,
        most,
        [row(cells[:, j, k], cells.size + j * resources + k) for j, k in needs],
        (instance.demand * board.tasks.served[:, None]).ravel(),
        [*zip(instance.pins.flat, tops.flat, strict=True), *[(0, None)] * len(needs)],
    ).fun


def penalties(instance, board):
    """The board's are on top of each need's lowest price, which any of its arcs gives away."""
    _, tasks, resources = instance.shape
    arcs, lowest = board.seat_arcs, np.zeros(tasks * resources)
    need, agent = arcs.head - 1, (arcs.tail - 1) // resources - tasks
    lowest[need] = instance.price[agent, need // resources, need % resources] - arcs.cost
    return board.shortfall_arcs.cost + lowest


@pytest.mark.parametrize("communication", [(0, 0), (1, 5)])
@pytest.mark.parametrize("add", MIXES, ids=str)
def test_the_flow_stays_the_cheapest_and_the_books_right(add, communication, monkeypatch):
    monkeypatch.setattr(cooling, "_WORK_PER_CALL", 20_000)
    complete = 0
    for seed in range(4):
        instance = generate(9, 5, 2, 0.9, seed, add=add, communication=communication)
        rules = rules_for_kernels(instance)
        board = board_of(problem_of(instance), rules)
        start = cooling.Seating(board.seats.taken.copy(), board.tasks.required.copy())
        scales = scales_of(board, cost_scale(board))
        annealer = cooling.Annealer(board, scales, np.random.default_rng(seed))
        pinned = (instance.pins * instance.price).sum()
        for _ in annealer.annealed(start, 20_000, 1, choosing_tasks=True):
            plan = contributions_of(genes_on(board, rules.pins))
            missing = board.shortfall_arcs.flow @ penalties(instance, board)
            cost = (plan * instance.price).sum() + missing
            assert cost == pytest.approx(least_cost(instance, board))
            assert board.network.books.missing[0] == board.shortfall_arcs.flow.sum()
            if not missing:
                # The board also pays for seats that are taken but give nothing.
                taken = board.seats.taken.T
                seats = (taken * (instance.joining_cost + instance.communication @ taken / 2)).sum()
                hired = instance.fixed_cost @ (taken.any(axis=1) & ~instance.pins.any(axis=(1, 2)))
                worth = score(instance, plan).reward.sum() - cost - seats - hired
                books = board.books.cost[0] + board.network.books.spent[0] + pinned
                assert -books == pytest.approx(worth)
                complete += 1
    assert complete > 5
