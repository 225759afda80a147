"""Our extension of the repair and the fitness, and the solvers that use it."""

from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg import InputError, Instance, NoPlanError
from ocsg.model.scoring import score
from ocsg.model.steps import in_steps
from ocsg.model.validation import violations
from ocsg.solvers.de.fast_repair import repair, scratch_for
from ocsg.solvers.de.with_rules.extension import extension_for
from ocsg.solvers.de.with_rules.fitness import fitness_with_rules
from ocsg.solvers.de.with_rules.repair import repair_with_rules
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.problem import contributions_of, genes_of, problem_of
from ocsg.solvers.population.generations import MISSED_TASK
from ocsg.solvers.registry import SOLVER_NAMES, get_solver
from ocsg.solvers.run import Run
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand


def repaired(instance, tensor, key=0):
    """The plan and its fitness."""
    problem, extension, genes = problem_of(instance), extension_for(instance), genes_of(tensor)
    scratch = scratch_for(problem)
    repair_with_rules(problem, extension, genes, key, scratch)
    return contributions_of(genes), fitness_with_rules(problem, extension, genes, scratch.entries)


def chain(length):
    """Each task can have its own agent or the one before, so one wrong choice strands the first."""
    allowed = np.eye(length) + np.eye(length, k=1)
    ones = np.ones((length, 1), int)
    return Instance(capacity=ones, demand=ones, required=True, allowed=allowed)


def test_any_tensor_is_repaired_within_the_rules_and_valued_as_the_model_does():
    valid = 0
    for seed in range(400):
        instance = in_steps(ruled_instance(seed, most=(7, 4, 3)))
        if not instance.has_rules or not pins_fit(instance):
            continue
        tensor = np.random.default_rng(seed).integers(0, 4, instance.shape)
        plan, fitness = repaired(instance, tensor, seed)
        missed = instance.must_serve & ~score(instance, plan).served
        if missed.any():
            assert fitness == missed.sum() * MISSED_TASK
            assert all(fault.task in np.flatnonzero(missed) for fault in violations(instance, plan))
            assert (plan[:, missed] == instance.pins[:, missed]).all()
            continue
        valid += 1
        assert fitness == pytest.approx(score(instance, plan).total)
        assert fitness == pytest.approx(value_by_hand(instance, plan))
        # Or offspring could not inherit.
        again, _ = repaired(instance, plan, seed + 1)
        assert (again == plan)[:, instance.must_serve].all()
    assert valid > 200


def test_where_no_rule_binds_it_is_the_papers_repair():
    for seed in range(40):
        supply = (0.7, 1.2)[seed % 2]
        plain = ocsg.generate(7, 5, 3, supply, seed)
        ruled = replace(plain, required=supply > 1, max_tasks=5, max_members=7, joining_cost=1)
        tensor = np.random.default_rng(seed).integers(0, 9, plain.shape)
        problem, genes = problem_of(plain), genes_of(tensor)
        repair(problem, genes, seed, scratch_for(problem))
        assert (repaired(ruled, tensor, seed)[0] == contributions_of(genes)).all()


def test_a_required_task_goes_before_one_that_the_genes_prefer():
    instance = Instance(capacity=[[4]], demand=[[4], [4]], reward=[99, 0], required=[False, True])
    plan, fitness = repaired(instance, np.array([[[4], [0]]]))
    assert (plan.ravel().tolist(), fitness) == ([0, 4], -4)


def test_a_team_too_weak_for_its_seats_is_replaced():
    instance = Instance(
        capacity=[[2, 0], [0, 2], [2, 2]], demand=[[2, 2]], required=True, max_members=1
    )
    plan, _ = repaired(instance, np.array([[[2, 0]], [[0, 2]], [[0, 0]]]))
    assert plan[:, 0].tolist() == [[0, 0], [0, 0], [2, 2]]


def test_tasks_that_do_not_earn_their_agents_fixed_cost_are_dropped():
    instance = Instance(
        capacity=[[2, 0], [0, 1]],
        demand=[[1, 0], [1, 0], [0, 1]],
        reward=[10, 10, 0],
        required=[False, False, True],
        fixed_cost=[19, 0],
    )
    nothing = np.zeros(instance.shape, int)
    assert repaired(instance, nothing)[1] == -1
    assert repaired(replace(instance, fixed_cost=[17, 0]), nothing)[1] == 18 - 17 - 1


def test_a_run_never_ends_below_serving_nothing():
    # Each task needs two neighbours, so no one agent's tasks free enough to be dropped.
    instance = Instance(
        capacity=2 * np.eye(4),
        demand=np.eye(4) + np.roll(np.eye(4), 1, 1),
        reward=[12] * 4,
        fixed_cost=15,
    )
    assert ocsg.solve(instance, generations=2).value == 0


@pytest.mark.parametrize("solver", ["de", "random"])
def test_tiny_problems_get_a_valid_plan_whenever_there_is_one(solver):
    possible = optimal = 0
    for seed in range(120):
        instance = ruled_instance(seed)
        if (best := optimum_by_hand(instance)) is None:
            with pytest.raises(NoPlanError, match="found no valid plan") as raised:
                ocsg.solve(instance, solver, generations=3)
            assert not raised.value.proved
            continue
        result = ocsg.solve(instance, solver, generations=30)
        for frame in result.history.frames:
            worth = value_by_hand(instance, frame.contributions(instance.shape))
            assert worth == pytest.approx(result.history["best"][frame.step])
        possible, optimal = possible + 1, optimal + (result.value == pytest.approx(best))
    assert optimal >= 0.9 * possible


def test_the_history_has_no_values_and_no_plans_until_one_is_valid():
    run = Run(chain(30), "de", {"generations": 100})
    run.context.most_steps = 1
    had_plan = [run.has_plan for _ in run.slices()]
    history, first = run.history, had_plan.index(True)
    assert first > 0 and history.frames[0].step == first
    for column in "best", "mean", "worst":
        assert np.isnan(history[column][:first]).all()
        assert (history[column][first:] == -30).all()


def test_the_message_names_the_task_that_the_best_try_missed():
    instance = Instance(capacity=[[3]], demand=[[1], [4], [2]], required=True)
    with pytest.raises(NoPlanError, match="could not serve T2 while"):
        ocsg.solve(instance, generations=1)


@pytest.mark.parametrize("solver", ["virtual-coalition", "continuous-swarm"])
def test_the_swarms_decline_and_name_the_rule(two_sites, solver):
    with pytest.raises(InputError, match="has limits on members"):
        ocsg.solve(replace(two_sites, max_members=2), solver)


@pytest.mark.parametrize("solver", SOLVER_NAMES)
def test_decimals_alone_are_the_same_problem_in_smaller_units(two_sites, solver):
    quarters = replace(
        two_sites,
        capacity=two_sites.capacity / 4,
        demand=two_sites.demand / 4,
        unit_cost=two_sites.unit_cost * 4,
    )
    budgets = {"generations": 5, "iterations": 2_000}
    settings = {k: v for k, v in budgets.items() if k in get_solver(solver).settings.model_fields}
    whole, fine = (ocsg.solve(problem, solver, **settings) for problem in (two_sites, quarters))
    assert (fine.contributions * 4 == whole.contributions).all()
    assert value_by_hand(quarters, fine.contributions) == pytest.approx(whole.value)
