"""One trial against one target, to work by hand: a mutation, a crossover and a selection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsg.analysis.worksheet.cases import offer_limits, task_order
from ocsg.analysis.worksheet.dice import Dice
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.de.plain_repair import moves_in_order

F = 0.6  # The paper's. Its multiples never end in a half, so rounding meets no tie.
CR = 0.7  # Below the paper's 0.9, at which the target would hardly keep a cell.
_FEWEST_FROM_EACH = 2  # Cells that the trial must visibly take from the mutant, and the target.


@dataclass(frozen=True, eq=False)
class Challenge:
    """The tensors are whole, though a sheet asks for the cells of one task only."""

    instance: Instance
    task: int  # The one that is asked for.
    target: Ints
    donors: tuple[Ints, Ints, Ints]
    draws: Floats  # Of the crossover, with two decimals. None equals Cr.
    order: tuple[int, ...]  # Of the tasks, in the trial's repair.

    @cached_property
    def limits(self) -> Ints:
        return offer_limits(self.instance)

    @cached_property
    def unrounded(self) -> Floats:
        """Equation (4)."""
        first, second, third = self.donors
        return np.round(first + F * (second - third), 1)

    @cached_property
    def rounded(self) -> Ints:
        return np.rint(self.unrounded).astype(np.int64)

    @cached_property
    def mutant(self) -> Ints:
        return np.clip(self.rounded, 0, self.limits)

    @property
    def takes_mutant(self) -> Flags:
        """Equation (5)."""
        return self.draws <= CR

    @cached_property
    def crossed(self) -> Ints:
        return np.where(self.takes_mutant, self.mutant, self.target)

    @cached_property
    def trial(self) -> Ints:
        """After its repair."""
        return _repaired(self.instance, self.crossed, self.order)

    @cached_property
    def target_value(self) -> float:
        return score(self.instance, self.target).total

    @cached_property
    def trial_value(self) -> float:
        return score(self.instance, self.trial).total

    @property
    def trial_wins(self) -> bool:
        """Equation (6)."""
        return self.trial_value >= self.target_value


def challenge_for(instance: Instance, dice: Dice) -> Challenge:
    """The target and the donors are valid plans, as in a real population."""
    limits, tasks = offer_limits(instance), len(instance.tasks)
    population: list[Ints] = []
    while True:
        # A repair costs more than a try, so each new plan is tried in many roles.
        population.append(_repaired(instance, dice.up_to(limits), task_order(dice)))
        for _ in range(len(population) - 3):
            target, first, second, third = dice.shuffled(population)[:4]
            task, draws = dice.between(0, tasks - 1), dice.table(1, 99, *limits.shape) / 100
            donors = first, second, third
            challenge = Challenge(instance, task, target, donors, draws, task_order(dice))
            if _fits(challenge):
                return challenge


def _repaired(instance: Instance, tensor: Ints, order: tuple[int, ...]) -> Ints:
    *_, done = moves_in_order(instance, tensor, order)
    return done.tensor


def _fits(challenge: Challenge) -> bool:
    """Every rule is needed for the cells that are asked for, and nothing ties."""
    asked = np.s_[:, challenge.task]
    rounded, mutant = challenge.rounded[asked], challenge.mutant[asked]
    rounding = (rounded - challenge.unrounded[asked])[rounded == mutant]
    from_mutant = challenge.takes_mutant[asked][mutant != challenge.target[asked]]
    return bool(
        rounding.min(initial=0) < 0 < rounding.max(initial=0)
        and (rounded < mutant).any()
        and (rounded > mutant).any()
        and min(from_mutant.sum(), (~from_mutant).sum()) >= _FEWEST_FROM_EACH
        and (challenge.draws != CR).all()
        # The sheet prints the repaired trial, which must not be the answer to the crossover.
        and (challenge.trial[asked] != challenge.crossed[asked]).any()
        and challenge.trial_value != challenge.target_value
    )
