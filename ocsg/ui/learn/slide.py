"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass

from ocsg.analysis.lesson.questions import Question
from ocsg.model.instance import Instance
from ocsg.ui.learn.nodes import Node, el
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.shared_results import SharedResult


@dataclass(frozen=True)
class Slide:
    title: str
    text: str  # Two lines at most on a projector.
    picture: Node
    aside: Question | str = ""  # Shown under the picture.


@dataclass(frozen=True)
class Lesson:
    title: str
    slides: Callable[[Instance, Place], list[Slide]]
    knobs: Callable[[Instance, Place], list[Node]] = lambda instance, place: []
    # Slow results that its slides show once they are there.
    background: Callable[[Instance], list[SharedResult]] = lambda instance: []
    kernels: tuple[str, ...] = ("de",)  # The solvers whose kernels its slides call.


def waiting(title: str, text: str) -> Slide:
    return Slide(title, text, el("p.waiting", "This step appears by itself in a moment…"))
