import json
from dataclasses import replace

import pytest

from ocsg.ui.learn import examples
from ocsg.ui.learn.place import Place
from tests.support.decks import deck, text_in, texts_of

TINY = examples.built_in()["tiny"]
CODE = "NSXR8S"  # Its first move is due at Fence, where Ben takes back 1 Labour.


def last_slide(**place):
    shown = deck(TINY, **place)
    slide = shown["slides"][-1]
    return slide["title"], slide["text"], text_in(shown["nodes"], slide["aside"])


def test_a_code_opens_the_practice_unless_the_link_names_a_lesson():
    assert Place.read({"case": " nsxr8s"}) == Place(lesson="practice", case=CODE)
    assert Place.read({"case": CODE, "seed": "x"}).lesson == "practice"
    assert Place.read({"case": CODE, "lesson": "repair"}).lesson == "repair"
    assert Place.read({"case": ""}).lesson == "problem"


@pytest.mark.parametrize("code", ["NSXR8T", "<b>", "NSXR8S" * 900, "ß"])
def test_a_bad_code_is_named_and_opens_no_case(code):
    title, text, _ = last_slide(case=code)
    assert title == f"There is no case “{code.upper()[:20]}”"
    assert "check each against the sheet" in text


def test_the_move_that_is_due_is_not_sent_to_the_browser():
    shown = deck(TINY, case=CODE, answer="1-2")
    (slide,) = shown["slides"]
    assert set(texts_of(shown["nodes"], slide["picture"], "bad")) == {"extra"}
    for giveaway in "aria-current", "data-right", "gives the least":
        assert giveaway not in json.dumps(shown)


@pytest.mark.parametrize(
    "link", [{"moves": "9-1"}, {"moves": "1"}, {"answer": "9-1"}, {"moves": "1-2-3-2"}]
)
def test_moves_that_make_no_sense_leave_the_practice_at_its_start(link):
    assert last_slide(case=CODE, **link) == last_slide(case=CODE)


def test_tasks_that_go_by_without_a_move_are_named():
    instance = replace(TINY, capacity=[[0, 0]] * 4, demand=[[9, 1], [0, 0], [0, 0]])
    (slide,) = deck(instance, lesson="practice")["slides"]
    meanwhile, verdict = slide["text"].split("\n")
    assert meanwhile.startswith("Too little is left for Roof. No move is needed for ")
    assert "Shed" in meanwhile and "Fence" in meanwhile
    assert verdict.startswith("It needed no move.")
