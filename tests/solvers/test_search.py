from dataclasses import replace
from itertools import combinations, islice, product

import numpy as np
import pytest

import ocsg
from ocsg import Instance, generate
from ocsg.solvers.plans import slicing
from ocsg.solvers.run import Run
from tests.support.brute_force import checked_value, optimum
from tests.support.instances import tiny_instance
from tests.support.least_cost import least_resource_cost

KINDS = {
    "tight": generate(12, 4, 2),
    "scarce": generate(12, 9, 2, supply=0.6),
    "priced": generate(14, 11, 3, supply=1.2, unit_cost=(1, 3)),
    "knapsack": generate(1, 40, 5, supply=0.5, communication=(0, 0)),
    "many tasks": generate(60, 90, 2, supply=0.8, unit_cost=(0.5, 2.5)),
    "huge amounts": generate(9, 3, 2, demand=(10**8, 10**9), unit_cost=(0, 0)),
}
every_kind = pytest.mark.parametrize("instance", KINDS.values(), ids=KINDS)


def search(instance, iterations=20_000, **options):
    return ocsg.solve(instance, "search", iterations=iterations, **options)


def overlaps(solution):
    return (solution.score.members.sum(axis=1) > 1).any()


def test_the_hand_worked_optimum(two_sites):
    assert search(two_sites).value == (45 - 7) + (60 - 14 - 5)


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize("money", [1e-6, 1, 1e12])
def test_tiny_problems_reach_the_brute_force_optimum(money, disjoint):
    for seed in range(80):
        instance = tiny_instance(seed, money)
        solution = search(instance, seed=seed, disjoint=disjoint)
        best = pytest.approx(optimum(instance, disjoint), abs=1e-9 * money)
        assert checked_value(instance, solution.contributions) == best, seed
        assert not (disjoint and overlaps(solution))


def test_tiny_problems_with_free_communication_reach_the_optimum():
    for seed in range(80):
        instance = replace(tiny_instance(seed), communication=0)
        assert search(instance).value == pytest.approx(optimum(instance)), seed


def test_a_knapsack_reaches_the_best_of_all_subsets():
    subsets = np.array(list(product([0, 1], repeat=14)))
    for seed in range(10):
        instance = generate(1, 14, 4, 0.5, seed, demand=(0, 99), reward=(1, 99), unit_cost=(0, 0))
        fitting = subsets[(subsets @ instance.demand <= instance.capacity).all(axis=1)]
        assert search(instance).value == (fitting @ instance.reward).max()


def test_one_task_gets_the_best_of_all_teams():
    for seed in range(5):
        links = generate(16, 1, 1, seed=seed, communication=(0, 9)).communication
        least = min(links[np.ix_(team, team)].sum() / 2 for team in combinations(range(16), 5))
        # Only the best teams earn anything, so the search starts from serving nothing.
        instance = Instance(
            capacity=np.ones((16, 1)), demand=[[5]], reward=[least + 6], communication=links
        )
        assert search(instance, 50_000).value == 1


def test_with_free_communication_the_cheapest_units_are_used_at_once():
    instance = generate(40, 80, 3, supply=1.5, unit_cost=(0.5, 2.5), communication=(0, 0))
    cost = sum(
        np.sort(np.repeat(instance.unit_cost[:, resource], instance.capacity[:, resource]))[
            :total
        ].sum()
        for resource, total in enumerate(instance.demand.sum(axis=0))
    )
    assert search(instance, 1).value == pytest.approx(instance.reward.sum() - cost)


def test_a_planted_partition_is_found():
    """Teams of four each fit a task exactly, and their links are the cheapest."""
    rng = np.random.default_rng(0)
    team = rng.permutation(20) // 4
    capacity = rng.integers(1, 20, (20, 2))
    links = generate(20, 1, 1, communication=(2, 6)).communication
    instance = Instance(
        capacity=capacity,
        demand=[capacity[team == task].sum(axis=0) for task in range(5)],
        reward=[100] * 5,
        unit_cost=0,
        communication=np.where(team[:, None] == team, 1, links),
    )
    assert search(instance, 1_000_000).value >= 5 * (100 - 6)


@every_kind
@pytest.mark.parametrize("disjoint", [False, True])
def test_plans_are_valid_cheapest_and_without_losses(instance, disjoint):
    solution = search(instance, 60_000, disjoint=disjoint)
    accounts = solution.score
    assert solution.value == pytest.approx(checked_value(instance, solution.contributions))
    assert accounts.resource_cost.sum() == pytest.approx(least_resource_cost(solution))
    assert (accounts.net[accounts.served] > 0).all()
    assert not (disjoint and overlaps(solution))


@every_kind
def test_it_beats_greedy(instance):
    assert search(instance, 100_000).value > ocsg.solve(instance, "greedy").value


@every_kind
def test_the_history_rises_to_the_plan(instance):
    solution = search(instance, 60_000)
    history = solution.history
    assert (np.diff(history["step"]) > 0).all()
    assert (np.diff(history["best"]) >= 0).all()
    assert history["best"][0] < history["best"][-1] == pytest.approx(solution.value)


@every_kind
def test_a_timed_run_repeats_from_its_settings(instance):
    timed = ocsg.solve(instance, "search", seed=3, time_limit=0.03)
    again = ocsg.solve(instance, "search", seed=3, **timed.settings)
    assert np.array_equal(again.contributions, timed.contributions)
    assert again.evaluations == timed.evaluations


@every_kind
@pytest.mark.parametrize("slices", [1, 4, 25])
def test_a_stopped_run_repeats_however_it_was_sliced(instance, slices, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(slicing, "SLICE_SECONDS", 0)
        run = Run(instance, "search", time_limit=60)
        list(islice(run.slices(), slices))
    stopped = run.solution()
    again = ocsg.solve(instance, "search", **stopped.settings)
    assert stopped.stopped
    assert np.array_equal(again.contributions, stopped.contributions)


@every_kind
def test_the_scale_of_money_changes_nothing(instance):
    factor = 2.0**-30
    money = ("reward", "unit_cost", "communication")
    scaled = replace(instance, **{key: getattr(instance, key) * factor for key in money})
    assert np.array_equal(search(scaled).contributions, search(instance).contributions)


@every_kind
@pytest.mark.parametrize("iterations", [1, 5_000])
def test_it_never_falls_below_its_start(instance, iterations):
    start = search(instance, 60_000)
    assert search(instance, iterations, start=start, seed=2).value >= start.value


def test_a_start_that_cannot_be_beaten_comes_back_as_it_is():
    twins = Instance(capacity=[[1]] * 6, demand=[[2]], reward=[9], communication=1)
    start = np.array([0, 0, 0, 1, 0, 1]).reshape(6, 1, 1)
    assert np.array_equal(search(twins, start=start).contributions, start)


def test_an_overlapping_start_is_mended_with_a_note(two_sites):
    start = search(two_sites)
    solution = search(two_sites, start=start, disjoint=True)
    assert overlaps(start) and not overlaps(solution)
    assert solution.value == optimum(two_sites, disjoint=True)
    assert "several coalitions" in solution.notes[0]


def test_it_ends_at_once_when_nothing_can_be_gained():
    instance = Instance(capacity=[[5], [5]], demand=[[0], [4], [11], [3]], reward=[7, 9, 50, 2])
    solution = ocsg.solve(instance, "search", time_limit=600)
    assert solution.value == 7 + 5
    assert solution.evaluations < 10


def test_iterations_lift_the_default_time_limit(two_sites):
    assert Run(two_sites, "search").context.time_limit == 2
    assert Run(two_sites, "search", {"iterations": 5}).context.time_limit is None
