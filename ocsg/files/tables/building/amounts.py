"""The resources, and how much of each the agents hold and the tasks need."""

from dataclasses import dataclass

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.building.skills import are_conditions, has_skills, skill_flags, skills_asked
from ocsg.files.tables.building.units import as_shares
from ocsg.files.tables.roles import UNNAMED_RESOURCE, Role
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import Lookup
from ocsg.model.arrays import Floats
from ocsg.model.limits import MAX_TASKS, check_name_lengths, check_size


@dataclass(frozen=True)
class Amounts:
    resources: Names
    capacity: Floats
    demand: Floats
    total: Floats
    held_by_row: Floats  # An agent with several rows may have a price in each.


def read_amounts(agents: Side, tasks: Side, diagnostics: Diagnostics) -> Amounts:
    resources = Names(_resource_names(agents, tasks), "resource")
    check_size(len(agents), len(tasks), len(resources.names))
    check_name_lengths([*resources.names, *agents.names.names, *tasks.names.names])
    held, needed = _in_columns(agents, resources), _in_columns(tasks, resources)
    total = np.full(len(agents), np.inf)
    for column in agents.columns.having(Role.TOTAL):
        total = agents.rule(FIELDS["total"], column)
    skills_are_resources = not are_conditions(tasks)
    if skills_are_resources and has_skills(tasks):
        needed += _by_skill(tasks, resources)
    elif not tasks.columns.resources:
        diagnostics.assume(f"{tasks.grid.label} gives no amounts, so each task needs 1.")
        needed[:] = 1
    if skills_are_resources and has_skills(agents):
        skilled = _by_skill(agents, resources)
        total = np.minimum(total, _one_pool(agents, skilled, held))
        held += skilled
    elif not agents.columns.resources:
        each = _one_each(agents, bool((needed <= 1).all()))
        held[:] = [[each[place]] for place, _ in agents.lines()]
    else:
        for name in resources.names:
            if name not in agents.columns.resources:
                diagnostics.warn(f"No agent holds '{name}', so no task that needs it is served.")
    return Amounts(resources, _summed(agents, held), _summed(tasks, needed), total, held)


def _resource_names(agents: Side, tasks: Side) -> list[str]:
    names = list(dict.fromkeys(agents.columns.resources + tasks.columns.resources))
    if not are_conditions(tasks):
        known = Lookup(names)
        names = names + [name for name in skills_asked(tasks, known) if known.find(name) is None]
    return names or [UNNAMED_RESOURCE]


def _in_columns(side: Side, resources: Names) -> Floats:
    amounts = np.zeros((len(list(side.lines())), len(resources.names)))
    for column in side.columns.having(Role.RESOURCE):
        k = resources.names.index(side.columns.meanings[column].resource)
        amounts[:, k] = _column(side, column)
    return amounts


def _column(side: Side, column: int) -> Floats:
    given = np.array([side.number(place, row, column, amount=True) for place, row in side.lines()])
    return as_shares(side.columns, column, np.nan_to_num(given), side.diagnostics)


def _by_skill(side: Side, resources: Names) -> Floats:
    """A row's amount counts for each of its skills."""
    flags = skill_flags(side, resources)
    if (column := side.columns.first(Role.AMOUNT)) is None:
        side.diagnostics.assume(f"{side.grid.label} gives no amounts, so each skill counts as 1.")
        return flags.astype(float)
    if side.columns.noun == "task" and (flags.sum(axis=1) > 1).any():
        side.diagnostics.assume("A task that lists several skills needs its amount of each.")
    return np.where(flags, _column(side, column)[:, None], 0)


def _one_pool(agents: Side, skilled: Floats, others: Floats) -> Floats:
    """One person's days can be spent on any of their skills, but only once."""
    total = np.full(len(agents), np.inf)
    for (place, row), own, other in zip(agents.lines(), skilled, others, strict=True):
        if np.count_nonzero(own) > 1:
            total[place] = own.max()
            if other.any() or len(agents.rows[place]) > 1:
                agents.diagnostics.warn(
                    f"{agents.grid.row_place(row)}: its amount, shared by several skills, also "
                    "limits whatever else the agent gives.",
                    "one pool",
                )
    return total


def _one_each(agents: Side, one_per_task: bool) -> Floats:
    """Where no task needs more than 1, an agent can serve as many as it may join."""
    said = f"{agents.grid.label} gives no amounts, so each agent holds 1"
    if one_per_task and (column := agents.columns.first(Role.MAX_TASKS)) is not None:
        agents.diagnostics.assume(f"{said} for each task that it may join.")
        return np.nan_to_num(agents.rule(FIELDS["max_tasks"], column), posinf=MAX_TASKS)
    agents.diagnostics.assume(f"{said}.")
    return np.ones(len(agents))


def _summed(side: Side, by_row: Floats) -> Floats:
    amounts = np.zeros((len(side), by_row.shape[1]))
    np.add.at(amounts, [place for place, _ in side.lines()], by_row)
    return amounts
