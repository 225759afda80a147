import json
from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.files.examples import load_example
from ocsg.ui.learn import course, examples
from ocsg.ui.learn.place import Place, tensor_from, tensor_text
from tests.support.decks import deck, know_best_plans, work_out
from tests.support.instances import tiny_instance

ODD_PROBLEMS = {
    "one cell": Instance(capacity=[[1]], demand=[[1]], reward=[5]),
    "all zero": Instance(capacity=[[0, 0]] * 2, demand=[[0, 0]], reward=[0]),
    "only losses": Instance(capacity=[[3], [3]], demand=[[4], [2]], reward=[1, 1]),
    "huge amounts": generate(3, 2, 2, demand=(10**8, 2 * 10**8), reward=(9e8, 1e9)),
    "little money": tiny_instance(5, money=1e-9),
    "short": examples.built_in()["short"],
}


@pytest.mark.parametrize("name", ODD_PROBLEMS)
def test_an_odd_problem_gives_the_same_steps_before_and_after_its_slow_results(name):
    instance = ODD_PROBLEMS[name]
    lessons = [lesson for lesson in course.LESSONS if lesson != "limits"]
    counts = {lesson: len(deck(instance, lesson=lesson)["slides"]) for lesson in lessons}
    for lesson in lessons:
        work_out(instance, lesson)
        shown = deck(instance, lesson=lesson)
        assert len(shown["slides"]) == counts[lesson]
        for word in "nan", "np.", "in a moment":
            assert word not in json.dumps(shown)


def test_a_plan_of_ones_own_is_judged_against_the_proved_optimum(two_sites):
    def verdict(dam, town):
        draft = tensor_text(np.stack([dam, town], axis=1))
        return deck(two_sites, draft=draft, tour="short")["slides"][-1]["text"]

    know_best_plans(two_sites)
    nothing, dam = [[0, 0]] * 3, [[4, 0], [3, 2], [0, 0]]
    assert "Can you reach the proved optimum, 79?" in verdict(nothing, nothing)
    assert "North gives 7 Crew but holds 6 and Dam is 2 Pumps short" in verdict(
        [[7, 0], [0, 0], [0, 0]], nothing
    )
    assert "worth 45. That is 34 below the proved optimum" in verdict(dam, nothing)
    assert "That reaches the proved optimum" in verdict(
        [[5, 0], [2, 2], [0, 0]], [[0, 0], [1, 2], [2, 2]]
    )


def test_an_unproved_value_is_not_called_proved(two_sites):
    know_best_plans(two_sites, proved=False)
    shown = json.dumps(deck(two_sites))
    assert "best known value" in shown
    assert "proved" not in shown


def test_a_problem_too_large_to_draw_says_so():
    (slide,) = deck(generate(300, 60, 5), lesson="repair")["slides"]
    assert "It has 300 agents, 60 tasks, 5 resources" in slide["text"]
    assert examples.drawable(load_example("shortage"))


@pytest.mark.parametrize("lesson", course.LESSONS)
@pytest.mark.parametrize(
    ("change", "words"),
    [({"max_tasks": 1}, "limits on tasks per agent"), ({"demand": [[1.5, 1], [1, 1]]}, "decimals")],
)
def test_the_lessons_decline_what_the_paper_lacks_and_name_it(two_sites, lesson, change, words):
    (slide,) = deck(replace(two_sites, **change), lesson=lesson)["slides"]
    assert words in slide["text"]


def test_the_short_example_shows_a_task_left_out():
    slides = deck(examples.built_in()["short"], lesson="repair")["slides"]
    assert any(slide["title"].endswith("Skip") for slide in slides)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("lesson", "nope"),
        ("example", ""),
        ("seed", "-1"),
        ("seed", "9" * 40),
        ("f", "nan"),
        ("cr", "1.5"),
        ("generation", "0"),
        ("draft", "1--2"),
        ("tensor", "１"),
        ("cell", None),
        ("moves", "1-x"),
        ("slips", "-1"),
    ],
)
def test_a_bad_parameter_falls_back_alone(field, value):
    assert Place.read({"target": "7", field: value}) == Place(target=7)


def test_a_tensor_survives_a_link_but_only_for_its_own_shape():
    tensor = np.arange(12).reshape(3, 2, 2)
    assert (tensor_from(tensor_text(tensor), (3, 2, 2)) == tensor).all()
    assert tensor_from(tensor_text(tensor), (4, 3, 2)) is None
