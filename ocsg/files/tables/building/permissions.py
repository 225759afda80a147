"""Who may serve what, as far as the lists of agents and tasks say it themselves."""

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.building.skills import are_conditions, has_skills, qualified
from ocsg.files.tables.name_lists import means_all, names_in
from ocsg.files.tables.roles import Role
from ocsg.model.arrays import Flags, Floats


def permitted(agents: Side, tasks: Side) -> Flags:
    allowed = np.ones((len(agents), len(tasks)), dtype=bool)
    for own, other, view, only, never in (
        (agents, tasks, allowed, Role.ALLOWED_TASKS, Role.FORBIDDEN_TASKS),
        (tasks, agents, allowed.T, Role.ALLOWED_AGENTS, Role.FORBIDDEN_AGENTS),
    ):
        for column in own.columns.having(only):
            view &= _named(own, column, other) | _empty(own, column, "no restriction")[:, None]
        for column in own.columns.having(never):
            view &= ~_named(own, column, other)
    for column in agents.columns.having(Role.AVAILABLE):
        allowed &= _available(agents, column)[:, None]
    if not (agents.columns.lacks(Role.LEVEL) or tasks.columns.lacks(Role.LEVEL)):
        allowed &= _levels(agents)[:, None] >= _levels(tasks)
    if are_conditions(tasks) and has_skills(agents):
        allowed &= qualified(agents, tasks)
    return allowed


def _named(own: Side, column: int, other: Side) -> Flags:
    named = np.zeros((len(own), len(other)), dtype=bool)
    for place, row in own.lines():
        text = row.text(column)
        if other.names.find(text) is None and means_all(text):
            named[place] = True
            continue
        for name in names_in(text, lambda name: other.names.find(name) is not None):
            if (found := other.names.find(name)) is not None:
                named[place, found] = True
            elif name:
                cause = other.names.unknown(name)
                own.diagnostics.error(f"{own.cell_place(place, column, row)}: {cause}")
    return named


def _empty(own: Side, column: int, meaning: str) -> Flags:
    """A dash is not empty: it says none, or no."""
    empty = np.array([all(column not in row.cells for row in rows) for rows in own.rows])
    for place in np.flatnonzero(empty).tolist():
        message = f"{own.cell_place(place, column)} is empty, and was read as {meaning}."
        own.diagnostics.warn(message, f"{own.grid.label} {column} empty")
    return empty


def _available(agents: Side, column: int) -> Flags:
    """People tick who is available and leave the rest empty, or else fill in only each no."""
    says_yes = agents.rule(FIELDS["required"], column).astype(bool)
    says_no = ~agents.rule(FIELDS["allowed"], column).astype(bool)
    _empty(agents, column, "yes" if says_no.any() else "no")
    return np.asarray(~says_no if says_no.any() else says_yes)


def _levels(side: Side) -> Floats:
    """Yes counts as 1, so that 'Licence' in both lists can be a level too."""
    column = side.columns.having(Role.LEVEL)[0]
    if side.columns.table.is_flags(column):
        return side.rule(FIELDS["required"], column)
    return np.nan_to_num(side.numbers(column))
