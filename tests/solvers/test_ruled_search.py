from dataclasses import replace
from itertools import islice, permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import ocsg
from ocsg import Instance, NoPlanError, generate
from ocsg.solvers.plans import slicing
from ocsg.solvers.run import Run
from ocsg.solvers.search.with_rules import rounds
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

KINDS = {
    "all rules": generate(14, 7, 3, 0.9, add="all"),
    "least cost": generate(12, 6, 2, 1.4, add="all", least_cost=True, decimals=2),
    "depots": generate(
        10, 20, 1, 2.5, add=["fixed_cost", "delivery_cost"], least_cost=True, communication=(0, 0)
    ),
    "portfolio": generate(1, 30, 4, 0.5, add=["required"]),
    "huge amounts": generate(9, 3, 2, 1.2, demand=(10**7, 10**8), add="all", least_cost=True),
}
every_kind = pytest.mark.parametrize("instance", KINDS.values(), ids=KINDS)


def search(instance, iterations=50_000, **options):
    return ocsg.solve(instance, "search", iterations=iterations, **options)


@pytest.mark.parametrize("disjoint", [False, True])
def test_tiny_problems_get_the_optimum_and_the_verdict_of_brute_force(disjoint):
    impossible = 0
    for seed in range(200):
        instance = ruled_instance(seed)
        best = optimum_by_hand(instance, disjoint)
        if best is None:
            impossible += 1
            with pytest.raises(NoPlanError, match="Search found no valid plan") as error:
                search(instance, 20_000, disjoint=disjoint)
            assert not error.value.proved
        else:
            solution = search(instance, seed=seed, disjoint=disjoint)
            value = value_by_hand(instance, solution.contributions, disjoint)
            assert (value, solution.value) == pytest.approx((best, best)), seed
    assert 20 < impossible < 120


def test_it_opens_the_best_of_all_sets_of_depots():
    instance = generate(
        6, 12, 1, 2.5, add=["fixed_cost", "delivery_cost"], least_cost=True, communication=(0, 0)
    )
    costs = []
    for opened in product([0, 1], repeat=6):
        transport = linprog(
            instance.price.ravel(),
            np.kron(np.eye(6), np.ones(12)),
            instance.capacity[:, 0] * opened,
            np.tile(np.eye(12), 6),
            instance.demand[:, 0],
        )
        costs += [transport.fun + instance.fixed_cost @ opened] if transport.success else []
    assert search(instance).value == pytest.approx(-min(costs))


def test_it_finds_the_best_of_all_assignments():
    costs = np.random.default_rng(3).integers(1, 99, (7, 7))
    ones = np.ones((7, 1))
    instance = Instance(
        capacity=ones * 7, demand=ones, required=True, unit_cost=0, joining_cost=costs, max_tasks=1
    )
    best = min(costs[range(7), order].sum() for order in permutations(range(7)))
    assert search(instance).value == -best


def test_a_cost_meant_as_a_ban_does_not_drown_the_others():
    instance = KINDS["depots"]
    allowed = np.random.default_rng(1).random(instance.shape[:2]) < 0.7
    dear = replace(instance, delivery_cost=instance.delivery_cost + 1e12 * ~allowed[:, :, None])
    banned = replace(instance, allowed=allowed)
    assert search(dear, 500_000).value == pytest.approx(search(banned, 500_000).value)


@every_kind
def test_every_plan_on_the_way_is_valid_and_has_its_recorded_value(instance):
    solution = search(instance, 300_000)
    history = solution.history
    for frame in history.frames:
        recorded = history["best"][history["step"] == frame.step][-1]
        plan = frame.contributions(instance.shape)
        assert value_by_hand(instance, plan) == pytest.approx(recorded)
    assert (solution.score.net[~instance.must_serve] >= 0).all()


@every_kind
def test_a_stopped_run_repeats_however_it_was_sliced(instance, monkeypatch):
    monkeypatch.setattr(slicing, "SLICE_SECONDS", 0)
    run = Run(instance, "search", seed=5, time_limit=100)
    list(islice(run.slices(), 12))
    stopped = run.solution()
    monkeypatch.undo()
    again = ocsg.solve(instance, "search", seed=5, **stopped.settings)
    assert np.array_equal(again.contributions, stopped.contributions)


@every_kind
def test_it_never_falls_below_its_start(instance):
    start = search(instance, 300_000)
    for iterations in 1, 10_000:
        assert search(instance, iterations, start=start, seed=2).value >= start.value


def test_a_start_that_breaks_a_rule_is_mended():
    instance = KINDS["all rules"]
    old = search(instance)
    agent, task = np.argwhere(old.score.members & ~instance.must_serve)[0]
    allowed = instance.allowed.copy()
    allowed[agent, task] = False
    stricter = replace(instance, allowed=allowed)
    new = Run(stricter, "search", {"iterations": 1}, near=old.contributions).complete()
    assert value_by_hand(stricter, new.contributions) == pytest.approx(new.value)
    assert (new.score.members & old.score.members).sum() > old.score.members.sum() / 2


def test_it_ends_by_itself_with_nothing_to_choose():
    transport = Instance(
        capacity=[[5], [9]], demand=[[4], [6]], required=True, delivery_cost=[[1, 2], [5, 3]]
    )
    assert search(transport, 10**12).value == -(10 + 4 * 1 + 1 * 2 + 5 * 3)


@pytest.mark.parametrize("cost", ["fixed_cost", "joining_cost"])
def test_it_ends_by_itself_if_the_required_tasks_lack_units(cost):
    instance = Instance(capacity=[[5], [4]], demand=[[4], [6]], required=True, **{cost: 1})
    with pytest.raises(NoPlanError):
        search(instance, 10**12)


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_a_plan_where_no_unit_and_no_seat_is_to_spare(seed):
    rng = np.random.default_rng(seed)
    demand, owner = rng.integers(10, 60, 40), rng.permutation(40) % 12
    instance = Instance(
        capacity=np.bincount(owner, demand)[:, None],
        demand=demand[:, None],
        required=True,
        max_members=1,
        joining_cost=rng.integers(1, 50, (12, 40)),
    )
    solution = search(instance, 1_000_000)
    assert value_by_hand(instance, solution.contributions) == solution.value


def test_where_the_first_flow_is_slow_the_greedy_plan_comes_first(monkeypatch):
    monkeypatch.setattr(rounds, "_MANY_FREE_ARCS", 10)
    instance = KINDS["depots"]
    first = search(instance).history.frames[0].contributions(instance.shape)
    assert np.array_equal(first, ocsg.solve(instance, "greedy").contributions)
