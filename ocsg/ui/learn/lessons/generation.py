"""Lesson 4: how one new plan is made and judged, and then the whole generation."""

from collections import deque

import numpy as np

from ocsg.analysis.lesson.breeding import Challenger, Plans, breed, cell_limits, populations
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.stages import draws_stage, stages
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.ui.learn import knobs
from ocsg.ui.learn.heatmap_row import Heatmap, heatmap_row, part_with, parts
from ocsg.ui.learn.in_depth.rounding import rounding_and_clipping
from ocsg.ui.learn.in_depth.whole_algorithm import whole_algorithm
from ocsg.ui.learn.nodes import Node, button, el
from ocsg.ui.learn.place import Place, Shape
from ocsg.ui.learn.slide import Lesson, Slide

_TARGET, _MASK, _REPAIRED = 0, 6, 8
# Which heatmaps each stage adds.
_NEW = [range(1), range(1, 4), *(range(n, n + 1) for n in range(4, 9))]
_MUTATION_STEP, _SELECTION_STEP = 4, 8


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
    trial, tensors, bare = trials[slot], parents.tensors, instance.money.bare
    mended = trial.repaired != trial.crossed
    difference = tensors[trial.donors[1]] - tensors[trial.donors[2]]
    heatmaps = [
        Heatmap("Target", f"worth {bare(parents.values[slot])}", tensors[slot]),
        *(
            Heatmap(f"Donor {letter}", f"plan {donor + 1}", tensors[donor])
            for letter, donor in zip("ABC", trial.donors, strict=True)
        ),
        Heatmap("Difference", "B − C", difference, signed=True),
        Heatmap("Mutant", f"A + {place.f:g} (B − C)", trial.mutant),
        Heatmap("Mask", f"Cr = {place.cr:g}", trial.mask),
        Heatmap("Trial", "M and T mixed", trial.crossed),
        Heatmap("Repaired", f"worth {bare(trial.value)}", trial.repaired, changed=mended),
    ]
    pictures = [heatmap_row(instance, heatmaps, cell, new.stop, new) for new in _NEW]
    with_draws = heatmaps.copy()
    with_draws[_MASK] = Heatmap("Draws", "from 0 to 1", trial.draws)
    draws = heatmap_row(instance, with_draws, cell, _MASK + 1, range(_MASK, _MASK + 1))
    winner = _REPAIRED if trial.wins else _TARGET
    for rival, value in (_TARGET, parents.values[slot]), (_REPAIRED, trial.value):
        verdict = "✓ stays" if rival == winner else "✗ loses"
        heatmaps[rival] = heatmaps[rival]._replace(detail=f"{bare(value)} {verdict}")
    pictures.append(heatmap_row(instance, heatmaps, cell, len(heatmaps), range(winner, winner + 1)))
    told = stages(instance, parents, slot, trial, cell, place.f, place.cr)
    slides = [
        Slide(stage.title, stage.text, picture, stage.aside)
        for stage, picture in zip(told, pictures, strict=True)
    ]
    title, text, question = draws_stage(tensors[slot], trial, cell, place.cr)
    return [
        *slides[:_MUTATION_STEP],
        rounding_and_clipping(instance, parents, trials, slot, place.f),
        Slide(title, text, draws, question, in_depth=True),
        *slides[_MUTATION_STEP:],
        _everyone(instance, parents, trials, place),
        whole_algorithm(),
    ]


def _everyone(instance: Instance, parents: Plans, trials: list[Challenger], place: Place) -> Slide:
    after = np.maximum(parents.values, [trial.value for trial in trials])
    money = instance.money
    mean = money.fitting(parents.values.mean(), after.mean())
    duels = [
        button(
            [
                el("span.hint", f"plan {slot + 1}"),
                el("s" if trial.wins else "b", f"target {money.bare(parents.values[slot])}"),
                el(
                    "b" if trial.wins else "s",
                    f"trial {money.bare(trial.value)}{' ✓' * trial.wins}",
                ),
            ],
            style="duel.won" if trial.wins else "duel",
            pressed=slot + 1 == place.target,
            target=slot + 1,
            step=_SELECTION_STEP,
        )
        for slot, trial in enumerate(trials)
    ]
    why = "A plan is only ever replaced by one at least as good."
    return Slide(
        "The whole generation",
        f"Every plan is the target once. {sum(trial.wins for trial in trials)} of {len(trials)} "
        f"trials win (✓), and the mean value goes from {mean(parents.values.mean())} to "
        f"{mean(after.mean())}. Losers are struck out. The framed pair is the one that we "
        "followed; click another to see how its trial was made.",
        el("div.duels", duels),
        Question(
            "Can the best value fall from one generation to the next?",
            (
                QuizOption("Yes", False, "What must a trial be worth to replace the best plan?"),
                QuizOption("No", True, why),
            ),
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
