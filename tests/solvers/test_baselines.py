"""The random baseline and the two reconstructed swarms."""

import numpy as np
import pytest

import ocsg
from ocsg.solvers.continuous_swarm import repair as continuous
from ocsg.solvers.plans.problem import contributions_of, genes_of, problem_of
from ocsg.solvers.run import Run
from ocsg.solvers.virtual_coalition import repair as virtual

SWARMS = ["virtual-coalition", "continuous-swarm"]
BASELINES = ["random", *SWARMS]


def awkward_instance(seed):
    """Zeros, one agent, huge amounts and shortages all occur."""
    source = np.random.default_rng(seed)
    agents, tasks, resources = source.integers(1, 6, 3)
    top = source.choice([2, 9, 10**9])

    def amounts(rows):
        return source.integers(0, top + 1, (rows, resources)) * (source.random((rows, 1)) < 0.85)

    return ocsg.Instance(
        capacity=amounts(agents),
        demand=amounts(tasks),
        reward=source.random(tasks) * top * 8,
        communication=1,
    )


@pytest.mark.parametrize(
    ("solver", "settings"),
    [
        *((name, {}) for name in BASELINES),
        *((name, {"plain": True}) for name in SWARMS),
        ("virtual-coalition", {"pooled": True}),
        ("virtual-coalition", {"pooled": True, "plain": True}),
    ],
)
def test_plans_are_valid_and_scored_as_the_model_scores_them(solver, settings):
    for seed in range(150):
        instance = awkward_instance(seed)
        solution = ocsg.solve(instance, solver, seed, population=4, generations=25, **settings)
        best = solution.history["best"]
        assert best[-1] == pytest.approx(solution.value)
        assert (np.diff(best) >= 0).all()
        assert solution.evaluations == 4 * 26
        assert solution.score.served.all() or instance.shortage.any()


@pytest.mark.parametrize("solver", BASELINES)
def test_a_run_cut_into_single_steps_and_stopped_is_repeated_by_its_settings(solver):
    instance = ocsg.generate(12, 5, 2, supply=0.8)
    run = Run(instance, solver, seed=3)
    run.context.most_steps = 1
    slices = run.slices()
    for _ in range(90):
        next(slices)
    stopped = run.solution()
    again = ocsg.solve(instance, solver, 3, **stopped.settings)
    assert np.array_equal(again.contributions, stopped.contributions)
    assert np.array_equal(again.history["mean"], stopped.history["mean"])


def test_random_starts_where_de_starts():
    instance = ocsg.generate(8, 3, 2)
    first, second = (ocsg.solve(instance, name, 5, generations=0) for name in ("random", "de"))
    assert np.array_equal(first.contributions, second.contributions)


@pytest.mark.parametrize("solver", SWARMS)
@pytest.mark.parametrize("supply", [0.6, 1, 2])
@pytest.mark.parametrize("plain", [False, True])
def test_a_swarm_learns(solver, supply, plain):
    instance = ocsg.generate(20, 4, 2, supply, seed=9)
    blind = ocsg.solve(instance, solver, population=30 * 201, generations=0, plain=plain)
    assert ocsg.solve(instance, solver, generations=200, plain=plain).value > blind.value


def test_the_continuous_swarm_restarts_just_after_its_patience_runs_out():
    instance = ocsg.generate(10, 3, 2, 2)
    patient, hasty = (
        ocsg.solve(instance, "continuous-swarm", patience=patience, generations=100).history
        for patience in (1000, 5)
    )
    stalled_at = 5 + np.argmax(patient["best"][5:] == patient["best"][:-5])
    assert np.argmax(patient["diversity"] != hasty["diversity"]) == stalled_at + 1


def test_a_short_coalition_draws_on_the_virtual_coalition_before_anyone_else():
    problem = problem_of(
        ocsg.Instance(capacity=[[9], [1], [7]], demand=[[4], [5]], reward=[50, 50])
    )
    for key in range(4):
        listed = np.array([[0, 0, 1], [0, 1, 0]], np.int32)
        genes = np.empty((2, 1, 3), np.int32)
        virtual.repair(problem, listed, genes, key, virtual.ledger_for(problem, virtual.Choices()))
        # The second task gets its member's 1, the first task's surplus of 3, and then 1 more.
        assert genes[:, 0].tolist() == [[0, 0, 4], [1, 1, 3]]
        assert listed.tolist() == [[0, 0, 1], [1, 1, 1]]


@pytest.mark.parametrize(("pooled", "expected"), [(False, [3, 0, 0, 1]), (True, [1, 1, 1, 1])])
def test_pooled_surplus_brings_in_the_whole_virtual_coalition(pooled, expected):
    instance = ocsg.Instance(capacity=[[9], [9], [9], [1]], demand=[[2], [4]], reward=[50, 50])
    problem, genes = problem_of(instance), np.empty((2, 1, 4), np.int32)
    listed = np.array([[1, 1, 1, 0], [0, 0, 0, 1]], np.int32)
    virtual.repair(
        problem, listed, genes, 0, virtual.ledger_for(problem, virtual.Choices(pooled=pooled))
    )
    assert genes[:, 0].tolist() == [[2, 0, 0, 0], expected]


@pytest.mark.parametrize(
    ("offered", "demand", "expected"),
    [
        ([2, 6, 6, 0], 12, [0, 6, 6, 0]),  # The 2 fits inside the surplus.
        ([6, 6, 6, 0], 15, [5, 5, 5, 0]),  # Nobody fits, so each gets an equal share back.
        ([0, 2, 0, 0], 10, [2, 8, 0, 0]),  # The member mends what it can, then an outsider.
    ],
)
def test_the_continuous_repair_by_hand(offered, demand, expected):
    problem = problem_of(ocsg.Instance(capacity=[[8]] * 4, demand=[[demand]], reward=[99]))
    for key in range(4):
        genes = genes_of(np.reshape(offered, (4, 1, 1)))
        continuous.repair(problem, genes, key, continuous.books_for(problem, continuous.Choices()))
        assert contributions_of(genes).ravel().tolist() == expected
