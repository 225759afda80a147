"""A reproduction run again with the other reading, and choice by choice."""

from dataclasses import replace

import pytest

import ocsg
from ocsg.analysis.paper import choice_views, plan_reproduction
from ocsg.analysis.paper.choices import turning
from ocsg.analysis.paper.design import SweepPoint
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.study import Trial

SWARM = "virtual-coalition"
PLANNED = replace(
    plan_reproduction(["tasks"], 7, seed=3),
    cases=tuple(SweepPoint("tasks", size, "tight") for size in (6, 8, 12)),
)


def made_up(plain, tuned, **choices):
    """DE's runs are worth about 100, and a variant's as the plain reading's unless it is named."""
    worth = {"plain": plain, "tuned": tuned}

    def trials_of(study):
        places = enumerate(map(study.place_of, range(study.total)))
        return tuple(
            Trial(number, (100 if solver == "de" else worth[study.reading]) + seed, 0, 0, 0)
            for number, (_, solver, seed) in places
        )

    follow_up = FollowUp.of(replace(PLANNED, trials=trials_of(PLANNED)))
    trials = list(trials_of(follow_up.second))
    for number in range(len(trials), follow_up.total):
        _, variant, seed = follow_up.place_of(number)
        trials.append(Trial(number, choices.get(variant.tuned_choice, plain) + seed, 0, 0, 0))
    return replace(follow_up, trials=tuple(trials))


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"proportional": 120}, "One choice turns the ranking round: “Give in proportion” off."),
        ({"draw_on_all": 120}, "One choice turns the ranking round: “Draw on all” off."),
        ({"draw_on_all": 100}, "several together. DE's lead shrinks most with “Draw on all” off."),
        ({"tuned": 80}, "does not turn round, even with all the tuned choices."),
        ({"plain": 120}, "there is no lead to turn round."),
    ],
)
def test_the_lesson_follows_the_runs(figures, words):
    follow_up = made_up(**{"plain": 80, "tuned": 120} | figures)
    assert follow_up.complete
    assert choice_views.lesson(follow_up.effects[SWARM]).endswith(words)


def test_every_row_counts_the_same_problems_and_seeds():
    effects = made_up(80, 120, proportional=130).effects[SWARM]
    (turned,) = turning(effects)
    # 8 tasks is no size of the quick preset, and the seventh seed is none of its seeds.
    assert [(e.de_ahead, e.de_behind, e.share) for e in (effects[0], turned, effects[-1])] == [
        (2, 0, pytest.approx(83.5 / 103.5)),
        (0, 2, pytest.approx(133.5 / 103.5)),
        (0, 2, pytest.approx(123.5 / 103.5)),
    ]


def test_before_its_runs_a_row_shows_no_figure():
    effects = FollowUp.of(made_up(80, 120).first).effects[SWARM]
    assert [choice_views.row_of(effect) for effect in (effects[0], effects[-1])] == [
        ("Plain", "2", "0", "81%"),
        ("Tuned", "–", "–", "–"),
    ]


def test_the_runs_are_those_that_their_rows_name():
    follow_up = FollowUp.of(PLANNED)
    problem = ocsg.generate(10, 6, 2, 1, 3, communication=PLANNED.pair_costs)
    again = follow_up.start(1)
    assert (again.instance, again.solver.name, again.settings.reading) == (problem, SWARM, "tuned")
    plain = PLANNED.start(1).settings.model_dump()
    changed = follow_up.start(PLANNED.total).settings.model_dump()
    assert [name for name in plain if plain[name] != changed[name]] == [
        follow_up.place_of(PLANNED.total)[1].tuned_choice
    ]
