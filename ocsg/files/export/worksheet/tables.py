"""The tables of a sheet. Each row starts with the cells of one task, by agent and resource."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ocsg.analysis.worksheet.cases import Case
from ocsg.analysis.worksheet.challenge import CR, Challenge, F
from ocsg.analysis.worksheet.sheets import Sheet
from ocsg.model.arrays import Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import number
from ocsg.model.scoring import score


class Cell(NamedTuple):
    text: str
    asked: bool = False  # The student fills it in, and only the key shows its text.


class Row(NamedTuple):
    label: str
    cells: list[Cell]
    opens_group: bool = False


def tables_of(sheet: Sheet, solved: bool) -> dict[str, list[Row]]:
    challenge = sheet.challenge
    tables = {
        "repair": _repair(sheet.case),
        "target": _value(challenge.instance, challenge.target),
        "mutation": _mutation(challenge),
        "crossover": _crossover(challenge),
        "trial": _value(challenge.instance, challenge.trial),
    }
    return {
        name: [row if solved else _unsolved(row) for row in rows] for name, rows in tables.items()
    }


def _unsolved(row: Row) -> Row:
    return row._replace(cells=[Cell("", True) if cell.asked else cell for cell in row.cells])


def _repair(case: Case) -> Iterator[Row]:
    instance = case.instance
    left_after = {move.task: move.remainder for move in case.moves}  # A task's last move counts.
    yield Row("Holds", _given(instance.capacity))
    for task in case.order:
        name, needs = instance.tasks[task], _given(instance.demand[task])
        yield Row(f"Offers to {name}", _given(case.tensor[:, task]) + needs, opens_group=True)
        yield Row(f"Gives to {name}", _asked(case.repaired[:, task]))
        yield Row(f"Left after {name}", _asked(left_after[task]))


def _value(instance: Instance, plan: Ints) -> Iterator[Row]:
    accounts = score(instance, plan)
    yield Row("Unit cost", _given(instance.unit_cost))
    for task, name in enumerate(instance.tasks):
        given = zip(plan[:, task].flat, instance.unit_cost.flat, strict=True)
        pairs = combinations(np.flatnonzero(accounts.members[:, task]), 2)
        costs = accounts.resource_cost[task], accounts.communication_cost[task]
        net = " − ".join(map(_figure, (accounts.reward[task], *costs)))
        working = (
            _sum((f"{units}×{_figure(cost)}" for units, cost in given if units), costs[0]),
            _sum((_figure(instance.communication[pair]) for pair in pairs), costs[1]),
            f"{net} = {_figure(accounts.net[task])}" + (", so 0" if accounts.net[task] < 0 else ""),
        )
        cells = _given(plan[:, task]) + _given(accounts.reward[task : task + 1])
        yield Row(name, cells + [Cell(text, True) for text in working], opens_group=task == 0)


def _mutation(challenge: Challenge) -> Iterator[Row]:
    asked = np.s_[:, challenge.task]
    donors = [donor[asked] for donor in challenge.donors]
    for letter, donor in zip("ABC", donors, strict=True):
        yield Row(f"Donor {letter}", _given(donor))
    yield Row("Limit", _given(challenge.limits[asked]))
    yield Row("B − C", _asked(donors[1] - donors[2]), opens_group=True)
    yield Row(f"A + {F} × (B − C)", _asked(challenge.unrounded[asked]))
    yield Row("Rounded", _asked(challenge.rounded[asked]))
    yield Row("Mutant", _asked(challenge.mutant[asked]))


def _crossover(challenge: Challenge) -> Iterator[Row]:
    asked = np.s_[:, challenge.task]
    yield Row("Target", _given(challenge.target[asked]), opens_group=True)
    yield Row("Draw", [Cell(f"{draw:.2f}") for draw in challenge.draws[asked].flat])
    takes = challenge.takes_mutant[asked].flat
    yield Row(f"Draw ≤ {CR}?", [Cell("yes" if taken else "no", True) for taken in takes])
    yield Row("Trial", _asked(challenge.crossed[asked]))


def _given(figures: Ints | Floats) -> list[Cell]:
    return [Cell(_figure(figure)) for figure in figures.flat]


def _asked(figures: Ints | Floats) -> list[Cell]:
    return [Cell(_figure(figure), True) for figure in figures.flat]


def _figure(figure: float | np.number) -> str:
    return number(float(figure)).replace("-", "−")


def _sum(parts: Iterable[str], total: float) -> str:
    working, result = " + ".join(parts), _figure(total)
    return result if working in ("", result) else f"{working} = {result}"
