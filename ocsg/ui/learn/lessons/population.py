"""Lesson 5: convergence and diversity, and what happens when a part of the algorithm is missing."""

import numpy as np

from ocsg.analysis.lesson.breeding import PAPER, Plans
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
from ocsg.charts.style import solver_colour
from ocsg.model.arrays import Floats
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.model.money import Money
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
    "paper": "F = {f:g} and Cr = {cr:g}. Diversity is how far the plans lie from their average, in "
    "units. {trend}",
    "small-f": "F = {f:g}. Small steps round to nothing, so a mutant is a copy of donor A. Good "
    "plans spread fast, but the population may agree before it has found the best.",
    "no-crossover": "Cr = {cr:g}. No cell comes from the mutant, so every trial is a copy of its "
    "target. The search is stuck: it never gets past the plans that it began with.",
    "no-evolution": "Every generation is {plans} new random tensors, repaired, and only the best "
    "so far is remembered. The mean does not climb: nothing is learnt.",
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
    colour, money = solver_colour(experiment.solver), instance.money
    slides = [
        Slide(
            f"{experiment.title}: generation {generation}",
            _told(money, history, generation, plans),
            row(
                el("div", el("h3", "The plans and their values"), miniatures(instance, plans)),
                line_chart(
                    money.heading("Value"), values, generation, colour, money.bare, from_zero=False
                ),
                line_chart(
                    "Diversity: how unlike the plans are",
                    spread,
                    generation,
                    colour,
                    _tenths,
                    from_zero=True,
                ),
            ),
            _why(place.experiment, history, generation) if generation else _guess(history),
        )
        for generation, plans in zip(
            WATCHED, watched_plans(instance, experiment, place.seed), strict=True
        )
    ]
    return [*slides, _many_seeds(instance)]


def _why(experiment: str, history: History, generation: int) -> str:
    trend = _trend(history["diversity"][: generation + 1].round(1))
    settings = EXPERIMENTS[experiment].settings
    return _WHY[experiment].format(**settings, plans=PAPER.population, trend=trend)


def _trend(diversity: Floats) -> str:
    """What the curve on show has done so far."""
    first, peak, now = diversity[0], diversity.max(), diversity[-1]
    if now == 0:
        return "It is gone, and with it the differences from which new plans are made."
    if now == peak == first:
        return f"It is still {_tenths(now)}, as at the start."
    if now == peak:
        return (
            f"So far it has risen, from {_tenths(first)} to {_tenths(now)}: winning trials can lie "
            "further apart than the plans that they replace."
        )
    return (
        f"It is {_tenths(now)}, down from {_tenths(peak)} at its highest. As the plans come to "
        "agree, their differences shrink, and so do the search's steps."
    )


def _tenths(units: float) -> str:
    return number(round(units, 1))


def _told(money: Money, history: History, generation: int, plans: Plans) -> str:
    best, mean = history["best"][generation], history["mean"][generation]
    if generation == 0:
        return (
            f"The start: {len(plans.tensors)} random tensors, repaired. Each small picture is one "
            f"plan, with its slices side by side. The best (★) is worth {money(best)}. "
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
    return f"The best value is {money(best)}, {found}. The mean is {money(mean)}. {variety}"


def _guess(history: History) -> Question:
    first, last = history["diversity"][[0, -1]]
    shrinks = bool(last < first / 2)
    why = f"It goes from {_tenths(first)} to {_tenths(last)}. Press Play to see."
    return Question(
        f"Diversity starts at {_tenths(first)}. Where will it be in generation {WATCHED[-1]}?",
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
            card(f"This problem: {instance.size_text}", _bars(here, instance.money)),
            card(f"A larger one: {_LARGER.size_text}", _bars(larger, _LARGER.money)),
        ),
        "On a very small problem, thousands of blind tries can stumble on a fine plan. The larger "
        "problem shows what evolution adds.",
    )


def _bars(finals: dict[str, Floats], money: Money) -> Node:
    bars = [
        Bar(
            EXPERIMENTS[name].title,
            values.mean(),
            solver_colour(EXPERIMENTS[name].solver),
            f"({money.bare(values.min())} to {money.bare(values.max())})",
        )
        for name, values in finals.items()
    ]
    return bar_chart(bars, money)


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
