"""Rewards and the agents' own costs, with what is assumed where the tables give none."""

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables import words
from ocsg.files.tables.building.amounts import Amounts
from ocsg.files.tables.building.side import Side
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import REWARDS, Role
from ocsg.files.text.advice import Remedy
from ocsg.files.text.numerals import is_blank
from ocsg.model.arrays import Flags, Floats
from ocsg.model.phrases import listed

_ANY_PRICE = Remedy("unit_cost", ("PRICE",))


def has_our_reward(tasks: Columns) -> bool:
    """Whether the reward is headed as in our template, which brings the template's defaults."""
    return any(words.stem(tasks.heading(c)) in words.REWARD for c in tasks.having(Role.REWARD))


def required_tasks(tasks: Side) -> Flags:
    columns = tasks.columns
    required = np.zeros(len(tasks), dtype=bool)
    for column in columns.having(Role.REQUIRED, Role.OPTIONAL):
        says_yes = tasks.rule(FIELDS["required"], column).astype(bool)
        required |= says_yes if columns.meanings[column].role == Role.REQUIRED else ~says_yes
    if not columns.having(*REWARDS, Role.REQUIRED, Role.OPTIONAL):
        tasks.diagnostics.assume("No rewards are given: every task must be served, at least cost.")
        required[:] = True
    return required


def rewards(tasks: Side, demand: Floats, must_serve: Flags) -> Floats:
    """Less each task's own costs, so some may be negative."""
    columns, reward = tasks.columns, np.zeros(len(tasks))
    for column in columns.having(*REWARDS):
        given = np.nan_to_num(tasks.numbers(column, signed=not has_our_reward(columns)))
        is_per_unit = columns.meanings[column].role == Role.UNIT_REWARD
        reward += given * demand.sum(axis=1) if is_per_unit else given
    for place in np.flatnonzero(~must_serve).tolist():
        name, row = tasks.names.names[place], tasks.rows[place][0]
        if not columns.having(*REWARDS):
            tasks.diagnostics.error(
                f"{tasks.grid.row_place(row)}: '{name}' is not required, so it needs a reward. "
                "Add a column 'Reward'."
            )
        elif all(tasks.is_empty(place, column) for column in columns.having(*REWARDS)):
            cell = tasks.grid.place(row, columns.having(*REWARDS)[0])
            tasks.diagnostics.error(f"{cell}: '{name}' has no reward.")
    return reward - summed_costs(tasks, Role.TASK_COST)


def without_losses(tasks: Side, reward: Floats, must_serve: Flags) -> tuple[Floats, Flags]:
    """The model knows no negative reward. With the tasks that are worth serving at all."""
    for place in np.flatnonzero(reward < 0).tolist():
        outcome = "The plan's value leaves that out" if must_serve[place] else "It is left unserved"
        tasks.diagnostics.warn(
            f"{tasks.grid.row_place(tasks.rows[place][0])}: '{tasks.names.names[place]}' loses "
            f"{-reward[place]:,.15g} whoever serves it. {outcome}.",
            outcome,
        )
    return np.maximum(reward, 0), must_serve | (reward >= 0)


def summed_costs(side: Side, role: Role) -> Floats:
    """Of costs that are paid once."""
    costs = np.zeros(len(side))
    for column in side.columns.having(role):
        costs += np.nan_to_num(side.numbers(column))
        for place in range(len(side)):
            if side.is_empty(place, column):
                message = f"{side.cell_place(place, column)} is empty, and was read as 0."
                side.diagnostics.warn(message, f"{side.grid.label} {column} empty")
    return costs


def unit_costs(agents: Side, amounts: Amounts, chosen: float | None) -> Floats:
    """NaN for a resource that no column prices. One of its own goes before one for all."""
    columns, held = agents.columns, amounts.held_by_row
    by_row = np.full(held.shape, np.nan)
    meanings = {column: columns.meanings[column] for column in columns.having(Role.UNIT_COST)}
    named = {meaning.resource for meaning in meanings.values()}
    for column, meaning in meanings.items():
        names = amounts.resources.names
        priced = [r == meaning.resource if r in named else not meaning.resource for r in names]
        if meaning.resource not in ("", *names):
            agents.diagnostics.error(
                f"{columns.table.column_place(column)}: there is no resource '{meaning.resource}'."
                f"{amounts.resources.suggestion(meaning.resource)}"
            )
        prices = _prices(agents, column, np.asarray(held[:, priced].any(axis=1)), chosen)
        by_row[:, priced] = np.nan_to_num(by_row[:, priced]) + prices[:, None]
    costs = np.full(amounts.capacity.shape, np.nan)
    was_held = np.zeros(costs.shape, dtype=bool)
    for (place, row), prices, own in zip(agents.lines(), by_row, held > 0, strict=True):
        if (was_held[place] & own & (abs(costs[place] - prices) > 0)).any():
            agents.diagnostics.error(
                f"{agents.grid.row_place(row)}: '{agents.names.names[place]}' holds this in an "
                "earlier row too, at another price. Give the two rows different names."
            )
        costs[place] = np.where(was_held[place], costs[place], prices)
        was_held[place] |= own
    return costs


def _prices(agents: Side, column: int, matters: Flags, chosen: float | None) -> Floats:
    """A gap is filled with the highest price, so that nobody wins by having none. Only our
    template says that an empty cost is 1."""
    lines = list(agents.lines())
    prices = np.array([agents.number(place, row, column) for place, row in lines])
    highest = np.nanmax(prices, initial=0)
    key = words.stem(agents.columns.heading(column))
    resource = agents.columns.meanings[column].resource
    is_ours = key in words.UNIT_COST or agents.columns.heading(column) == f"{resource} cost"
    is_ours = is_ours or any(key in words.cost_stems(name) for name in agents.columns.resources)
    for line in np.flatnonzero(np.isnan(prices)).tolist():
        place, row = lines[line]
        if chosen is not None:
            prices[line], reading = chosen, "as chosen"
        elif is_ours and column not in row.cells:
            prices[line], reading = 1, "as in the template"
        else:
            prices[line], reading = highest, "the highest in its column"
        if matters[line] and is_blank(row.cells.get(column)):
            message = (
                f"{agents.cell_place(place, column, row)} gives no price, and was read as "
                f"{prices[line]:,.15g}, {reading}."
            )
            if chosen is None:
                agents.diagnostics.warn(message, f"{column} {reading}", _ANY_PRICE)
            else:
                agents.diagnostics.note(message, f"{column} {reading}")
    return prices


def with_assumed_costs(
    costs: Floats, amounts: Amounts, tasks: Side, chosen: float | None, has_other_costs: bool
) -> Floats:
    """Fills in the resources that no column prices."""
    unpriced = np.isnan(costs).any(axis=0)
    diagnostics, is_ours = tasks.diagnostics, has_our_reward(tasks.columns)
    if not unpriced.any():
        return costs
    names = [f"'{amounts.resources.names[k]}'" for k in np.flatnonzero(unpriced).tolist()]
    what = "a unit" if unpriced.all() else f"a unit of {listed(names)}"
    are_costs_elsewhere = unpriced.all() and has_other_costs
    if chosen is not None:
        diagnostics.assume_quietly(f"No price is given: as chosen, {what} costs {chosen:,.15g}.")
    elif is_ours and not are_costs_elsewhere:
        start = "No costs are given" if unpriced.all() else "A cost is missing"
        diagnostics.assume(f"{start}: {what} costs 1.", Remedy("unit_cost", ("0", "1")))
        chosen = 1
    elif is_ours or not are_costs_elsewhere:
        start = "No unit costs are given" if unpriced.all() else "A cost is missing"
        diagnostics.assume(f"{start}: {what} costs 0.", Remedy("unit_cost", ("0",)))
    return np.where(np.isnan(costs), chosen or 0, costs)
