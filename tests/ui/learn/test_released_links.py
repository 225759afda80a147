"""tests/samples/lesson-links.json holds what each step of these links opened when they were
released: the slide's title, and a checksum of the plans in its picture. Never record it anew."""

import json
import re
import zlib
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from ocsg.ui.learn import examples
from ocsg.ui.learn.place import Place
from tests.support.decks import deck, texts_of, work_out

RELEASED = json.loads((Path(__file__).parents[2] / "samples" / "lesson-links.json").read_text())


def opened(link):
    parameters = dict(parse_qsl(link))
    place = Place.read(parameters)
    instance = examples.built_in()[place.example]
    work_out(instance, place.lesson)
    shown = deck(instance, **parameters)
    found = {}
    for slide in shown["slides"]:
        # The last lesson's plans come from Search, which may get better.
        styles = () if place.lesson == "limits" else ("cell", "miniature", "duel")
        texts = [t for style in styles for t in texts_of(shown["nodes"], slide["picture"], style)]
        figures = " ".join(re.findall(r"−?\d+|\b[MT]\b", " ".join(texts)))
        found[slide["step"]] = f"{slide['title']} {zlib.crc32(figures.encode()):08x}"
    return found


@pytest.mark.parametrize("link", RELEASED)
def test_every_step_of_a_released_link_opens_what_it_did(link):
    numbered = {step: slide for step, slide in opened(link).items() if step.isdigit()}
    assert numbered == RELEASED[link]
