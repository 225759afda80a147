import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from ocsg import NoPlanError, Solution, solve
from ocsg.files.json.solution import solution_to_data, solution_to_json
from ocsg.model.history import Frame, History, history_row
from tests.support.files import HARVEST, RULED, RULED_PLAN, changed, harvest_data, opened, refusal
from tests.support.ruled import ruled_instance, value_by_hand

PLAN = np.array([[[2, 1], [3, 0]], [[4, 0], [0, 0]], [[0, 0], [5, 3]]])
# Orchard: 1250.5 - (2 * 2.5 + 4 + 4) - 1.5. Field: 70 - (3 * 2.5 + 5 + 3) - 4.
VALUE = 1236 + 50.5
ROWS = [history_row(step=s, best=b, evaluations=9, seconds=0.5) for s, b in ((0, 0), (4, VALUE))]
SOLUTION = Solution(
    instance=HARVEST,
    contributions=PLAN,
    solver="exact",
    settings={"iterations": 5, "f": 0.6, "disjoint": False, "limit": None},
    seed=2**53 - 1,
    bound=VALUE,
    proved_optimal=True,
    evaluations=9,
    seconds=0.5,
    stopped=True,
    notes=("A note.",),
    history=History(np.concatenate(ROWS), (Frame.of(0, PLAN * 0), Frame.of(4, PLAN))),
)


def edited(path, value):
    return changed(json.loads(solution_to_json(SOLUTION)), path, value)


def test_everything_comes_back():
    text = solution_to_json(SOLUTION)
    reading = opened(text)
    assert "NaN" not in text
    assert (reading.warnings, reading.instance, reading.solution.value) == ((), HARVEST, VALUE)
    for fact in ("solver", "settings", "seed", "bound", "proved_optimal", "stopped", "notes"):
        assert getattr(reading.solution, fact) == getattr(SOLUTION, fact)
    np.testing.assert_array_equal(reading.solution.history.rows, SOLUTION.history.rows)
    frames = [frame.contributions(HARVEST.shape) for frame in reading.solution.history.frames]
    np.testing.assert_array_equal(frames, [PLAN * 0, PLAN])


def test_a_problem_and_allocations_are_enough():
    allocations = {"field": {"Ash": {"Hands": 3}, "Cedar": ["5", 3.0]}}
    reading = opened({"instance": harvest_data(), "allocations": allocations})
    assert (reading.solution.value, reading.warnings, len(reading.solution.history)) == (
        50.5,
        (),
        0,
    )


def test_served_tasks_are_listed_even_if_they_need_nothing():
    instance = replace(HARVEST, demand=[[0, 0], [1, 1]])
    idle = Solution(instance=instance, contributions=PLAN * 0)
    assert solution_to_data(idle)["allocations"] == {"Orchard": {}}
    assert opened(solution_to_json(idle)).solution.value == 1250.5


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("allocations/Orchard/Ash", [3, 1], "'Orchard' gets 7 'Hands' but needs exactly 6"),
        ("allocations/Orchard", {"Birch": [6, 1]}, "'Birch' gives 6 'Hands' but holds 4"),
        ("allocations/Orchard/Ash", [2, 1.5], "1.5 'Carts' to 'Orchard'; amounts are whole"),
        ("allocations/Orchard/Ash", [2, 1e300], "is not an amount from 0"),
        ("allocations/Orchard/Oak", [0, 0], "there is no agent 'Oak'"),
        ("allocations/Orchard", {}, "'Orchard' is empty"),
        ("allocations/Feld", {}, "Did you mean 'Field'?"),
        ("allocations", [], "needs 'allocations'"),
        ("instance/agents/0/capacity/0", -1, "Agent 'Ash'"),
        ("version", 99, "version 99"),
    ],
)
def test_an_invalid_plan_is_refused(path, value, words):
    assert words in refusal(edited(path, value))


@pytest.mark.parametrize(
    ("path", "value", "bound", "words"),
    [
        ("value", 9999, None, "gives the value as 9999, but its plan is worth 1286.5"),
        ("bound", 1000, None, "the bound, 1000, is below"),
        ("bound", 2000, 2000, "proof of optimality was dropped"),
        # The plan's value is as before, but a better plan may now exist.
        ("instance/agents/1/capacity/0", 99, None, "problem was changed after solving"),
    ],
)
def test_claims_that_no_longer_fit_are_dropped(path, value, bound, words):
    reading = opened(edited(path, value))
    solution = reading.solution
    assert (solution.value, solution.bound, solution.proved_optimal) == (VALUE, bound, False)
    assert words in reading.warnings[0]


def test_a_new_title_keeps_the_proof():
    assert opened(edited("instance/name", "Autumn")).solution.proved_optimal


@pytest.mark.parametrize(
    ("path", "value", "rows"),
    [
        *[("history", [1, 2], 0), ("history/best", [1], 0), ("history/step", [4, 0], 0)],
        *[("history/step", [0, 1.5], 0), ("history/seconds", [None, 1], 0)],
        *[("history/best", [[1], [2]], 0), ("history/evaluations", [0, 1e300], 0)],
        *[("frames", 7, 2), ("frames/1/cells/5", 99, 2), ("frames/1/amounts/0", 1, 2)],
        *[("frames/0/step", "x", 2), ("frames/1/cells", [], 2)],
    ],
)
def test_damaged_history_is_left_out_and_the_plan_opens(path, value, rows):
    reading = opened(edited(path, value))
    history = reading.solution.history
    assert "damaged" in reading.warnings[0]
    assert len(reading.solution.history_table()) == rows
    if rows:
        np.testing.assert_array_equal(history.frame_at(0).contributions(HARVEST.shape), PLAN)


@pytest.mark.parametrize(
    ("key", "value", "default"), [("seed", -1, None), ("seconds", "soon", 0), ("settings", [1], {})]
)
def test_a_bad_fact_about_the_run_is_only_a_warning(key, value, default):
    reading = opened(edited(key, value))
    assert getattr(reading.solution, key) == default
    assert key in reading.warnings[0]


def test_runs_on_random_mixes_of_rules_read_back_the_same():
    solutions = []
    for seed in range(80):
        with suppress(NoPlanError):
            solutions.append(solve(ruled_instance(seed), "de", seed=1, generations=3, population=4))
    assert any(solution.value < 0 for solution in solutions)
    for solution in solutions:
        instance, reading = solution.instance, opened(solution_to_json(solution))
        again = reading.solution
        assert (reading.warnings, again.instance) == ((), instance)
        assert value_by_hand(instance, again.contributions) == pytest.approx(solution.value)
        np.testing.assert_array_equal(again.contributions, solution.contributions, strict=True)
        np.testing.assert_array_equal(again.history.rows, solution.history.rows)
        for new, old in zip(again.history.frames, solution.history.frames, strict=True):
            np.testing.assert_array_equal(new.amounts, old.amounts, strict=True)


@pytest.mark.parametrize(("bound", "proved"), [(-84, True), (-83, False)])
def test_a_proof_of_a_negative_value_stands_only_with_a_bound_that_meets_it(bound, proved):
    solution = Solution(instance=RULED, contributions=RULED_PLAN, bound=bound, proved_optimal=True)
    again = opened(solution_to_json(solution)).solution
    assert (again.bound, again.proved_optimal) == (bound, proved)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("allocations", {}, "Task 'Orchard' is required but not served"),
        ("allocations/Orchard", {"Ash": [6.25, 1]}, "'Birch' gives 0 'Hands' to 'Orchard' but is"),
        ("allocations/Field/Cedar", [4.505, 3], "amounts have 2 decimals at most"),
        ("instance/allowed/2/1", 0, "Agent 'Cedar' may not serve 'Field'"),
        ("instance/tasks/1/max_members", 1, "Task 'Field' has 2 members but may have 1"),
        ("instance/agents/0/max_tasks", 1, "Agent 'Ash' joins 2 tasks but may join 1"),
        ("instance/agents/2/total", 7, "Agent 'Cedar' gives 7.5 in total but may give 7"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(path, value, words):
    data = solution_to_data(Solution(instance=RULED, contributions=RULED_PLAN))
    assert words in refusal(changed(data, path, value))
