"""How equation (4)'s numbers become amounts again, on cells of the generation on show."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ocsg.analysis.lesson.breeding import Challenger, Plans, cell_limits
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount
from ocsg.ui.learn.nodes import el
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

_FATES = ("Rounded up", "Rounded down", "Clipped at 0", "Clipped at the top", "Kept as it is")


class _Example(NamedTuple):
    fate: str
    cells: list[str]


def rounding_and_clipping(
    instance: Instance, parents: Plans, trials: list[Challenger], slot: int, f: float
) -> Slide:
    found: dict[str, list[str]] = {}
    for other in sorted(range(len(trials)), key=lambda other: other != slot):
        for fate, cells in _examples(instance, parents, trials[other], f):
            found.setdefault(fate, [f"plan {other + 1}", *cells])
        if len(found) == len(_FATES):
            break
    rows = [[fate, *found[fate][:-1], el("b", found[fate][-1])] for fate in _FATES if fate in found]
    head = ["", "Target", "Cell", "A + F × (B − C)", "Rounded", "Range", "Mutant"]
    return Slide(
        "Rounding and clipping",
        "Equation (4) can give fractions, and amounts that make no sense. So a cell is rounded to "
        "the nearest whole number, and then clipped to its range: from 0 to the lesser of what "
        "its agent holds and its task needs.",
        table(head, rows),
        "These cells are from this generation's mutants; drag F, and others take their place. The "
        "paper does not say how to get whole numbers, so this is our reading. An exact half goes "
        "to the even number.",
        in_depth=True,
    )


def _examples(
    instance: Instance, parents: Plans, trial: Challenger, f: float
) -> Iterator[_Example]:
    limits = cell_limits(instance)
    for cell in np.ndindex(instance.shape):
        a, b, c = (int(parents.tensors[donor][cell]) for donor in trial.donors)
        exact, mutant = a + f * (b - c), int(trial.mutant[cell])
        agent, task, resource = cell
        yield _Example(
            _fate(exact, mutant),
            [
                f"{instance.agents[agent]}, {instance.tasks[task]}, {instance.resources[resource]}",
                f"{a} + {f:g} × ({b} − {c}) = {_signed(exact)}",
                _signed(round(exact)),
                f"0 to {limits[cell]}",
                str(mutant),
            ],
        )


def _fate(exact: float, mutant: int) -> str:
    if round(exact) != mutant:
        return "Clipped at 0" if exact < 0 else "Clipped at the top"
    if round(exact, 3) == mutant:
        return "Kept as it is"
    return "Rounded up" if exact < mutant else "Rounded down"


def _signed(value: float) -> str:
    return amount(value).replace("-", "−")
