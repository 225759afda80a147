"""Delivery costs from distances, which a table gives or which follow from coordinates."""

import re
from dataclasses import dataclass

import numpy as np

from ocsg.files.tables.building.side import Side
from ocsg.files.tables.layout import Setting
from ocsg.files.tables.roles import COORDINATES, Role
from ocsg.files.tables.table import CellReader, Table
from ocsg.files.text.advice import Remedy
from ocsg.model.arrays import Floats
from ocsg.model.phrases import listed

_EARTH_RADIUS = {"km": 6371.0088, "miles": 3958.7613}
_MILES = re.compile(r"mile(?!age)|英里", re.IGNORECASE)
_ON_A_PLANE, _ON_THE_GLOBE = (Role.X, Role.Y), (Role.LATITUDE, Role.LONGITUDE)
_REMEDY = Remedy("price_per_distance", ("PRICE",))


@dataclass(frozen=True)
class Price:
    """Of moving one unit over one unit of distance, in a shape that fits agents by tasks."""

    values: Floats
    label: str = ""


def distance_price(
    agents: Side, tasks: Side, setting: Setting | None, chosen: float | None
) -> Price | None:
    if chosen is not None:
        return Price(np.array(float(chosen)))
    for side, shape in (agents, (-1, 1)), (tasks, (1, -1)):
        for column in side.columns.having(Role.DISTANCE_PRICE):
            prices = side.numbers(column)
            highest = np.nanmax(prices, initial=0)
            for place in [p for p in range(len(side)) if side.is_empty(p, column)]:
                side.diagnostics.warn(
                    f"{side.cell_place(place, column)} gives no price, and was read as "
                    f"{highest:,.15g}, the highest in its column.",
                    "price per distance",
                )
            values = np.nan_to_num(prices, nan=highest).reshape(shape)
            return Price(values, side.columns.heading(column))
    if setting is None:
        return None
    table = Table(setting.grid, setting.row, [setting.row])
    cells = CellReader(table, [setting.column], agents.diagnostics)
    return Price(np.array(cells.read(setting.row, setting.column, setting.label, 0)), setting.label)


def distance_costs(
    agents: Side, tasks: Side, given: Floats | None, price: Price | None, has_delivery: bool
) -> Floats | None:
    """By agent and task. `given` are the distances of a table, which go before coordinates."""
    diagnostics = agents.diagnostics
    distances, way = given, "distance"
    if given is None and price is not None:
        distances, way = _between(agents, tasks, price), "distance in a straight line"
    if given is not None or distances is None:
        _pass_over_coordinates(agents, tasks, is_unpriced=given is None and price is None)
    if distances is None:
        if price is not None:
            diagnostics.warn("The price per distance was not used: no distances are given.")
        return None
    if price is not None:
        rate = f"{price.values:,.15g}" if price.values.ndim == 0 else f"'{price.label}'"
        diagnostics.assume_quietly(f"Delivering a unit costs {rate} times the {way}.")
        return distances * price.values
    if has_delivery:
        message = (
            "The distances were not used: delivery costs are given, and no price per distance."
        )
        diagnostics.warn(message, remedy=_REMEDY)
        return None
    diagnostics.assume(
        "Distances have no price: delivering a unit costs 1 times the distance.", _REMEDY
    )
    return distances


def _pass_over_coordinates(agents: Side, tasks: Side, is_unpriced: bool) -> None:
    headings = [
        f"'{side.columns.heading(column)}'"
        for side in (agents, tasks)
        for column in side.columns.having(*COORDINATES)
    ]
    if headings:
        reason = ": there is no price per distance" if is_unpriced else ""
        agents.diagnostics.warn(
            f"The coordinates {listed([*dict.fromkeys(headings)])} were not used{reason}.",
            remedy=_REMEDY if is_unpriced else None,
        )


def _between(agents: Side, tasks: Side, price: Price) -> Floats | None:
    for roles in _ON_A_PLANE, _ON_THE_GLOBE:
        if not any(side.columns.lacks(role) for side in (agents, tasks) for role in roles):
            a, b = (_coordinates(agents, role)[:, None] for role in roles)
            c, d = (_coordinates(tasks, role) for role in roles)
            if roles == _ON_A_PLANE:
                return np.asarray(np.hypot(a - c, b - d))
            unit = "miles" if _MILES.search(price.label) else "km"
            agents.diagnostics.assume_quietly(f"Distances on the globe are measured in {unit}.")
            return _EARTH_RADIUS[unit] * _angle(*map(np.radians, (a, b, c, d)))
    return None


def _coordinates(side: Side, role: Role) -> Floats:
    column = side.columns.having(role)[0]
    values = side.numbers(column, signed=True)
    limit = {Role.LATITUDE: 90, Role.LONGITUDE: 360}.get(role, np.inf)
    for place in range(len(side)):
        if side.is_empty(place, column):
            side.diagnostics.error(f"{side.cell_place(place, column)}: the coordinate is missing.")
        elif abs(values[place]) > limit:
            side.diagnostics.error(f"{side.cell_place(place, column)}: it is no {role}.")
    return np.nan_to_num(values)


def _angle(north: Floats, east: Floats, to_north: Floats, to_east: Floats) -> Floats:
    """Along the great circle, by the haversine formula."""
    across = np.cos(north) * np.cos(to_north) * np.sin((to_east - east) / 2) ** 2
    return np.asarray(
        2 * np.arcsin(np.sqrt(np.clip(np.sin((to_north - north) / 2) ** 2 + across, 0, 1)))
    )
