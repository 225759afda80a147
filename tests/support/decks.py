"""The Learn page's slides as the server sends them, without a browser."""

from dataclasses import replace

from ocsg import solve
from ocsg.analysis.lesson.rival_runs import Optima
from ocsg.ui.learn import course, shared_results
from ocsg.ui.learn.lessons.problem import best_plans
from ocsg.ui.learn.place import Place


def deck(instance, **place):
    return course.deck(Place.read(place), instance, compiled=True)


def know_best_plans(instance, proved=True):
    """Search stands in for the exact solver, which starts a process for each proof."""
    plans = (solve(instance, "search", iterations=3_000, disjoint=flag) for flag in (False, True))
    best = Optima(*(replace(plan, proved_optimal=proved) for plan in plans))
    shared_results._results[best_plans(instance)] = best


def work_out(instance, lesson):
    """All of the lesson's slow results."""
    if best_plans(instance).result is None:
        know_best_plans(instance)
    for shared in course.LESSONS[lesson].background(instance):
        list(shared.slices())


def text_in(nodes, node):
    if isinstance(node, str):
        return node
    tag, attributes, children = nodes[node]
    if tag == "input":
        return dict(attributes).get("value", "")
    return "".join(text_in(nodes, child) for child in children)


def texts_of(nodes, node, style):
    """The text of each element of this class, at or under `node`."""
    if isinstance(node, str):
        return []
    _, attributes, children = nodes[node]
    if style in dict(attributes).get("class", "").split():
        return [text_in(nodes, node)]
    return [text for child in children for text in texts_of(nodes, child, style)]
