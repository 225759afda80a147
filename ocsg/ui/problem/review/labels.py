"""What the review calls each kind of table and each role, and which roles it offers."""

from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.roles import ROLES, Meaning, Role, TableKind, meaning_in

KINDS = {
    TableKind.AGENTS: "Agents: who has what",
    TableKind.TASKS: "Tasks: what is needed",
    TableKind.TRANSPORT: "Costs, with supply and demand",
    TableKind.PORTFOLIO: "Projects, with a row of budgets",
    TableKind.PAIRS: "A list of pairs",
    TableKind.DELIVERY: "Cost per unit, by agent and task",
    TableKind.JOINING: "Cost paid once, by agent and task",
    TableKind.DISTANCE: "Distances",
    TableKind.ALLOWED: "Who may serve what",
    TableKind.FORBIDDEN: "Who may not serve what",
    TableKind.COMMUNICATION: "Communication between agents",
    TableKind.PINS: "Pins",
    TableKind.IGNORE: "Ignore this table",
}
_ROLES = {
    Role.ID: "ID",
    Role.SKILLS: "Skills or goods",
    Role.HAS_SKILL: "Has this skill",
    Role.LEVEL: "Level to meet",
    Role.X: "X coordinate",
    Role.Y: "Y coordinate",
}
_MOST_RESOURCES_OFFERED = 12


def role_label(text: str) -> str:
    meaning = meaning_in(text) or Meaning(Role.IGNORE)
    label = _ROLES.get(meaning.role, meaning.role.capitalize())
    if meaning.role == Role.HAS_SKILL or not meaning.resource:
        return label
    return f"{label}: {meaning.resource}"


def role_options(layout: Layout, own: Columns, meaning: Meaning) -> list[str]:
    """The present one and the likely others first, then all the rest."""
    resources = list(dict.fromkeys(layout.agents.resources + layout.tasks.resources))
    resources = resources[:_MOST_RESOURCES_OFFERED]
    options = [str(meaning), *meaning.others, Role.IGNORE]
    for role in ROLES[own.kind]:
        is_priced_apart = role == (Role.DELIVERY if own.kind == TableKind.PAIRS else Role.UNIT_COST)
        options.append(role)
        if role == Role.RESOURCE or (is_priced_apart and len(resources) > 1):
            options += [str(Meaning(role, name)) for name in resources]
    return list(dict.fromkeys(map(str, options)))
