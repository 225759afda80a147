"""Which skills each row lists, ticks or is named after."""

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.grid import Row
from ocsg.files.tables.name_lists import means_all, names_in, without_asides
from ocsg.files.tables.roles import SKILL_LISTS, Role
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.names import Lookup, folded
from ocsg.model.arrays import Flags
from ocsg.model.phrases import listed


def has_skills(side: Side) -> bool:
    return bool(side.columns.having(*SKILL_LISTS, Role.HAS_SKILL))


def are_conditions(tasks: Side) -> bool:
    """Whether skills only say who may serve a task, since it needs no amount of them."""
    return has_skills(tasks) and tasks.columns.lacks(Role.AMOUNT)


def skills_asked(tasks: Side, known: Lookup) -> list[str]:
    names = [name for _, row in tasks.lines() for name in _listed(tasks, row, known)]
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(folded(name), name)
    return [name for name in spellings.values() if not means_all(name)]


def skill_flags(side: Side, skills: Lookup) -> Flags:
    """By row and skill. Those that no task needs are named: they may be misspelt."""
    lines = list(side.lines())
    flags = np.zeros((len(lines), len(skills.names)), dtype=bool)
    unwanted: dict[str, None] = {}
    for line, (_, row) in enumerate(lines):
        for name in _listed(side, row, skills):
            if (k := _find(name, skills)) is not None:
                flags[line, k] = True
            elif means_all(name):
                flags[line] = side.columns.noun == "agent"
            else:
                unwanted[name] = None
    owners = [place for place, _ in lines]
    for column in side.columns.having(Role.HAS_SKILL):
        name = side.columns.meanings[column].resource or side.columns.heading(column)
        if (k := _find(name, skills)) is not None:
            flags[:, k] |= side.rule(FIELDS["required"], column).astype(bool)[owners]
    if unwanted:
        side.diagnostics.warn(
            f"{side.grid.label}: no task needs {listed([shown(name) for name in unwanted])}."
            f"{next(filter(None, map(skills.suggestion, unwanted)), '')}"
        )
    return flags


def qualified(agents: Side, tasks: Side) -> Flags:
    """By agent and task: the agent has every skill that the task lists."""
    offered = [agents.columns.heading(column) for column in agents.columns.having(Role.HAS_SKILL)]
    skills = Lookup(skills_asked(tasks, Lookup(offered)))
    has, needs = skill_flags(agents, skills), skill_flags(tasks, skills)
    if (needs.sum(axis=1) > 1).any():
        tasks.diagnostics.assume(
            "A task that lists several skills is served only by agents who have them all."
        )
    if missing := [shown(skills.names[k]) for k in np.flatnonzero(~has.any(axis=0)).tolist()]:
        tasks.diagnostics.warn(f"{agents.grid.label}: nobody has {listed(missing)}.")
    by_agent = np.zeros((len(agents), len(skills.names)), dtype=bool)
    np.logical_or.at(by_agent, [place for place, _ in agents.lines()], has)
    return np.asarray(~(~by_agent @ needs.T))


def _listed(side: Side, row: Row, skills: Lookup) -> list[str]:
    if (column := side.columns.first(*SKILL_LISTS)) is None or not (text := row.text(column)):
        return []
    if column == side.columns.name:
        return [text]
    return names_in(text, lambda name: _find(name, skills) is not None)


def _find(name: str, skills: Lookup) -> int | None:
    found = skills.find(name)
    return skills.find(without_asides(name)) if found is None else found
