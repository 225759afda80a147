from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import ocsg
from ocsg.solvers.run import Run
from tests.support import plain_de
from tests.support.brute_force import checked_value, optimum
from tests.support.compiled_draws import CompiledDraws
from tests.support.instances import tiny_instance


@pytest.mark.parametrize(("supply", "f", "cr"), [(1, 0.6, 0.9), (1.6, 0.5, 0.3), (0.6, 1.0, 1.0)])
def test_every_generation_matches_the_transcription(supply, f, cr):
    instance = ocsg.generate(7, 4, 2, supply, seed=3, unit_cost=(1, 3))
    result = ocsg.solve(instance, seed=5, population=6, generations=25, f=f, cr=cr)
    plain = plain_de.evolve(
        plain_de.Problem(instance), CompiledDraws(instance.shape, 5), 6, 25, f, cr
    )
    for row, (population, values) in zip(result.history_table().itertuples(), plain, strict=True):
        assert (row.best, row.worst) == (max(values), min(values))
        assert row.mean == pytest.approx(np.mean(values))
        assert row.diversity == pytest.approx(np.sqrt(np.var(population, axis=0).sum()))
        assert row.evaluations == 6 * (row.step + 1)


@pytest.mark.parametrize("seed", range(40))
def test_the_best_value_never_falls_and_its_plan_is_valid(seed):
    instance = tiny_instance(seed)
    result = ocsg.solve(instance, seed=seed, generations=30)
    history = result.history
    assert (np.diff(history["best"]) >= 0).all()
    assert result.value == pytest.approx(checked_value(instance, result.contributions))
    assert result.value == pytest.approx(history["best"][-1])
    assert result.value <= optimum(instance) + 1e-9
    for frame in history.frames:
        worth = checked_value(instance, frame.contributions(instance.shape))
        assert worth == pytest.approx(history["best"][frame.step])


def test_the_paper_s_settings_are_the_default(two_sites):
    result = ocsg.solve(two_sites)
    assert result.settings == {"population": 30, "generations": 500, "f": 0.6, "cr": 0.9}
    assert (result.value, result.evaluations) == (optimum(two_sites), 15_030)
    assert 0 < result.history["repair_seconds"][-1] < result.seconds


def test_pace_and_other_threads_change_nothing():
    instance = ocsg.generate(12, 4, 2)
    alone = ocsg.solve(instance, seed=7)
    paced = Run(instance, seed=7)
    paced.context.most_steps = 3
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(Run.complete, [paced, *(Run(instance, seed=7) for _ in range(3))]))
    for result in results:
        assert (result.contributions == alone.contributions).all()
        assert (result.history["mean"] == alone.history["mean"]).all()
    assert (ocsg.solve(instance, seed=8).history["mean"] != alone.history["mean"]).any()


def test_a_stopped_run_keeps_its_best_and_records_the_budget_that_repeats_it():
    instance = ocsg.generate(20, 4, 2)
    run = Run(instance, seed=2)
    run.context.most_steps = 20
    slices = run.slices()
    while not len(run.history) or run.history["step"][-1] < 10:
        next(slices)
    slices.close()
    stopped = run.solution()
    assert stopped.stopped
    assert stopped.settings["generations"] < 500
    again = ocsg.solve(instance, seed=2, **stopped.settings)
    assert (again.contributions == stopped.contributions).all()


def test_a_time_limit_ends_a_run_that_has_hardly_begun():
    instance = ocsg.generate(200, 50, 5)
    result = ocsg.solve(instance, time_limit=1e-6)
    assert result.evaluations == 1
    assert result.score.served.all()


def test_evolution_learns_which_tasks_to_serve():
    rewards = [10] * 12 + [100] * 4
    instance = ocsg.Instance(capacity=[[40]], demand=[[10]] * 16, reward=rewards, unit_cost=0)
    result = ocsg.solve(instance)
    assert result.history["best"][0] < result.value == 400
