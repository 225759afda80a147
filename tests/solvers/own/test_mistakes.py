"""Functions that fail, or do not end when they should."""

import sys
import threading
from contextlib import suppress

import numpy as np
import pytest

import ocsg
from ocsg.solvers.choice import chosen_solver
from ocsg.solvers.own import turns
from ocsg.solvers.run import Run
from tests.support.own_solvers import climb
from tests.support.waiting import wait_until


@pytest.fixture(autouse=True)
def no_function_is_left_working(monkeypatch):
    monkeypatch.setattr(turns, "_TIDYING_SECONDS", 0.05)
    yield

    def all_are_over_or_asleep():
        frames = sys._current_frames()
        threads = [thread for thread in threading.enumerate() if thread.name.startswith("ocsg ")]
        return all(
            thread.name in ("ocsg catches_everything", "ocsg catches_each_call")
            and (thread.ident not in frames or frames[thread.ident].f_code.co_name == "wait")
            for thread in threads
        )

    wait_until(all_are_over_or_asleep, 10)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda i, e, r: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda i, e, r: np.stack([]), "ValueError: need at least one array"),
        (lambda i, e, r: sys.exit(3), "it called sys.exit(3)."),
        (lambda i, e, r: i.capacity.fill(9), "ValueError: assignment destination is read-only"),
        (lambda i, e, r: e(np.zeros((2, 3, 2))), "evaluate was given the shape (2, 3, 2)"),
        (lambda i, e, r: e([0] * 11 + [np.nan]), "evaluate was given NaN at [2, 1, 1]."),
        (lambda i, e, r: e(None), "evaluate takes an array of real numbers, and was given None"),
        (lambda i, e, r: e(np.zeros(12, complex)), "evaluate takes an array of real numbers"),
        (lambda i, e, r: e(e(np.zeros(12))), "evaluate was given rows of unequal lengths."),
    ],
)
def test_an_error_names_the_users_line(two_sites, function, words):
    with pytest.raises(ocsg.InputError) as error:
        ocsg.solve(two_sites, function)
    line = function.__code__.co_firstlineno
    assert str(error.value).startswith(f"test_mistakes.py, line {line}: {words}")


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda i, e, r: np.zeros(i.shape), "ended without calling evaluate"),
        (lambda i, e: None, "must take three arguments"),
        (7, "a name, a function or"),
    ],
)
def test_what_is_no_solver_is_refused(two_sites, function, words):
    with pytest.raises(ocsg.InputError, match=words):
        ocsg.solve(two_sites, function)


def catches_errors(instance, evaluate, rng):
    while True:
        with suppress(Exception):
            evaluate(rng.random(instance.shape))


def catches_everything(instance, evaluate, rng):
    while True:
        try:
            while True:
                evaluate(rng.random(instance.shape))
        except:  # noqa: E722
            pass


def catches_each_call(instance, evaluate, rng):
    while True:
        try:
            evaluate(rng.random(instance.shape))
        except:  # noqa: E722
            continue


def spins(instance, evaluate, rng):
    evaluate(np.zeros(instance.shape))
    while True:
        pass


@pytest.mark.parametrize("function", [catches_errors, catches_everything, catches_each_call])
def test_catching_the_end_gains_no_evaluation(two_sites, function):
    assert ocsg.solve(two_sites, function, evaluations=45).evaluations == 45


def test_refused_calls_count_and_are_told(two_sites):
    def careless(instance, evaluate, rng, shapes=((12,), (5,))):
        while True:
            for shape in shapes:
                with suppress(ValueError):
                    evaluate(np.zeros(shape))

    (note,) = ocsg.solve(two_sites, careless, evaluations=10).notes
    assert note.startswith("evaluate refused 5 calls. The first: test_mistakes.py, line")
    with pytest.raises(ocsg.InputError, match=r"line \d+: evaluate was given the shape \(5,\)"):
        ocsg.solve(two_sites, lambda *given: careless(*given, [(5,)]), evaluations=10)


def test_a_time_limit_ends_a_loop_that_does_not_evaluate(two_sites):
    assert ocsg.solve(two_sites, spins, time_limit=0.05).evaluations == 1


@pytest.mark.parametrize("function", [climb, spins, catches_everything])
def test_stop_keeps_the_best_so_far(two_sites, function):
    run = Run(two_sites, chosen_solver(function), {"evaluations": 10**9})
    slices = run.slices()
    wait_until(lambda: next(slices) >= 0 and len(run.history))
    slices.close()
    solution = run.solution()
    assert solution.stopped
    assert solution.value == solution.history["best"][-1] > 0


def test_a_blocked_function_holds_up_neither_slices_nor_stop(two_sites):
    released = threading.Event()
    slices = Run(two_sites, chosen_solver(lambda *_: released.wait())).slices()
    assert next(slices) > 0
    slices.close()
    released.set()


def test_between_slices_the_function_and_its_clock_stand_still(two_sites):
    calls = []

    def counts(instance, evaluate, rng):
        while True:
            calls.append(evaluate(np.zeros(12)))

    run = Run(two_sites, chosen_solver(counts), {"evaluations": 10**9})
    slices = run.slices()
    wait_until(lambda: next(slices) == 0)
    before = len(calls), run.context.elapsed
    ocsg.solve(two_sites, climb, time_limit=0.02)
    assert (len(calls), run.context.elapsed) == before
    next(slices)
    assert run.history["seconds"][-1] <= run.context.elapsed or run.report.wait
    slices.close()
