"""The making of one trial in words, with the numbers of one cell that the reader follows."""

import math
from typing import NamedTuple

import numpy as np

from ocsg.analysis.lesson.breeding import Challenger, Plans
from ocsg.analysis.lesson.faults import faults_of
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed, number

Cell = tuple[int, int, int]


class Stage(NamedTuple):
    title: str
    text: str
    aside: Question | str


def stages(
    instance: Instance,
    parents: Plans,
    slot: int,
    trial: Challenger,
    cell: Cell,
    f: float,
    cr: float,
) -> list[Stage]:
    agent, task, resource = cell
    money, own_value = instance.money, parents.values[slot]
    a, b, c = (int(parents.tensors[donor][cell]) for donor in trial.donors)
    mutant = int(trial.mutant[cell])
    exact = a + f * (b - c)
    step = f"{a} + {f:g} × {f'({b - c})' if b < c else b - c} = {number(round(exact, 4))}"
    fitted = f"rounded to {mutant}" if round(exact) == mutant else f"clipped to {mutant}"
    tally = faults_of(instance, trial.crossed).tally
    contest = f"The repaired trial is worth {money(trial.value)} and the target {money(own_value)}"
    outcome = "A trial that is at least as good replaces its target; a worse one is dropped."
    return [
        Stage(
            "The target",
            f"Differential evolution keeps a population of {len(parents.tensors)} valid plans. In "
            f"each generation every plan is challenged by a new one. Here the target is plan "
            f"{slot + 1}, worth {money(own_value)}.",
            f"We follow the marked cell: the {instance.resources[resource]} that "
            f"{instance.agents[agent]} gives {instance.tasks[task]}. Click another to follow that.",
        ),
        Stage(
            "Three donors",
            f"Three other plans are drawn at random: {listed([str(d + 1) for d in trial.donors])}. "
            f"We call them A, B and C. In the marked cell they hold {a}, {b} and {c}.",
            "Donors are not chosen for being good. Any plan may be drawn.",
        ),
        Stage(
            "The difference",
            f"Subtract C from B, cell by cell; in the marked one, {b} − {c} = {b - c}. "
            "This difference gives differential evolution its name.",
            "While the plans are unlike, differences are large and the search leaps. As they come "
            "to agree, its steps shrink by themselves. Set Generation to 30 to see it.",
        ),
        Stage(
            "Mutation, equation (4)",
            f"The mutant is A plus F times the difference. In the marked cell: {step}"
            f"{'' if exact == mutant else f', {fitted}'}. A cell stays a whole number, from 0 up "
            "to what its agent holds and its task needs.",
            "Drag F. The donors stay the same, so all that changes is due to F. At 0 the mutant "
            "is a copy of A.",
        ),
        Stage(
            "The crossover mask, equation (5)",
            f"Each cell draws a number between 0 and 1. At or below Cr = {cr:g} it will come from "
            f"the mutant (M), otherwise from the target (T). Here {trial.mask.sum()} of "
            f"{trial.mask.size} are M. Drag Cr: the draws stay the same.",
            _validity(tally),
        ),
        Stage(
            "The trial",
            "The trial takes its M cells from the mutant and its T cells from the target, so the "
            f"marked cell is {trial.crossed[cell]}. "
            + (f"The mix has {tally}." if tally else "This mix happens to break no rule."),
            "A mix of valid plans is seldom valid itself. That is why every trial is repaired.",
        ),
        Stage(
            "Repair",
            "The repair of lesson 3 runs on the trial, and changes "
            f"{counted(int((trial.repaired != trial.crossed).sum()), 'cell')}, "
            f"marked with a corner. The result is a valid plan worth {money(trial.value)}.",
            _whose_place(instance, parents, slot, trial),
        ),
        Stage(
            "Selection, equation (6)",
            f"{contest}, so "
            + ("the trial takes the target's place." if trial.wins else "the target stays."),
            f"{outcome} Drag F or Cr, and see whether the winner changes.",
        ),
    ]


def shown_draw(draw: float) -> str:
    """Rounded up, so that a draw just above Cr does not look equal to it."""
    return f"{math.ceil(100 * draw) / 100:.2f}"


def draws_stage(target: Ints, trial: Challenger, cell: Cell, cr: float) -> Stage:
    """What lies behind the mask, before the mask is shown."""
    draw, taken = shown_draw(trial.draws[cell]), bool(trial.mask[cell])
    again = "Compare the marked cell's draw with Cr once more."
    why = f"{draw} is {'at most' if taken else 'above'} {cr:g}, so it holds {trial.crossed[cell]}."
    return Stage(
        "The crossover's draws",
        "The trial will be a mix of the mutant and the target. Every cell draws its own number "
        f"between 0 and 1, and takes the mutant's amount only if that is at most Cr = {cr:g}. "
        "So Cr is the share of cells that we expect from the mutant.",
        Question(
            "Which amount will the trial hold in the marked cell?",
            (
                QuizOption(f"The target's {target[cell]}", not taken, again if taken else why),
                QuizOption(f"The mutant's {trial.mutant[cell]}", taken, why if taken else again),
            ),
        ),
    )


def _validity(tally: str) -> Question:
    why = f"It will have {tally}." if tally else "This mix happens to break no rule."
    check = "Add up the columns of the mix, and compare them with the target's."
    return Question(
        "The target and the donors are valid plans. Will the trial be valid too?",
        (
            QuizOption("Yes", not tally, check if tally else why),
            QuizOption("No", bool(tally), why if tally else check),
        ),
    )


def _whose_place(instance: Instance, parents: Plans, slot: int, trial: Challenger) -> Question:
    money, others = instance.money, np.delete(parents.values, slot)
    rule = "A trial replaces its own target if it is at least as good, and is dropped otherwise."
    compare = "Compare it with the plan that it was made to challenge."
    return Question(
        f"The worst of the other plans is worth {money(others.min())}. Whose place does the trial "
        "take?",
        (
            QuizOption("The target's", trial.wins, rule if trial.wins else compare),
            QuizOption("That worst plan's", False, "A trial never meets the other plans."),
            QuizOption("Nobody's", not trial.wins, compare if trial.wins else rule),
        ),
    )
