import json
import threading
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg.analysis.comparison.places import notes_on, outcome_of, places_in
from ocsg.analysis.comparison.race import RACE_KEY, Race, plan_race
from ocsg.charts.race import race_lines
from ocsg.files.export.report.studies import study_sections
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.solvers import recorder
from ocsg.solvers.own import turns
from tests.support.own_solvers import FAULTY, climb, run_code

SHORT = {"generations": 40}


def raced(instance, settings=SHORT, guests=()):
    race = Race(plan_race(instance, 3, settings, guests))
    for _ in race.slices():
        pass
    return race.so_far()


def stopped_at(race, evaluations):
    slices = race.slices()
    while race.shown < evaluations:
        next(slices)
    slices.close()
    return race.so_far()


def assert_each_is_a_run_of_its_own(result):
    for entry, trial in zip(result.entries, result.trials, strict=True):
        alone = ocsg.solve(result.instance, entry.code or entry.solver, 3, **trial.settings)
        assert (alone.value, alone.evaluations) == (trial.value, trial.evaluations)
        assert np.array_equal(alone.contributions, result.solution(trial.number + 1).contributions)
        assert trial.history["best"][-1] == pytest.approx(trial.value)


def test_each_gets_the_evaluations_of_de_and_the_result_that_it_gets_alone():
    result = raced(ocsg.example("relief"), {"generations": 20, "population": 60}, [climb])
    assert [entry.label for entry in result.entries] == [
        "Differential evolution (population=60)",
        *("Virtual coalition (plain)", "Continuous swarm (plain)", "Random plans", "climb"),
    ]
    assert {trial.evaluations for trial in result.trials} == {60 * 21}
    assert_each_is_a_run_of_its_own(result)


def test_the_lines_grow_together_over_the_time_given():
    race, waited, seen = Race(plan_race(ocsg.example("relief"), 3, SHORT), spread_over=60), 0, set()
    for wait in race.slices():
        waited += wait
        if race.shown not in seen:
            seen.add(race.shown)
            assert {trial.evaluations for trial in race.so_far().trials} == {race.shown}
    assert 40 < waited <= 60.2  # The rest is the time of solving.
    assert len(seen) > 20


@pytest.mark.parametrize("most_frames", [250, 3])
def test_a_stop_keeps_what_was_shown(monkeypatch, most_frames):
    monkeypatch.setattr(recorder, "MOST_FRAMES", most_frames)
    race = Race(plan_race(ocsg.example("relief"), 3, SHORT, [climb]), spread_over=600)
    result = stopped_at(race, 600)
    assert max(trial.evaluations for trial in result.trials) <= race.shown < race.budget
    assert outcome_of(result).startswith("Stopped after")
    assert "wins" not in outcome_of(result)
    assert_each_is_a_run_of_its_own(result)


def test_places_are_shared_in_a_tie_and_the_words_follow(two_sites):
    def with_values(*values):
        trials = (replace(t, value=v) for t, v in zip(result.trials, values, strict=True))
        return replace(result, trials=tuple(trials))

    result = raced(two_sites)
    places = places_in(with_values(5, 9.5, 5, 2))
    assert [(p.rank, p.behind) for p in places] == [(1, 0), (2, 4.5), (2, 4.5), (4, 7.5)]
    assert outcome_of(with_values(5, 9.5, 5, 2)) == (
        "Virtual coalition (plain) wins this race by 4.50, with a value of 9.50."
    )
    assert outcome_of(with_values(0.1 + 0.2, 0, 0, 0.3)) == (
        "Differential evolution and Random plans are level, with a value of 0.30."
    )


def test_with_rules_the_swarms_stay_out_and_costs_fall():
    result = raced(ocsg.example("depots"), guests=[climb])
    assert result.left_out == ("virtual-coalition", "continuous-swarm")
    assert_each_is_a_run_of_its_own(result)
    cheapest = min(-trial.value for trial in result.trials)
    assert outcome_of(result).endswith(f"a total cost of €{cheapest:,.2f}.")
    figure = race_lines(result)
    type(figure)(figure.to_plotly_json())  # Plotly's check, which the page skips.
    for line, trial in zip(figure.data, result.trials, strict=True):
        assert line.y[0] >= line.y[-1] == pytest.approx(-trial.value)


def test_a_race_without_any_plan_says_so():
    result = raced(ocsg.Instance(capacity=[[2]], demand=[[1], [3]], required=True))
    assert outcome_of(result) == "No solver found a valid plan."
    assert [place.rank for place in places_in(result)] == [None, None]


def test_a_function_that_fails_or_is_stuck_holds_up_nobody(two_sites, monkeypatch):
    def stuck(instance, evaluate, rng):
        evaluate(np.zeros(instance.shape))
        released.wait()

    monkeypatch.setattr(turns, "_TIDYING_SECONDS", 0.01)
    released = threading.Event()
    race = Race(plan_race(two_sites, 3, SHORT, [run_code(FAULTY)["faulty"], stuck]))
    slices = race.slices()
    while race.still_working != ["stuck"] or not race.so_far().trials[-1].plan:
        next(slices)
    slices.close()
    released.set()
    result = race.so_far()
    assert [trial.evaluations for trial in result.trials] == [1230] * 4 + [1, 1]
    assert "line 4: ZeroDivisionError" in result.failures[4]
    assert notes_on(result) == ["stuck made only 1 evaluation."]


def test_a_race_is_saved_with_its_workspace_but_is_no_part_of_a_report(two_sites):
    result = stopped_at(Race(plan_race(two_sites, 3, SHORT, [climb]), spread_over=600), 300)
    content = workspace_to_json(SavedWorkspace(two_sites, (), None, {RACE_KEY: result}))
    opened = read_workspace("saved", content)[0].studies
    assert json.loads(content)["version"] == 3
    assert outcome_of(opened[RACE_KEY]) == outcome_of(result)
    assert [section.title for section in study_sections(result.solution(1), opened)] == ["What if"]


def test_a_race_that_would_not_fit_in_memory_is_refused():
    planned = plan_race(ocsg.generate(400, 150, 10), 1, {})
    with pytest.raises(ocsg.InputError, match="Together the solvers would need"):
        Race(replace(planned, entries=planned.entries * 5))
