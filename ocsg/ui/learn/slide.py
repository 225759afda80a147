"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from string import ascii_lowercase

from ocsg.analysis.lesson.questions import Question
from ocsg.model.instance import Instance
from ocsg.ui.learn.nodes import Node, el
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.shared_results import SharedResult

LAST_STEP = "last"  # In place of a step's name.


@dataclass(frozen=True)
class Slide:
    title: str
    text: str  # Two lines at most on a projector.
    picture: Node
    aside: Question | Node | str = ""  # Shown under the picture.
    # Left out of the short tour. It takes a letter, as in 2a, so links keep their step numbers.
    in_depth: bool = False


@dataclass(frozen=True)
class Lesson:
    title: str
    slides: Callable[[Instance, Place], list[Slide]]
    knobs: Callable[[Instance, Place], list[Node]] = lambda instance, place: []
    # Slow results that its slides show once they are there.
    background: Callable[[Instance], list[SharedResult]] = lambda instance: []
    kernels: tuple[str, ...] = ("de",)  # The solvers whose kernels its slides call.


def waiting(title: str, text: str, *, in_depth: bool = False) -> Slide:
    note = el("p.waiting", "This step appears by itself in a moment…")
    return Slide(title, text, note, in_depth=in_depth)


def step_names(slides: list[Slide]) -> list[str]:
    """What the page and its links call each slide: 1, 2, 2a, 2b, 3."""
    names, number, letters = [], 0, iter(ascii_lowercase)
    for slide in slides:
        if not slide.in_depth:
            number, letters = number + 1, iter(ascii_lowercase)
        names.append(f"{number}{next(letters) if slide.in_depth else ''}")
    return names
