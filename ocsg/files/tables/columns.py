"""What each column of the Agents and Tasks tables holds. A resource is a column in both."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables import words
from ocsg.files.tables.rule_columns import only_adds_up, rule_columns
from ocsg.files.tables.table import Table
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import folded, suggestion
from ocsg.files.text.numerals import is_number
from ocsg.model.fields import Axis, Field
from ocsg.model.phrases import listed


@dataclass
class Columns:
    """One table's columns, as each is given its meaning."""

    table: Table
    name: int | None = None
    amounts: list[int] = field(default_factory=list)  # One per resource.
    money: list[int | None] = field(default_factory=list)  # The reward, or a cost per resource.
    rules: dict[Field, int] = field(default_factory=dict)
    # Those headed like a rule. They are never names or resources, even where no rule is read.
    reserved: dict[int, Field] = field(default_factory=dict)

    @property
    def numeric(self) -> list[int]:
        return self.amounts + [column for column in self.money if column is not None]

    @property
    def free(self) -> dict[int, str]:
        taken = {self.name, *self.numeric, *self.rules.values()}
        return {c: heading for c, heading in self.table.headings.items() if c not in taken}


def match_columns(
    agent_table: Table, task_table: Table, diagnostics: Diagnostics
) -> tuple[list[str], Columns, Columns]:
    """The resources, in the order of the Agents table, and the columns of both tables."""
    agents, tasks = Columns(agent_table), Columns(task_table)
    for columns in agents, tasks:
        columns.reserved = rule_columns(columns.table, agent_table, task_table)
    tasks.money = [_reward_column(tasks, diagnostics)]
    agents.name, tasks.name = _name_column(agents, tasks), _name_column(tasks, agents)
    _pair_resources(agents, tasks)
    resources = [
        _resource_name(agent_table.headings[held], task_table.headings[needed])
        for held, needed in zip(agents.amounts, tasks.amounts, strict=True)
    ]
    _find_costs(agents, resources)
    if not resources:
        diagnostics.error(
            "The Agents and Tasks tables share no column of numbers, so there is no resource. "
            f"{agent_table.grid.label} has {listed([*agent_table.headings.values()])}; "
            f"{task_table.grid.label} has {listed([*task_table.headings.values()])}."
        )
        diagnostics.raise_errors()
    _take_rules(agents, "agents", diagnostics)
    _take_rules(tasks, "tasks", diagnostics)
    costs = [f"{resource} cost" for resource in resources]
    _report_unused(agents, tasks, costs, diagnostics)
    _report_unused(tasks, agents, [], diagnostics)
    return resources, agents, tasks


def _resource_name(*headings: str) -> str:
    """Of 'CREW' and 'Crew', or of 'Crew capacity' and 'Crew demand', 'Crew'."""
    if folded(headings[0]) != folded(headings[1]):
        headings = tuple(map(words.without_role, headings))
    best = min(headings, key=lambda h: (len(folded(h)), h.isupper() or h.islower()))
    return words.unmarked(best, "resource")


def _reward_column(tasks: Columns, diagnostics: Diagnostics) -> int | None:
    """Required tasks can do without."""
    table = tasks.table
    found = table.columns_headed(frozenset({"reward"})) or table.columns_headed(words.REWARD)
    hint = suggestion("reward", table.headings.values())
    if not found and (hint or FIELDS["required"] not in tasks.reserved.values()):
        diagnostics.error(f"{table.grid.label} has no column 'reward'.{hint}")
    return found[-1] if found else None


def _name_column(own: Columns, other: Columns) -> int | None:
    table = own.table
    if headed := table.columns_headed(frozenset({"name"})) or table.columns_headed(words.NAME):
        return headed[0]
    shared = set(map(words.stem, other.table.headings.values())) - words.INDEX
    columns = sorted({table.first_column, *own.free} - {*own.numeric, *own.reserved})
    for column in columns:
        cells = table.cells(column)
        if 2 * sum(isinstance(c, str) and not is_number(c) for c in cells) > len(table.body):
            return column
    if columns and words.stem(table.headings.get(columns[0], "")) not in shared:
        return columns[0]
    return None


def _pair_resources(agents: Columns, tasks: Columns) -> None:
    """Equal headings pair first, so that 'crew' and 'Crew' can be two resources."""
    bookkeeping = {*agents.table.columns_headed(words.INDEX | words.TOTAL), *agents.reserved}
    pairs: dict[int, int] = {}
    spellings: tuple[Callable[[str], str], ...] = (str, folded, words.stem)
    for spelling in spellings:
        open_tasks = {spelling(h): c for c, h in reversed(tasks.free.items())}
        for column, heading in agents.free.items():
            partner = None if column in bookkeeping else open_tasks.pop(spelling(heading), None)
            if partner is None or partner in tasks.reserved:
                continue
            if _is_remark(agents.table, column, tasks.table, partner):
                continue
            # 'Fuel (t)' is not 'Fuel (kg)'.
            headings = heading, tasks.table.headings[partner]
            if spelling is not words.stem or not all(h.endswith((")", "]")) for h in headings):
                pairs[column] = partner
                agents.amounts.append(column)
                tasks.amounts.append(partner)
    agents.amounts = sorted(pairs)
    tasks.amounts = [pairs[column] for column in agents.amounts]


def _is_remark(agents: Table, column: int, tasks: Table, partner: int) -> bool:
    """Such as 'Notes' in both tables. '6 kg' is a badly written amount, not a remark."""
    cells = agents.cells(column) + tasks.cells(partner)
    if not cells:
        return words.stem(agents.headings[column]) in words.REMARK
    amounts = sum(not isinstance(c, str) or is_number(c) or c.strip()[0].isdigit() for c in cells)
    if words.stem(agents.headings[column]) in words.REMARK:
        return not all(map(is_number, cells))
    return not amounts


def _find_costs(agents: Columns, resources: list[str]) -> None:
    """'<resource> cost' as spelt, then its other spellings, then one column for all resources."""
    agents.money = [None] * len(resources)
    searches: tuple[tuple[Callable[[str], str], Callable[[str], list[str]]], ...] = (
        (str, lambda resource: [f"{resource} cost"]),
        (folded, lambda resource: [folded(f"{resource} cost")]),
        (words.stem, words.cost_stems),
    )
    for spelling, wanted in searches:
        free = {spelling(heading): column for column, heading in reversed(agents.free.items())}
        for k, resource in enumerate(resources):
            if agents.money[k] is None:
                agents.money[k] = next((free.pop(w) for w in wanted(resource) if w in free), None)
    general = [c for c in agents.table.columns_headed(words.UNIT_COST) if c in agents.free]
    if general:
        agents.money = [general[0] if column is None else column for column in agents.money]


def _take_rules(own: Columns, axis: Axis, diagnostics: Diagnostics) -> None:
    """Of the reserved columns, those that belong in this table and are not a unit cost."""
    table = own.table
    for column, rule in sorted(own.reserved.items(), key=lambda item: _is_sum(table, item[0])):
        place = table.column_place(column)
        if column not in own.free or rule.axes != (axis,):
            continue
        if _is_sum(table, column):
            if rule in own.rules or only_adds_up(table, column, own.amounts):
                continue
            diagnostics.warn(
                f"{place} was read as the most that an agent gives over all resources. "
                "Head it 'Total limit' if that is right, and delete it if not."
            )
        if own.rules.setdefault(rule, column) != column:
            diagnostics.error(f"{place}: another column has the same meaning.")


def _is_sum(table: Table, column: int) -> bool:
    """By its heading alone, which may as well be that of a limit."""
    return words.stem(table.headings[column]) in words.TOTAL


def _report_unused(
    own: Columns, other: Columns, costs: list[str], diagnostics: Diagnostics
) -> None:
    """A column is ignored with a warning, unless it looks like a slip that changes the problem."""
    table = own.table
    used = {folded(table.headings.get(c, "")) for c in own.numeric}
    unpaired = [h for c, h in other.free.items() if not other.table.is_text(c)]
    for column, heading in own.free.items():
        place = table.column_place(column)
        twin = suggestion(heading, [h for h in unpaired if folded(h) != folded(heading)])
        if folded(heading) in used:
            diagnostics.error(f"{place}: another column has the same heading.")
        elif not table.cells(column):
            continue
        elif column in own.reserved and not _is_sum(table, column):
            home = own.reserved[column].axes[0].capitalize()
            diagnostics.warn(f"{place} was ignored: it is read in the {home} table only.")
        elif hint := _near_rule(own, column):
            diagnostics.warn(f"{place} was ignored.{hint}")
        elif table.is_text(column) or column in table.columns_headed(words.INDEX | words.TOTAL):
            diagnostics.warn(f"{place} was ignored.")
        elif twin:
            diagnostics.error(f"{place} is not in {other.table.grid.label}.{twin}")
        else:
            diagnostics.warn(
                f"{place} was ignored: a resource needs a column in both the Agents and the Tasks "
                f"table.{suggestion(heading, costs)}"
            )
    _report_unheaded(own, diagnostics)


def _near_rule(own: Columns, column: int) -> str:
    heading = own.table.headings[column]
    rules = [headings[0] for headings in words.RULE_HEADINGS.values()]
    return "" if heading in rules else suggestion(heading, rules, cutoff=0.8)


def _report_unheaded(own: Columns, diagnostics: Diagnostics) -> None:
    table = own.table
    last = max(table.headings)
    for row in table.body:
        for column in sorted(row.cells.keys() - table.headings.keys() - {own.name}):
            place = table.grid.place(row, column)
            if column > last and not table.grid.is_sheet and is_number(row.cells[column]):
                diagnostics.error(
                    f"{place}: the row has more cells than there are headings. "
                    "A name or number that holds the separator must be in quotes."
                )
            else:
                message = f"{place} was ignored: its column has no heading."
                diagnostics.warn(message, f"no heading in {table.grid.label}")
