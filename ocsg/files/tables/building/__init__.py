"""From tables whose kinds and roles are known to a problem. Nothing here guesses a role."""

from typing import Any

import numpy as np

from ocsg.files.assembly import add_pins, checked_instance
from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.building import money
from ocsg.files.tables.building.about import about_text, saved_notes
from ocsg.files.tables.building.amounts import Amounts, read_amounts
from ocsg.files.tables.building.communication import read_communication
from ocsg.files.tables.building.distances import distance_costs, distance_price
from ocsg.files.tables.building.faults import check_columns, check_tables
from ocsg.files.tables.building.labels import read_labels
from ocsg.files.tables.building.pair_sources import pair_values
from ocsg.files.tables.building.pairs import PairTables
from ocsg.files.tables.building.permissions import permitted
from ocsg.files.tables.building.pins import read_pins
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.building.units import check_units
from ocsg.files.tables.choices import Choices
from ocsg.files.tables.layout import Layout
from ocsg.files.tables.roles import RULE_FIELDS, Role, TableKind
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.instance import Instance


def instance_from(layout: Layout, choices: Choices, diagnostics: Diagnostics) -> Instance:
    check_tables(layout, diagnostics)
    check_columns(layout, diagnostics)
    check_units(layout, diagnostics)
    agents, tasks = Side(layout.agents, diagnostics), Side(layout.tasks, diagnostics)
    amounts = read_amounts(agents, tasks, diagnostics)
    unit_cost = money.unit_costs(agents, amounts, choices.unit_cost)
    parts: dict[str, Any] = {
        "capacity": amounts.capacity,
        "demand": amounts.demand,
        "total": amounts.total,
        "required": money.required_tasks(tasks),
        "fixed_cost": money.summed_costs(agents, Role.FIXED_COST),
        **_limit(agents, Role.MAX_TASKS),
        **_limit(tasks, Role.MAX_MEMBERS),
    }
    names = agents.names, tasks.names, amounts.resources
    pin_grids = [source.grid for source in layout.of_kind(TableKind.PINS)]
    must_serve = add_pins(parts, (p for g in pin_grids for p in read_pins(g, *names, diagnostics)))
    earned = money.rewards(tasks, amounts.demand, must_serve)
    parts["reward"], worth_serving = money.without_losses(tasks, earned, must_serve)
    parts |= _pair_parts(layout, choices, agents, tasks, amounts)
    parts["allowed"] &= worth_serving
    has_other_costs = not agents.columns.lacks(Role.FIXED_COST) or bool(
        parts.keys() & {"delivery_cost", "joining_cost"}
    )
    parts["unit_cost"] = money.with_assumed_costs(
        unit_cost, amounts, tasks, choices.unit_cost, has_other_costs
    )
    parts |= read_labels(layout, amounts.resources, diagnostics)
    return checked_instance(
        diagnostics,
        name=about_text(layout.about, "name"),
        description=about_text(layout.about, "description"),
        reading_notes=tuple(dict.fromkeys(saved_notes(layout.about) + diagnostics.notes)),
        agents=agents.names.names,
        tasks=tasks.names.names,
        resources=amounts.resources.names,
        **parts,
    )


def _limit(side: Side, role: Role) -> dict[str, Any]:
    name, column = RULE_FIELDS[role], side.columns.first(role)
    return {} if column is None else {name: side.rule(FIELDS[name], column)}


def _pair_parts(
    layout: Layout, choices: Choices, agents: Side, tasks: Side, amounts: Amounts
) -> dict[str, Any]:
    diagnostics = agents.diagnostics
    tables = list(pair_values(layout, agents, tasks))
    could_give = (amounts.capacity[:, None] > 0) & (amounts.demand > 0)
    reader = PairTables(agents.names, tasks.names, amounts.resources, diagnostics)
    allowed, costs = reader.read(tables, could_give, permitted(agents, tasks))
    parts: dict[str, Any] = {
        "allowed": allowed,
        "communication": read_communication(layout, tables, agents.names, diagnostics),
    }
    if TableKind.JOINING in costs:
        parts["joining_cost"] = costs[TableKind.JOINING][..., 0]
    if TableKind.DELIVERY in costs:
        parts["delivery_cost"] = costs[TableKind.DELIVERY]
    distances = costs[TableKind.DISTANCE][..., 0] if TableKind.DISTANCE in costs else None
    price = distance_price(agents, tasks, layout.distance_price, choices.price_per_distance)
    by_distance = distance_costs(agents, tasks, distances, price, "delivery_cost" in parts)
    if by_distance is not None:
        own = parts.get("delivery_cost", np.zeros(could_give.shape))
        parts["delivery_cost"] = own + by_distance[..., None]
    return parts
