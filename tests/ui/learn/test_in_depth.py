import re
from dataclasses import replace

import numpy as np
import pytest

from ocsg import Instance
from ocsg.ui.learn import course, examples
from ocsg.ui.learn.place import Place
from tests.support.decks import deck, know_best_plans, text_in, work_out

TINY, SHORT = examples.built_in().values()


def rows_in(node):
    """The cells of each table row, as text."""

    def text(part):
        return part if isinstance(part, str) else "".join(map(text, part.children))

    if isinstance(node, str) or node.tag == "thead":
        return []
    if node.tag == "tr":
        return [list(map(text, node.children))]
    return [row for child in node.children for row in rows_in(child)]


def slide_titled(title, instance, **fields):
    place = Place.read(fields)
    slides = course.LESSONS[place.lesson].slides(instance, place)
    return next(slide for slide in slides if slide.title.startswith(title))


@pytest.mark.parametrize("lesson", ["problem", "encoding", "repair", "generation", "limits"])
def test_the_short_tour_is_the_numbered_steps(lesson):
    full, short = (deck(TINY, lesson=lesson, tour=tour)["slides"] for tour in ("full", "short"))
    numbered = [(slide["step"], slide["title"]) for slide in full if slide["step"].isdigit()]
    assert [(slide["step"], slide["title"]) for slide in short] == numbered
    assert len({slide["step"] for slide in full}) == len(full) > len(short)


def test_a_coalition_of_three_worked_by_hand():
    instance = Instance(
        agents=("North", "South", "East"),
        capacity=[[1], [9], [9]],
        demand=[[6]],
        reward=[40],
        unit_cost=[[2], [1.5], [3]],
        communication=[[0, 1, 2], [1, 0, 4], [2, 4, 0]],
        currency="€",
    )
    slide = slide_titled("A coalition of three", instance)
    assert slide.text.endswith("€40.00 − €12.50 − €7.00 = €20.50.")
    assert rows_in(slide.picture)[:8] == [
        ["North", "1 × 2.00", "2.00"],
        ["South", "3 × 1.50", "4.50"],
        ["East", "2 × 3.00", "6.00"],
        ["Units", "", "12.50"],
        ["North–South", "1.00"],
        ["North–East", "2.00"],
        ["South–East", "4.00"],
        ["Pairs", "7.00"],
    ]


def test_a_problem_that_cannot_show_a_point_borrows_the_example_and_says_so():
    instance = Instance(capacity=[[900], [900]], demand=[[700], [800]], reward=[5, 5])
    for title in "A coalition of three", "Why not try":
        assert "Four neighbours" in slide_titled(title, instance).text


def test_the_spare_stands_still_until_a_task_is_skipped():
    def wood(instance):
        return rows_in(slide_titled("Theorem 2", instance, lesson="repair").picture)[4:]

    assert [row[1:] for row in wood(TINY)] == [[n, n, "0"] for n in ("18", "11", "7", "0")]
    assert [row[3] for row in wood(SHORT)] == ["−5", "−5", "−5", "2"]
    assert "fails for Wood" in slide_titled("Theorem 2", SHORT, lesson="repair").aside


def test_theorem_1_counts_the_moves_of_the_repair_just_seen():
    rows = rows_in(slide_titled("Theorem 1", TINY, lesson="repair").picture)
    assert [row[3] for row in rows] == ["3", "9", "1"]  # See tests/samples/lesson-links.json.


@pytest.mark.parametrize("f", [0, 0.5, 0.6, 1.35])
def test_each_example_of_rounding_is_what_its_row_calls_it(f):
    rows = rows_in(slide_titled("Rounding", TINY, lesson="generation", f=f).picture)
    assert len(rows) == (5 if f else 1)
    for fate, _, _, formula, rounded, limits, mutant in rows:
        a, _, b, c = map(float, re.findall(r"[\d.]+", formula)[:4])
        exact, top = a + f * (b - c), int(limits.split()[-1])
        assert int(rounded.replace("−", "-")) == np.rint(exact)
        assert int(mutant) == np.clip(np.rint(exact), 0, top)
        assert np.sign(int(mutant) - exact) == {
            "Rounded up": 1,
            "Clipped at 0": 1,
            "Kept as it is": 0,
        }.get(fate, -1)


@pytest.mark.parametrize("seed", range(6))
def test_the_draws_on_show_give_the_mask_on_show(seed):
    def seventh_heatmap(title):
        picture = slide_titled(title, TINY, lesson="generation", seed=seed, cr=0.45).picture
        return [
            cell for row in rows_in(picture.children[7]) for cell in row if cell not in TINY.tasks
        ]

    draws = seventh_heatmap("The crossover's draws")
    expected = ["M" if float(draw) <= 0.45 else "T" for draw in draws]
    assert seventh_heatmap("The crossover mask") == expected
    assert len(draws) == 24


def test_the_caption_follows_the_diversity_up_and_then_down():
    def caption(generation):
        title = f"The paper's settings: generation {generation}"
        return slide_titled(title, TINY, lesson="population").aside

    assert "risen, from 7.4 to 8.5" in caption(5)
    assert "down from 8.5" in caption(20)


def test_shared_plans_are_written_in_each_visitors_own_currency():
    know_best_plans(replace(TINY, currency="€"))
    for lesson in "problem", "population":
        for currency, other in ("€", "$"), ("$", "€"):
            instance = replace(TINY, currency=currency)
            work_out(instance, lesson)
            shown = deck(instance, lesson=lesson)
            text = "".join(
                s["text"] + text_in(shown["nodes"], s["picture"]) for s in shown["slides"]
            )
            assert currency in text
            assert other not in text
