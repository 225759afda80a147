import pytest

import ocsg
from ocsg.analysis.comparison import DEFAULT_SOLVERS
from ocsg.analysis.comparison.entries import Budget, entries_for
from ocsg.solvers.registry import get_solver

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
        ("inertia=0.55", "a mix: tuned with inertia=0.55"),
        ("plain=true:inertia=0.55:population=10", "a mix: plain with inertia=0.55, population=10"),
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
        ocsg.solve(PROBLEM, name, generations=9, **settings).history["mean"].tolist()
        for settings in ({"plain": True}, choices, {})
    )
    assert switched == spelled != tuned
