import numpy as np
import pytest

from ocsg import generate, solve
from ocsg.analysis.lesson.breeding import breed, populations, random_tensor
from ocsg.analysis.lesson.experiments import EXPERIMENTS, WATCHED, history_of, watched_plans
from ocsg.analysis.lesson.faults import faults_of
from ocsg.files.examples import load_example
from ocsg.model.validation import violations
from ocsg.solvers.de import DeSettings, evolving
from ocsg.solvers.de.evolution import new_population
from ocsg.solvers.de.plain_repair import trace_repair
from ocsg.solvers.interface import Context
from ocsg.solvers.plans.problem import contributions_of, problem_of
from ocsg.solvers.population import generations
from tests.support.brute_force import checked_value
from tests.support.instances import tiny_instance


@pytest.mark.parametrize("seed", range(24))
def test_the_shown_generation_is_the_solvers_own(seed):
    instance = tiny_instance(seed) if seed % 2 else generate(6, 3, 2, (0.7, 1, 2)[seed % 3], seed)
    f, cr = ((0.6, 0.9), (0.5, 0.3), (2, 1), (0, 0), (1.3, 0.55))[seed % 5]
    generation = 1 + seed % 4
    settings = {"f": f, "cr": cr, "generations": generation}
    real = new_population(problem_of(instance), 30)
    list(evolving(instance, DeSettings(**settings), Context(seed), real))

    parents = list(populations(instance, seed, settings))[generation - 1]
    for slot, trial in enumerate(breed(instance, parents, seed, generation, f, cr)):
        assert (trial.repaired == contributions_of(real.trials[slot])).all()
        survivor = trial.repaired if trial.wins else parents.tensors[slot]
        assert (survivor == contributions_of(real.parents[slot])).all()
        assert trial.value == pytest.approx(checked_value(instance, trial.repaired))


def test_f_and_cr_change_the_trial_but_not_the_draws():
    tiny = load_example("tiny")
    (parents,) = populations(tiny, 1, {"generations": 0})
    limits = np.minimum(tiny.capacity[:, None], tiny.demand[None])
    timid, bold = breed(tiny, parents, 1, 1, 0, 0.3), breed(tiny, parents, 1, 1, 0.8, 0.7)
    for low, high in zip(timid, bold, strict=True):
        a, b, c = (parents.tensors[donor] for donor in low.donors)
        assert low.donors == high.donors
        assert (low.mutant == a).all()
        assert (high.mutant == np.clip(np.round(a + 0.8 * (b - c)), 0, limits)).all()
        assert (low.mask <= high.mask).all()
    assert np.mean([trial.mask for trial in timid]) == pytest.approx(0.3, abs=0.07)


@pytest.mark.parametrize("seed", range(5))
def test_the_traced_tensor_is_the_first_plan_of_the_run(seed):
    tiny = load_example("tiny")
    (start,) = populations(tiny, seed, {"generations": 0})
    assert (trace_repair(tiny, *random_tensor(tiny, seed))[-1].tensor == start.tensors[0]).all()


def test_a_slice_that_ends_inside_a_generation_shows_no_population(monkeypatch, two_sites):
    expected = solve(two_sites, seed=3, generations=4).history["mean"]
    monkeypatch.setattr(generations, "SLICE_SECONDS", 0.0)
    shown = [plans.values.mean() for plans in populations(two_sites, 3, {"generations": 4})]
    assert shown == pytest.approx(expected)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_pictured_plans_are_those_of_the_plotted_run(name):
    tiny, experiment = load_example("tiny"), EXPERIMENTS[name]
    history = history_of(tiny, experiment, 7)
    for generation, plans in zip(WATCHED, watched_plans(tiny, experiment, 7), strict=True):
        tensors = np.array(plans.tensors)
        spread = np.sqrt(((tensors - tensors.mean(axis=0)) ** 2).sum() / len(tensors))
        assert plans.values.mean() == pytest.approx(history["mean"][generation])
        assert spread == pytest.approx(history["diversity"][generation])


def test_each_experiment_shows_its_point_on_the_default_case():
    tiny = load_example("tiny")
    paper, small_f, no_crossover, no_evolution = (
        history_of(tiny, experiment, 1) for experiment in EXPERIMENTS.values()
    )
    assert paper["best"][0] < small_f["best"][-1] < paper["best"][-1] == 92
    assert small_f["diversity"][-1] == 0
    assert no_crossover["mean"][-1] == no_crossover["mean"][0]
    assert no_evolution["mean"].max() < paper["best"][0]


def test_faults_worked_by_hand(two_sites):
    tensor = np.zeros(two_sites.shape, int)
    tensor[:, 0] = [[1, 3], [3, 0], [0, 0]]
    faults = faults_of(two_sites, tensor)
    assert faults.found == [
        "North gives 3 Pumps but holds 1",
        "Dam is 3 Crew short",
        "Dam gets 1 Pumps more than it needs",
    ]
    assert faults.tally == "1 conflict, 1 shortfall and 1 surplus"


def test_faults_are_as_many_as_the_models_violations():
    for seed in range(100):
        instance = tiny_instance(seed)
        tensor, _ = random_tensor(instance, seed)
        assert len(faults_of(instance, tensor).found) == len(violations(instance, tensor))
