"""Lesson 4: how one new plan is made and judged, and then the whole generation."""

from collections import deque

import numpy as np

from ocsg.analysis.lesson.breeding import Challenger, Plans, breed, cell_limits, populations
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.stages import stages
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed, number
from ocsg.ui.learn import knobs
from ocsg.ui.learn.heatmap_row import Heatmap, heatmap_row, part_with, parts
from ocsg.ui.learn.nodes import Node, button, el
from ocsg.ui.learn.place import Place, Shape
from ocsg.ui.learn.slide import Lesson, Slide

_TARGET, _REPAIRED = 0, 8
# Which heatmaps each stage adds.
_NEW = [range(1), range(1, 4), *(range(n, n + 1) for n in range(4, 9))]


def _bred(instance: Instance, place: Place) -> tuple[Plans, list[Challenger], Shape]:
    """Earlier generations keep the paper's F and Cr, so that the sliders change only this one."""
    earlier = populations(instance, place.seed, {"generations": place.generation - 1})
    (parents,) = deque(earlier, maxlen=1)
    trials = breed(instance, parents, place.seed, place.generation, place.f, place.cr)
    first, second, third = (parents.tensors[donor] for donor in trials[place.target - 1].donors)
    # The best worked example is a cell that F can move far before it is clipped.
    reach = np.clip(first + second - third, 0, cell_limits(instance)) - first
    telling = np.minimum(abs(reach), 4) + (reach > 0) + (first > 0)
    return parents, trials, place.cell_in(instance.shape, int(telling.argmax()))


def _slides(instance: Instance, place: Place) -> list[Slide]:
    parents, trials, cell = _bred(instance, place)
    slot = place.target - 1
    trial, tensors = trials[slot], parents.tensors
    difference = tensors[trial.donors[1]] - tensors[trial.donors[2]]
    heatmaps = [
        Heatmap("Target", f"worth {number(parents.values[slot])}", tensors[slot]),
        *(
            Heatmap(f"Donor {letter}", f"plan {donor + 1}", tensors[donor])
            for letter, donor in zip("ABC", trial.donors, strict=True)
        ),
        Heatmap("Difference", "B − C", difference, signed=True),
        Heatmap("Mutant", f"A + {place.f:g} (B − C)", trial.mutant),
        Heatmap("Mask", f"Cr = {place.cr:g}", trial.mask),
        Heatmap("Trial", "M and T mixed", trial.crossed),
        Heatmap("Repaired", f"worth {number(trial.value)}", trial.repaired),
    ]
    pictures = [heatmap_row(instance, heatmaps, cell, new.stop, new) for new in _NEW]
    winner = _REPAIRED if trial.wins else _TARGET
    for rival, value in (_TARGET, parents.values[slot]), (_REPAIRED, trial.value):
        verdict = "✓ stays" if rival == winner else "✗ goes"
        heatmaps[rival] = heatmaps[rival]._replace(detail=f"{number(value)} {verdict}")
    pictures.append(heatmap_row(instance, heatmaps, cell, len(heatmaps), range(winner, winner + 1)))
    told = stages(instance, parents, slot, trial, cell, place.f, place.cr)
    slides = [
        Slide(stage.title, stage.text, picture, stage.aside)
        for stage, picture in zip(told, pictures, strict=True)
    ]
    return [*slides, _everyone(parents, trials, place)]


def _everyone(parents: Plans, trials: list[Challenger], place: Place) -> Slide:
    after = np.maximum(parents.values, [trial.value for trial in trials])
    duels = [
        button(
            [
                el("span.hint", f"plan {slot + 1}"),
                el("s" if trial.wins else "b", f"target {number(parents.values[slot])}"),
                el("b" if trial.wins else "s", f"trial {number(trial.value)}"),
            ],
            style="duel.won" if trial.wins else "duel",
            pressed=slot + 1 == place.target,
            target=slot + 1,
            step=len(_NEW),
        )
        for slot, trial in enumerate(trials)
    ]
    why = "A plan is only ever replaced by one at least as good."
    return Slide(
        "The whole generation",
        f"Every plan is the target once. {sum(trial.wins for trial in trials)} of {len(trials)} "
        f"trials win, and the mean value goes from {number(round(parents.values.mean(), 1))} to "
        f"{number(round(after.mean(), 1))}. Losers are struck out; click a pair to see how its "
        "trial was made.",
        el("div.duels", duels),
        Question(
            "Can the best value fall from one generation to the next?",
            (QuizOption("Yes", False, why), QuizOption("No", True, why)),
        ),
    )


def _knobs(instance: Instance, place: Place) -> list[Node]:
    found = [
        knobs.slider("Step size F", place, "f"),
        knobs.slider("Crossover Cr", place, "cr"),
        knobs.whole_number("Generation", place, "generation"),
        knobs.whole_number("Target", place, "target"),
    ]
    if len(parts(instance)) > 1:
        shown = part_with(instance, _bred(instance, place)[2])
        corners = {
            part: str(np.ravel_multi_index((0, part.tasks[0], part.resources[0]), instance.shape))
            for part in parts(instance)
        }
        titles = {
            corner: f"{listed([instance.resources[k] for k in part.resources])} for "
            f"{listed([instance.tasks[j] for j in part.tasks])}"
            for part, corner in corners.items()
        }
        found.append(knobs.choice("Part", "cell", titles, corners[shown]))
    return found


LESSON = Lesson("One generation", _slides, _knobs)
