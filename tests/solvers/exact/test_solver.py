"""Whole runs, with the prover in its own process."""

import sys
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg.model.limits import MAX_SOLVER_BYTES
from ocsg.model.rules import Rule
from ocsg.solvers.bounds import cheap_bound
from ocsg.solvers.exact import driver, processes
from ocsg.solvers.exact.sizes import search_iterations
from ocsg.solvers.plans import slicing
from ocsg.solvers.run import Run
from tests.support.membership_optimum import membership_optimum
from tests.support.ruled import optimum_by_hand, ruled_instance, value_by_hand

HARD = ocsg.generate(40, 12, 3)  # Far from any proof.
PATIENCE_SECONDS = 60
SILENT = "-c", "import threading; threading.Event().wait(600)"


def at_its_proof(**options):
    run = Run(HARD, "exact", {"iterations": 1_000}, **options)
    slices = run.slices()
    next(wait for wait in slices if wait)
    return run, slices


def test_the_hand_worked_problem_is_proved(two_sites):
    solution = ocsg.solve(two_sites, "exact")
    assert (solution.value, solution.bound, solution.guarantee) == (79, 79, "proved optimal")
    assert solution.notes == ()
    history = solution.history
    assert (history["bound"][0], history["bound"][-1]) == (cheap_bound(two_sites), 79)
    for rising in history["best"], -history["bound"], history["seconds"], history["step"]:
        assert (np.diff(rising) >= 0).all()


@pytest.mark.parametrize("disjoint", [False, True])
def test_the_prover_improves_on_a_poor_search(disjoint):
    instance = ocsg.generate(4, 3, 2, 1.4, seed=5, unit_cost=(1, 3), communication=(0, 30))
    solution = ocsg.solve(instance, "exact", iterations=1, disjoint=disjoint)
    assert solution.history["best"][0] < solution.value == membership_optimum(instance, disjoint)
    assert solution.proved_optimal


def test_a_problem_of_the_papers_kind_is_proved_by_prices_and_repeats():
    instance = ocsg.generate(10, 4, 2)
    solution = ocsg.solve(instance, "exact", time_limit=PATIENCE_SECONDS)
    assert solution.proved_optimal
    again = ocsg.solve(instance, "exact", **solution.settings)
    assert (again.contributions == solution.contributions).all()


def test_no_proof_is_needed_when_the_cheap_bound_is_met(two_sites, monkeypatch):
    monkeypatch.delattr(driver, "Prover")
    solution = ocsg.solve(replace(two_sites, reward=[0, 45.1]), "exact")
    assert solution.proved_optimal
    assert solution.bound == solution.value == pytest.approx(38.1)


def test_a_search_that_stops_improving_ends_at_the_same_plan_however_it_is_sliced(monkeypatch):
    instance, solutions = ocsg.example("relief"), []
    monkeypatch.setattr(driver._ExactRun, "prove", lambda run: iter(()))
    for seconds in 1e-9, 0.2:
        monkeypatch.setattr(slicing, "SLICE_SECONDS", seconds)
        solutions.append(ocsg.solve(instance, "exact", time_limit=600))
    short, long = solutions
    assert short.evaluations < search_iterations(instance) / 2
    assert short.settings == long.settings
    again = ocsg.solve(instance, "search", iterations=short.settings["iterations"])
    assert (short.contributions == long.contributions).all()
    assert (short.contributions == again.contributions).all()


def test_a_start_is_kept_however_short_the_time():
    start = ocsg.solve(HARD, "search", iterations=50_000)
    solution = ocsg.solve(HARD, "exact", time_limit=1e-6, start=start)
    assert solution.bound > solution.value >= start.value


def test_a_problem_too_large_gets_the_search_and_the_cheap_bound(launched):
    instance = ocsg.generate(300, 60, 5, 1.2, reward=(900, 1_000))
    solution = ocsg.solve(instance, "exact", iterations=2_000)
    assert solution.bound == cheap_bound(instance)
    assert solution.value == ocsg.solve(instance, "search", iterations=2_000).value
    assert "too large" in solution.notes[0]
    assert launched == []


@pytest.mark.parametrize("shape", [(1000, 200, 10), (80, 500, 50), (100, 9, 1), (10, 240, 50)])
def test_no_size_is_refused_for_its_memory(shape):
    assert Run(ocsg.generate(*shape), "exact").memory < MAX_SOLVER_BYTES


def test_the_time_limit_ends_a_prover_that_never_answers(monkeypatch, launched):
    monkeypatch.setattr(processes, "_COMMAND", SILENT)
    solution = ocsg.solve(HARD, "exact", time_limit=0.5, iterations=1)
    assert solution.guarantee.startswith("within")
    assert "No proof" in solution.notes[0]
    assert launched[0].wait(PATIENCE_SECONDS) != 0


def test_stopping_ends_the_prover_and_keeps_the_plan(launched):
    run, slices = at_its_proof(time_limit=600)
    slices.close()
    assert launched[0].wait(PATIENCE_SECONDS) != 0
    assert run.solution().stopped
    assert 0 < run.solution().value < run.solution().bound


@pytest.mark.parametrize("script", ["raise SystemExit(3)", "print('not a message')", None])
def test_a_prover_that_fails_leaves_the_search_result(monkeypatch, launched, two_sites, script):
    if script:
        monkeypatch.setattr(processes, "_COMMAND", ("-c", script))
    else:
        monkeypatch.setattr(sys, "executable", "no-such-python")
    solution = ocsg.solve(two_sites, "exact")
    assert (solution.value, solution.bound) == (79, cheap_bound(two_sites))
    assert "stopped early" in solution.notes[0]


def test_the_prover_finds_the_package_without_the_environment(
    monkeypatch, tmp_path, launched, two_sites
):
    (tmp_path / "numpy.py").write_text("raise ImportError('a file of the user')")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    monkeypatch.chdir(tmp_path)
    assert ocsg.solve(two_sites, "exact").proved_optimal


@pytest.mark.parametrize("seed", range(4))
def test_a_problem_with_rules_is_proved_from_a_start_that_may_break_them(seed):
    instance, disjoint = ruled_instance(seed), seed % 2 == 1
    best = optimum_by_hand(instance, disjoint)
    run = Run(instance, "exact", {"disjoint": disjoint}, near=np.ones(instance.shape, int))
    if best is None:
        with pytest.raises(ocsg.NoPlanError, match="No valid plan exists"):
            run.complete()
        return
    solution = run.complete()
    assert solution.proved_optimal
    assert value_by_hand(instance, solution.contributions, disjoint) == pytest.approx(best)
    assert solution.history["bound"].min() == pytest.approx(best)


SHORT = ocsg.Instance(capacity=[[0.75], [2]], demand=[[1.5]], required=True, total=[5, 0.5])


@pytest.mark.parametrize("doubt_seconds", [0, 600])
def test_a_conflict_is_raised_in_the_users_units(monkeypatch, launched, doubt_seconds):
    monkeypatch.setattr(driver, "_DOUBT_SECONDS", doubt_seconds)
    with pytest.raises(ocsg.NoPlanError, match=r"needs 1\.5 R1; .* give 1\.25 ") as raised:
        ocsg.solve(SHORT, "exact", time_limit=PATIENCE_SECONDS)
    assert raised.value.proved
    assert raised.value.rules == (Rule("required", True, task="T1"), Rule("total", 0.5, "A2"))
    assert len(launched) == 1


def test_the_prover_finds_the_first_plan_if_the_search_does_not(monkeypatch):
    def search_only_from_a_plan(run, **options):
        return iter(()) if run.plan is None else search(run, **options)

    search = driver._ExactRun.search
    monkeypatch.setattr(driver._ExactRun, "search", search_only_from_a_plan)
    instance = ocsg.generate(4, 3, 2, 1.3, add="all", least_cost=True, demand=(1, 2))
    solution = ocsg.solve(instance, "exact", time_limit=PATIENCE_SECONDS)
    assert solution.proved_optimal
    assert solution.value == pytest.approx(optimum_by_hand(instance))
    best = solution.history["best"]
    for rising in best[~np.isnan(best)], solution.history["step"]:
        assert (np.diff(rising) >= 0).all()


def test_without_plan_or_proof_in_time_nothing_is_claimed(monkeypatch, launched):
    monkeypatch.setattr(processes, "_COMMAND", SILENT)
    monkeypatch.setattr(driver, "_DOUBT_SECONDS", 0)
    with pytest.raises(ocsg.NoPlanError, match="found no valid plan") as raised:
        ocsg.solve(SHORT, "exact", time_limit=0.3)
    assert not raised.value.proved
    assert launched[0].wait(PATIENCE_SECONDS) != 0
