import numpy as np
import pytest

import ocsg
from ocsg.model.history import history_row
from ocsg.solvers import recorder
from ocsg.solvers.registry import SOLVER_NAMES
from ocsg.solvers.run import Run
from tests.support.brute_force import checked_value


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solver": "annealing"}, "no solver 'annealing'"),
        ({"populaton": 5}, "no setting 'populaton'"),
        ({"population": 3}, "population: 3 should be greater than or equal to 4"),
        ({"cr": float("nan")}, "cr: nan"),
        ({"seed": -1}, "seed: -1"),
        ({"seed": 1.5}, "seed: 1.5"),
        ({"time_limit": 0}, "time limit: 0"),
        ({"start": np.zeros((3, 2, 2))}, "cannot start from"),
    ],
)
def test_a_bad_request_names_its_cause(two_sites, options, words):
    with pytest.raises(ocsg.InputError, match=words):
        ocsg.solve(two_sites, **options)


def test_too_much_memory_is_refused_before_the_start():
    with pytest.raises(ocsg.InputError, match="GB of memory"):
        Run(ocsg.generate(200, 100, 10), settings={"population": 5_000})


@pytest.mark.parametrize("solver", SOLVER_NAMES)
def test_every_solver_handles_a_free_task_an_impossible_one_and_huge_amounts(solver):
    instance = ocsg.Instance(
        capacity=[[10**9, 0], [10**9, 0]],
        demand=[[0, 0], [1, 1], [10**9, 0], [10**9, 0]],
        reward=[2.5, 99, 7, 8],
        unit_cost=0,
    )
    result = ocsg.solve(instance, solver, time_limit=0.3)
    assert result.value == checked_value(instance, result.contributions) == 17.5


def test_history_is_bounded_and_keeps_both_ends():
    record = recorder.Recorder()
    plan = np.ones((100, 50, 4), np.int64)
    for first in range(0, 60_000, 777):
        record.add_plan(first, plan)
        record.add_rows(np.vstack([history_row(step=first + more) for more in range(777)]))
    history = record.history
    assert recorder.MOST_ROWS // 2 <= len(history) <= recorder.MOST_ROWS + 1
    assert (history["step"][0], history["step"][-1]) == (0, first + 776)
    assert len(set(np.diff(history["step"][:-1]))) == 1
    assert (history.frames[0].step, history.frames[-1].step) == (0, first)
    assert sum(frame.nbytes for frame in history.frames) <= recorder.MOST_FRAME_BYTES


def test_a_history_begins_with_the_first_plan_wherever_the_slices_end(monkeypatch):
    monkeypatch.setattr("ocsg.solvers.plans.slicing.SLICE_SECONDS", 0)
    run = Run(ocsg.example("depots"), "search", {"iterations": 3_000})
    solution = run.complete()

    assert np.isnan(run.history["best"][0])  # A watcher is told that there is none yet.
    assert not np.isnan(solution.history["best"]).any()
