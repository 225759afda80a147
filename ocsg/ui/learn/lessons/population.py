"""Lesson 5: convergence and diversity, and what happens when a part of the algorithm is missing."""

import numpy as np

from ocsg.analysis.lesson.breeding import Plans
from ocsg.analysis.lesson.experiments import (
    EXPERIMENTS,
    REPEAT_GENERATIONS,
    REPEAT_SEEDS,
    WATCHED,
    history_of,
    repeated,
    watched_plans,
)
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.rival_runs import tight_problem
from ocsg.charts.style import MUTED, solver_colour
from ocsg.model.arrays import Floats
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, number
from ocsg.ui.learn.drawings import miniatures
from ocsg.ui.learn.lessons.problem import best_plans, standing
from ocsg.ui.learn.nodes import Node, button, card, el, row
from ocsg.ui.learn.place import Place
from ocsg.ui.learn.plots import Bar, Line, bar_chart, line_chart
from ocsg.ui.learn.shared_results import SharedResult
from ocsg.ui.learn.slide import Lesson, Slide, waiting

_LARGER = tight_problem(16)
_WHY = {
    "paper": "F = 0.6 and Cr = 0.9. Diversity is how far the plans lie from their average, in "
    "units. Evolution spends it to gain value; when it is gone, nothing new can be made.",
    "small-f": "F = 0.05. Small steps round to nothing, so a mutant is a copy of donor A. Good "
    "plans spread fast, but the population may agree before it has found the best.",
    "no-crossover": "Cr = 0. No cell comes from the mutant, so every trial is its own target.",
    "no-evolution": "Every generation is 30 new random tensors, repaired, and only the best so far "
    "is remembered. The mean does not climb: nothing is learnt.",
}


def _repeats(instance: Instance) -> list[SharedResult[dict[str, Floats]]]:
    return [SharedResult(repeated, ("de", "random"), (problem,)) for problem in (instance, _LARGER)]


def _slides(instance: Instance, place: Place) -> list[Slide]:
    experiment = EXPERIMENTS[place.experiment]
    history = history_of(instance, experiment, place.seed)
    values = [Line("Best so far", history["best"], "best"), Line("Mean", history["mean"], "mean")]
    spread = [Line("Diversity", history["diversity"], "best")]
    if place.experiment != "paper":
        usual = history_of(instance, EXPERIMENTS["paper"], place.seed)
        values.append(Line("Mean, paper's settings", usual["mean"], "usual"))
        spread.append(Line("With the paper's settings", usual["diversity"], "usual"))
    if best := best_plans(instance).result:
        level = np.full(len(history), best.overlapping.value)
        values.append(Line(standing(best.overlapping).capitalize(), level, "goal"))
    slides = [
        Slide(
            f"{experiment.title}: generation {generation}",
            _told(history, generation, plans),
            row(
                el("div", el("h3", "The plans and their values"), miniatures(instance, plans)),
                line_chart("Value", values, generation, from_zero=False),
                line_chart(
                    "Diversity: how unlike the plans are", spread, generation, from_zero=True
                ),
            ),
            _WHY[place.experiment] if generation else _guess(history),
        )
        for generation, plans in zip(
            WATCHED, watched_plans(instance, experiment, place.seed), strict=True
        )
    ]
    return [*slides, _many_seeds(instance)]


def _told(history: History, generation: int, plans: Plans) -> str:
    best, mean = history["best"][generation], round(history["mean"][generation], 1)
    if generation == 0:
        return (
            f"The start: {len(plans.tensors)} random tensors, repaired. Each small picture is one "
            f"plan, with its slices side by side. The best (★) is worth {number(best)}. "
            "Press Play, and watch the pictures."
        )
    distinct = len({tensor.tobytes() for tensor in plans.tensors})
    since = int(np.argmax(history["best"] == best))
    variety = (
        f"The population holds {counted(distinct, 'different plan')}."
        if distinct > 1
        else "All plans are now the same, so every difference is 0."
    )
    found = "new in this generation" if since == generation else f"found in generation {since}"
    return f"The best value is {number(best)}, {found}. The mean is {number(mean)}. {variety}"


def _guess(history: History) -> Question:
    first, last = history["diversity"][[0, -1]]
    shrinks = bool(last < first / 2)
    why = f"It goes from {number(round(first, 1))} to {number(round(last, 1))}. Press Play to see."
    return Question(
        f"Diversity starts at {number(round(first, 1))}. Where will it be in generation "
        f"{WATCHED[-1]}?",
        (
            QuizOption("Below half of that", shrinks, why),
            QuizOption("At half or more", not shrinks, why),
        ),
    )


def _many_seeds(instance: Instance) -> Slide:
    title = "One run proves little"
    here, larger = (shared.result for shared in _repeats(instance))
    if here is None or larger is None:
        return waiting(title, "Each experiment is being repeated with other seeds.")
    return Slide(
        title,
        f"So here is every experiment with {len(REPEAT_SEEDS)} seeds and {REPEAT_GENERATIONS} "
        "generations each, on this problem and on a larger one. A bar is the best value found, "
        "averaged over the seeds; beside it are the lowest and the highest.",
        row(
            card(f"This problem: {instance.size_text}", _bars(here)),
            card(f"A larger one: {_LARGER.size_text}", _bars(larger)),
        ),
        "On a very small problem, thousands of blind tries can stumble on a fine plan. The larger "
        "problem shows what evolution adds.",
    )


def _bars(finals: dict[str, Floats]) -> Node:
    bars = [
        Bar(
            EXPERIMENTS[name].title,
            round(values.mean(), 1),
            solver_colour("de") if name == "paper" else MUTED,
            f"({number(values.min())} to {number(values.max())})",
        )
        for name, values in finals.items()
    ]
    return bar_chart(bars, max(bar.value for bar in bars))


def _knobs(instance: Instance, place: Place) -> list[Node]:
    return [
        button(experiment.title, pressed=name == place.experiment, experiment=name)
        for name, experiment in EXPERIMENTS.items()
    ]


LESSON = Lesson(
    "The population",
    _slides,
    _knobs,
    background=lambda instance: [*_repeats(instance), best_plans(instance)],
    kernels=(*Lesson.kernels, "random"),
)
