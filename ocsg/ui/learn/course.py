"""The six lessons and the practice, and the deck of slides for one place in them."""

from functools import lru_cache
from typing import Any

from ocsg.analysis.lesson.questions import Question
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.ui.learn import examples, knobs
from ocsg.ui.learn.lessons import (
    encoding,
    generation,
    limits,
    population,
    practice,
    problem,
    repair,
)
from ocsg.ui.learn.nodes import Node, Packer, button, el
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.slide import LAST_STEP, Lesson, Slide, step_names, waiting

LESSONS: dict[str, Lesson] = {
    "problem": problem.LESSON,
    "encoding": encoding.LESSON,
    "repair": repair.LESSON,
    "generation": generation.LESSON,
    "population": population.LESSON,
    "limits": limits.LESSON,
    "practice": practice.LESSON,
}


def header(place: Place, own: Instance) -> dict[str, Any]:
    tabs = [_tab(name, count, place) for count, name in enumerate(LESSONS, 1)]
    titles = {name: example.name for name, example in examples.built_in().items()}
    titles["own"] = f"Your problem: {own.name or own.size_text}"
    if place.on_a_case:
        titles["case"] = "Worksheet case"
    packer = Packer()
    root = el(
        "div",
        el("nav", tabs, aria_label="Lessons"),
        knobs.choice("Example", "example", titles, "case" if place.on_a_case else place.example),
        knobs.whole_number("Seed", place, "seed"),
    )
    return {"root": packer.number(root), "nodes": packer.table}


def _tab(name: str, count: int, place: Place) -> Node:
    title, chosen = LESSONS[name].title, name == place.lesson
    if name == "practice":  # It is no lesson to number, and goes on where the student left off.
        return button(title, pressed=chosen, lesson=name, step=LAST_STEP)
    return button([el("b", str(count)), title], pressed=chosen, lesson=name, step=1)


def deck(place: Place, instance: Instance, *, compiled: bool) -> dict[str, Any]:
    """`compiled` says whether the lesson's kernels can be called without a wait."""
    lesson = LESSONS[place.lesson]
    if additions := examples.beyond_the_paper(instance):
        return _packed([_beyond_the_paper(additions)], [], whole=False)
    if not examples.drawable(instance):
        return _packed([_too_large(instance)], [], whole=False)
    if not compiled:
        text = "The algorithm is being compiled. Only the first start is slow."
        return _packed([waiting(lesson.title, text)], [], whole=False)
    found = tuple(shared.result is not None for shared in lesson.background(instance))
    return _deck(place, instance, instance.description, instance.currency, found)


@lru_cache(maxsize=32)
def _deck(place: Place, instance: Instance, *also_shown: object) -> dict[str, Any]:
    """Cached, as a whole class asks for the same deck at the same moment."""
    lesson = LESSONS[place.lesson]
    slides = lesson.slides(instance, place)
    if place.tour == "short":
        slides = [slide for slide in slides if not slide.in_depth]
    return _packed(slides, lesson.knobs(instance, place), whole=True)


def _packed(slides: list[Slide], knobs: list[Node], *, whole: bool) -> dict[str, Any]:
    packer = Packer()
    return {
        "slides": [
            {
                "step": step,
                "in_depth": slide.in_depth,
                "title": slide.title,
                "text": slide.text,
                "picture": packer.number(el("div", slide.picture)),
                "aside": packer.number(_aside(slide.aside)),
            }
            for step, slide in zip(step_names(slides), slides, strict=True)
        ],
        "knobs": packer.number(el("div", knobs)),
        "nodes": packer.table,
        "whole": whole,  # A stand-in must not make the browser forget the step of a link.
    }


def _aside(aside: Question | Node | str) -> Node:
    if isinstance(aside, Node):
        return aside
    if isinstance(aside, str):
        return el("div", el("p", aside))
    answers = [
        el("button", answer.label, data_right=int(answer.right), data_feedback=answer.feedback)
        for answer in aside.answers
    ]
    prompt = el("div.question", el("b.tag", "Predict"), el("span", aside.prompt), answers)
    return el("div", prompt, el("p.feedback", role="status"))


def _too_large(instance: Instance) -> Slide:
    return Slide(
        "Your problem is too large to draw",
        f"It has {instance.size_text}. The lessons draw up to {examples.MOST_AGENTS} agents, "
        f"{examples.MOST_TASKS} tasks and {examples.MOST_RESOURCES} resources, with tasks × "
        f"resources at most {examples.MOST_COLUMNS}.",
        _use_example(),
        "You can pick, generate or type a smaller problem on the Problem page.",
    )


def _beyond_the_paper(additions: list[str]) -> Slide:
    return Slide(
        "Your problem goes beyond the paper",
        f"The lessons follow the paper's model, and your problem has {listed(additions, most=10)}.",
        _use_example(),
        "You can still watch differential evolution work on your problem, on the Solve page.",
    )


def _use_example() -> Node:
    return button(f"Use {examples.built_in()['tiny'].name}", style="primary", example="tiny")
