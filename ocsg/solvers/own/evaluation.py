"""What `evaluate` does with a tensor: round, clip, repair, score, count and keep the best."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ocsg.model.arrays import Amounts, Flags, Floats, Ints
from ocsg.model.errors import InputError
from ocsg.model.history import COLUMNS
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.solvers.compiled.draws import subkey
from ocsg.solvers.compiled.kernel import kernel, specialised
from ocsg.solvers.de.fast_repair import Scratch, repair, scratch_for
from ocsg.solvers.de.with_rules.extension import Extension, extension_for
from ocsg.solvers.de.with_rules.fitness import fitness_with_rules
from ocsg.solvers.de.with_rules.repair import repair_with_rules
from ocsg.solvers.plans.problem import (
    Genes,
    Problem,
    contributions_of,
    gene_limits,
    problem_of,
    value_of,
)
from ocsg.solvers.population.generations import MISSED_TASK

_ROW_EVERY = 30  # Evaluations, as in one of the paper's generations. Each gain has a row too.
_ROW_PLACES = [COLUMNS.index(name) for name in ("step", "best", "evaluations", "seconds")]


@kernel
def _repaired_value(
    problem: Problem,
    extension: Extension | None,
    scratch: Scratch,
    limits: Genes,
    genes: Genes,
    tensor: Floats,
    steps_per_unit: int,
    seed: int,
    count: int,
) -> float:
    """Put the repaired `tensor` in `genes`. NaN if the tensor holds one."""
    tasks, resources, agents = genes.shape
    for task in range(tasks):
        for resource in range(resources):
            for agent in range(agents):
                steps = np.rint(tensor[agent, task, resource] * steps_per_unit)
                if np.isnan(steps):
                    return np.nan
                genes[task, resource, agent] = min(max(steps, 0.0), limits[task, resource, agent])
    key = subkey(subkey(seed, 0), count)
    if extension is None:
        repair(problem, genes, key, scratch)
        return value_of(problem, genes, scratch.entries)
    repair_with_rules(problem, extension, genes, key, scratch)
    return fitness_with_rules(problem, extension, genes, scratch.entries)


class Evaluator:
    """Takes and gives tensors in the user's units. It shares no array with its caller."""

    def __init__(self, whole: Instance, steps_per_unit: int, seed: int) -> None:
        """`whole` is the problem counted in steps."""
        problem = problem_of(whole)
        limits = gene_limits(problem)
        self._whole, self._steps_per_unit, self._seed = whole, steps_per_unit, seed
        self._genes, self._tensor = np.zeros_like(limits), np.zeros(whole.shape)
        self._arrays = problem, extension_for(whole), scratch_for(problem), limits, self._genes
        self._repaired_value = specialised(_repaired_value, *self._arrays, self._tensor, 0, 0, 0)
        self.count = 0
        self.best = -math.inf
        self._best_genes = self._genes.copy()
        self._rows: list[tuple[int, float, int, float]] = []
        self._last_row = 0
        self._plans: list[tuple[int, Ints]] = []

    def evaluate(self, tensor: ArrayLike) -> tuple[Amounts, float]:
        """A call that is refused counts too, or a function that ignores errors would never end."""
        self.count += 1
        self._tensor[...] = self._checked(tensor)
        value = self._repaired_value(
            *self._arrays, self._tensor, self._steps_per_unit, self._seed, self.count
        )
        if math.isnan(value):
            place = np.argwhere(np.isnan(self._tensor))[0].tolist()
            raise InputError(f"evaluate was given NaN at {place}.")
        plan = contributions_of(self._genes)
        return (plan if self._steps_per_unit == 1 else plan / self._steps_per_unit), value

    def record(self, value: float, seconds: float) -> None:
        """Note the plan that was evaluated last."""
        gains = value > self.best
        if gains:
            self._keep(value)
        if gains or self.count % _ROW_EVERY == 0:
            self._add_row(seconds)

    def take_news(self, seconds: float, final: bool) -> tuple[Floats, list[tuple[int, Ints]]]:
        """The rows of history and the best plans since the last time."""
        if self.count > self._last_row and (final or not self._rows):
            self._add_row(seconds)
        rows = np.full((len(self._rows), len(COLUMNS)), np.nan)
        rows[:, _ROW_PLACES] = np.reshape(self._rows, (-1, len(_ROW_PLACES)))
        plans, self._rows, self._plans = self._plans, [], []
        return rows, plans

    @property
    def missed(self) -> Flags | None:
        """While no plan is valid: the required tasks that the best try left out."""
        if self.best > MISSED_TASK:
            return None
        short = self._best_genes.sum(axis=2) < self._whole.demand
        return self._whole.must_serve & short.any(axis=1)

    def _checked(self, tensor: ArrayLike) -> NDArray[np.generic]:
        shape, size = self._tensor.shape, self._tensor.size
        try:
            given = np.asarray(tensor)
        except ValueError:
            raise InputError("evaluate was given rows of unequal lengths.") from None
        if given.dtype.kind not in "biuf":
            kind = f"an array of {given.dtype}" if given is tensor else type(tensor).__name__
            raise InputError(f"evaluate takes an array of real numbers, and was given {kind}.")
        if given.shape not in (shape, (size,)):
            raise InputError(
                f"evaluate was given the shape {given.shape}. It takes agents × tasks × resources, "
                f"{shape}, or the flat form, ({size},)."
            )
        return given.reshape(shape)

    def _keep(self, value: float) -> None:
        genes = self._genes
        if value < 0 and not self._whole.must_serve.any():
            # With fixed costs a plan can lose money. As in `de`, serving nothing then beats it.
            nothing = score(self._whole, np.zeros(self._whole.shape, np.int64)).total
            genes, value = np.zeros_like(genes), nothing
        self.best, self._best_genes = value, genes.copy()
        if value > MISSED_TASK:
            self._plans.append((self.count, contributions_of(genes)))

    def _add_row(self, seconds: float) -> None:
        best = self.best if self.best > MISSED_TASK else math.nan
        self._rows.append((self.count, best, self.count, seconds))
        self._last_row = self.count
