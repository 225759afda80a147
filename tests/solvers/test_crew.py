"""The search on several cores: the same plans, sooner, and no thread outside a slice."""

import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor
from itertools import islice

import numpy as np
import pytest

import ocsg
from ocsg import generate
from ocsg.model.validation import is_valid
from ocsg.solvers.cores import usual_workers
from ocsg.solvers.plans import crew as crews
from ocsg.solvers.plans import slicing
from ocsg.solvers.plans.crew import Crew
from ocsg.solvers.run import Run
from tests.support.brute_force import checked_value

KINDS = {
    "whole rounds": generate(12, 9, 2, supply=0.6),
    "knapsack": generate(1, 40, 5, supply=0.5, communication=(0, 0)),
    "subproblems": generate(60, 90, 2, supply=0.8, unit_cost=(0.5, 2.5)),
    "teams": generate(70, 14, 3, supply=1.1),
    "rules": generate(14, 6, 2, supply=0.9, add="all"),
    "subproblems with rules": generate(50, 40, 2, supply=1.1, add="all"),
}
every_kind = pytest.mark.parametrize("instance", KINDS.values(), ids=KINDS)


@pytest.fixture(autouse=True)
def wide_batches_early(monkeypatch):
    monkeypatch.setattr(crews, "_WIDER_FROM", (1_000, 50_000, 200_000))


@pytest.fixture
def helpers_called(monkeypatch):
    called, usual = [], Crew._help
    monkeypatch.setattr(Crew, "_help", lambda crew: (called.append(1), usual(crew)))
    return called


def helpers_alive():
    return [thread for thread in threading.enumerate() if thread.name == "ocsg-search"]


def run_on(cores, instance, **settings):
    run = Run(instance, "search", {"workers": cores, **settings}, seed=5, time_limit=600)
    run.context.cores = cores
    return run


def solved_on(cores, instance, **settings):
    run = run_on(cores, instance, **settings)
    for _ in run.slices():
        assert not helpers_alive()
    return run.solution()


@every_kind
@pytest.mark.parametrize("disjoint", [False, True])
def test_the_plan_is_the_same_on_any_number_of_cores(instance, disjoint, helpers_called):
    if disjoint and instance.has_rules:
        instance = generate(*instance.shape, add=["max_members", "fixed_cost", "joining_cost"])
    alone = solved_on(1, instance, iterations=400_000, disjoint=disjoint)
    assert not helpers_called
    together = solved_on(5, instance, iterations=400_000, disjoint=disjoint)
    assert helpers_called
    assert np.array_equal(together.contributions, alone.contributions)
    assert (together.evaluations, together.settings) == (alone.evaluations, alone.settings)
    assert is_valid(instance, together.contributions)
    assert not disjoint or together.score.members.sum(axis=1).max() == 1
    if not instance.has_rules:
        assert together.value == pytest.approx(checked_value(instance, together.contributions))


@every_kind
def test_a_run_stopped_on_several_cores_repeats_on_one(instance, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(slicing, "SLICE_SECONDS", 0)
        run = run_on(3, instance)
        slices = run.slices()
        list(islice(slices, 80))
        slices.close()
    assert not helpers_alive()
    stopped = run.solution()
    again = ocsg.solve(instance, "search", 5, workers=1, **stopped.settings)
    assert np.array_equal(again.contributions, stopped.contributions)


def test_jobs_work_at_the_same_time_and_are_seen_in_order():
    crew, all_at_work = Crew(3), threading.Barrier(3, timeout=60)

    def job(number):
        all_at_work.wait()
        yield from (number, number + 1)
        return -number

    def search():
        for work in crew.batch([job(10), job(20), job(30)]):
            yield (yield from work)

    with crew.at_work(8):
        assert list(search()) == [10, 11, -10, 20, 21, -20, 30, 31, -30]


def test_a_helpers_error_reaches_the_search_at_its_place():
    crew, failing = Crew(2), threading.Event()

    def sound():
        assert failing.wait(60)
        yield 1

    def faulty():
        failing.set()
        raise MemoryError
        yield

    with crew.at_work(2):
        first, second = crew.batch([sound(), faulty()])
        assert list(first) == [1]
        with pytest.raises(MemoryError):
            next(second)


def test_it_goes_on_alone_if_no_thread_can_be_started(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    expected = solved_on(1, KINDS["teams"], iterations=100_000)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert solved_on(4, KINDS["teams"], iterations=100_000).value == expected.value


@pytest.mark.parametrize(("workers", "helped"), [(None, True), (2, True), (1, False)])
def test_solve_takes_all_cores_unless_told(workers, helped, helpers_called, monkeypatch):
    monkeypatch.setattr("ocsg.solvers.run.core_count", lambda: 4)
    monkeypatch.setattr(crews, "usual_workers", lambda: 4)
    plan = ocsg.solve(KINDS["teams"], "search", iterations=50_000, workers=workers)
    assert bool(helpers_called) == helped
    assert "workers" not in plan.settings


def test_comparisons_what_if_and_exact_keep_to_one_core(helpers_called):
    instance = KINDS["whole rounds"]
    comparison = ocsg.compare(instance, ["search:workers=4", "greedy"], runs=2, time_limit=0.05)
    assert "gets one core" in comparison.entries[0].caveat
    plan = ocsg.solve(instance, "search", iterations=20_000, workers=1)
    ocsg.overlap_worth(plan, iterations=50_000, prove=0)
    ocsg.solve(generate(5, 3, 2), "exact", iterations=50_000)
    assert not helpers_called


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_pool_forked_during_a_run_works_and_takes_one_core_a_process():
    instance, settings = KINDS["teams"], {"iterations": 400_000}
    expected = solved_on(2, instance, **settings)
    slices = run_on(2, instance).slices()
    next(slices)
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert pool.submit(usual_workers).result() == 1
        forked = pool.submit(ocsg.solve, instance, "search", 5, workers=2, **settings).result()
    slices.close()
    assert np.array_equal(forked.contributions, expected.contributions)
