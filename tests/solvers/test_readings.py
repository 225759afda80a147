from itertools import product

import numpy as np
import pytest

import ocsg
from ocsg.analysis.comparison import DEFAULT_SOLVERS
from ocsg.analysis.comparison.entries import Budget, entries_for
from ocsg.cli.solve import command as solve_command
from ocsg.solvers.registry import get_solver
from ocsg.solvers.repeat import repeat_flags
from ocsg.ui.server.workspace import Workspace
from tests.support import plain_swarms

SWARMS = ["virtual-coalition", "continuous-swarm"]
PROBLEM = ocsg.generate(8, 4, 2)


def entries(*requests):
    return entries_for(PROBLEM, requests, Budget(600))[0]


def test_a_comparison_runs_the_plain_readings_and_says_so():
    assert [entry.label for entry in entries(*DEFAULT_SOLVERS)][1:3] == [
        "Virtual coalition (plain)",
        "Continuous swarm (plain)",
    ]


@pytest.mark.parametrize(
    ("settings", "reading"),
    [
        ("plain=false", "tuned"),
        ("population=10", "tuned, population=10"),
        ("patience=55", "a mix: tuned with patience=55"),
        ("plain=true:patience=55:population=10", "a mix: plain with patience=55, population=10"),
    ],
)
def test_given_settings_mean_in_a_comparison_what_they_mean_to_solve(settings, reading):
    comparison = ocsg.compare(PROBLEM, [f"continuous-swarm:{settings}:generations=9"], 1, workers=1)
    given = dict(part.split("=") for part in settings.split(":"))
    alone = ocsg.solve(PROBLEM, "continuous-swarm", generations=9, **given)
    assert (comparison.solution(1).contributions == alone.contributions).all()
    assert entries(f"continuous-swarm:{settings}")[0].label == f"Continuous swarm ({reading})"


@pytest.mark.parametrize("name", SWARMS)
def test_the_plain_reading_is_its_choices_and_nothing_else(name):
    choices = dict(get_solver(name).settings.PLAIN)
    assert entries((name, choices))[0].label.endswith(" (plain)")
    with pytest.raises(ocsg.InputError, match="entered twice"):
        entries(name, (name, choices))
    switched, spelled, tuned = (
        ocsg.solve(PROBLEM, name, generations=9, **settings).history["mean"][-9:].tolist()
        for settings in ({"plain": True}, choices, {})
    )
    assert switched == spelled != tuned


@pytest.mark.parametrize(
    ("name", "transcription", "switches"),
    [
        (
            "virtual-coalition",
            plain_swarms.virtual_coalition,
            ["keep_position", "fixed_order", "proportional", "listed_once", "draw_on_all"],
        ),
        (
            "continuous-swarm",
            plain_swarms.continuous_swarm,
            ["keep_position", "fixed_order", "mend_by_all", "strict_best"],
        ),
    ],
)
def test_every_mix_of_choices_flies_as_its_transcription(name, transcription, switches):
    mixes = [
        dict(zip(switches, values, strict=True))
        for values in product([False, True], repeat=len(switches))
    ]
    for seed, given in enumerate([*mixes, *[{"plain": True}] * 6]):
        problem = ocsg.generate(7, 4, 1 + seed % 2, (0.7, 1, 1.6)[seed % 3], seed)
        settings = get_solver(name).settings(population=4, generations=8, **given)
        history = ocsg.solve(problem, name, seed, **settings.model_dump()).history
        # Not the start, to which a busy machine adds a row if a slice ends there.
        bests = np.array(list(transcription(problem, seed, settings)))[-8:]
        assert history["mean"][-8:].tolist() == pytest.approx(bests.mean(axis=1).tolist()), given
        assert history["best"][-8:].tolist() == bests.max(axis=1).tolist(), given


@pytest.mark.parametrize(
    ("settings", "reading"),
    [
        ({}, "tuned"),
        ({"plain": True}, "plain"),
        ({"plain": True, "draw_on_all": False}, "mixed"),
    ],
)
def test_a_kept_run_names_its_reading_and_its_flags_repeat_it(settings, reading):
    solution = ocsg.solve(PROBLEM, "virtual-coalition", generations=3, **settings)
    label = Workspace("owner", PROBLEM).add_run(solution).label
    assert label == f"#1 virtual-coalition ({reading}), seed 1"
    parsed = solve_command.make_context("solve", ["x.json", *repeat_flags(solution).split()]).params
    flags = {name: parsed[name] for name in solution.settings if parsed[name] is not None}
    again = ocsg.solve(PROBLEM, "virtual-coalition", **flags)
    assert {**again.settings, "plain": 0} == {**solution.settings, "plain": 0}
