"""The columns that their heading gives away: rules, limits, places and levels."""

from ocsg.files.tables import words
from ocsg.files.tables.grid import Unreadable
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import ROLES, RULE_FIELDS, Role, TableKind
from ocsg.files.tables.table import Table
from ocsg.files.text.numerals import is_blank, plain_number, readings, written_value

_MOST_IN_A_LIMIT = 12
_PLACES = {
    Role.X: says.X,
    Role.Y: says.Y,
    Role.LATITUDE: says.LATITUDE,
    Role.LONGITUDE: says.LONGITUDE,
}


def guess_by_heading(own: Columns) -> None:
    for column, heading in own.free.items():
        if (rule := _template_rule(own.table, column)) is None:
            role = _everyday_role(own, column, heading)
            if role and own.lacks(role):
                own.give(column, role)
        elif rule not in ROLES[own.kind]:
            home = "Agents" if own.kind == TableKind.TASKS else "Tasks"
            others = [Role.TASK_COST] if rule == Role.FIXED_COST else []
            doubt = f"was ignored: it is read in the {home} table only."
            own.give(column, Role.IGNORE, doubt, *others)
        elif not any(own.meanings[rival].chosen for rival in own.having(rule)):
            own.give(column, rule)


def _template_rule(table: Table, column: int) -> Role | None:
    """A bare 'Total' may be a sum, and 'Required' may head how much a task requires."""
    key = words.stem(table.headings[column])
    role = next((r for r, name in RULE_FIELDS.items() if key in words.RULE_STEMS[name]), None)
    if key in words.TOTAL or (role == Role.REQUIRED and _holds_amounts(table, column)):
        return None
    return role


def _holds_amounts(table: Table, column: int) -> bool:
    cells = table.cells(column)
    amounts = [cell for cell in cells if {*readings(str(cell)).values()} - {0, 1}]
    return 2 * len(amounts) > len(cells)


def _everyday_role(own: Columns, column: int, heading: str) -> Role | None:
    table = own.table
    if table.is_numeric(column):
        if place := next((r for r, names in _PLACES.items() if names.make_up(heading)), None):
            return place
        if says.is_distance_price(heading):
            return Role.DISTANCE_PRICE
    in_words = table.is_flags(column) and not table.is_numeric(column)
    is_limit = says.MOST.occur_in(heading) and not says.COST.occur_in(heading)
    if own.kind == TableKind.AGENTS:
        if in_words and says.ACTIVE.make_up(heading):
            return Role.AVAILABLE
        is_of_tasks = says.TASK.occur_in(heading) and not says.unit_in(heading)
        return Role.MAX_TASKS if is_limit and is_of_tasks else None
    if table.is_flags(column):
        return _need_to_serve(table, column, heading, in_words)
    return Role.MAX_MEMBERS if is_limit and says.MEMBER.occur_in(heading) else None


def _need_to_serve(table: Table, column: int, heading: str, in_words: bool) -> Role | None:
    """'Crane required' is about a crane. A column 'Type' may hold 'Must' and 'Optional'."""
    subject = says.TASK.removed_from(says.core(heading))
    if says.MUST_DO.make_up(subject):
        return Role.REQUIRED
    if says.OPTIONAL.make_up(subject):
        return Role.OPTIONAL
    if says.MOST.occur_in(heading) and says.MEMBER.occur_in(heading) and not in_words:
        return Role.MAX_MEMBERS
    speaks = says.REQUIRED.make_up, says.MUST_DO.make_up, says.OPTIONAL.make_up
    says_so = any(test(text) for text in table.texts(column) for test in speaks)
    return Role.REQUIRED if says_so and not says.REQUIRED.occur_in(heading) else None


def guess_levels(agents: Columns, tasks: Columns) -> None:
    """Only where the tasks ask for one. 'Level' in both tables may mean anything."""
    held, asked = (
        [c for c, h in own.free.items() if says.LEVEL.occur_in(h) and own.table.is_numeric(c)]
        for own in (agents, tasks)
    )
    held = agents.having(Role.LEVEL) or [c for c in held if says.is_descriptive(agents.heading(c))]
    if tasks.lacks(Role.LEVEL) and agents.lacks(Role.LEVEL):
        asks = says.DEMAND.occur_in, says.LEAST.occur_in
        asked = [c for c in asked if any(test(tasks.heading(c)) for test in asks)]
    asked = tasks.having(Role.LEVEL) or asked
    if len(held) == len(asked) == 1:
        doubt = "was read as the lowest level that may serve the task."
        agents.give(held[0], Role.LEVEL)
        tasks.give(asked[0], Role.LEVEL, doubt, Role.IGNORE)


def guess_limits(own: Columns, resources: list[str]) -> None:
    """Among the columns that found no partner in the other table."""
    for column, heading in own.free.items():
        if not own.table.is_numeric(column):
            continue
        is_tasks = own.kind == TableKind.TASKS
        limit = Role.MAX_MEMBERS if is_tasks else Role.MAX_TASKS
        if own.lacks(limit) and resources and _is_count_limit(own.table, column, is_tasks):
            what = "agents that may share a task" if is_tasks else "tasks that an agent may join"
            own.give(column, limit, f"was read as the most {what}.", Role.IGNORE)
        elif not is_tasks and own.lacks(Role.TOTAL) and own.lacks(Role.AMOUNT):
            is_overall = says.is_amount(heading) and not says.subject_of(heading)
            is_total = words.stem(heading) in words.TOTAL or (is_overall and len(resources) > 1)
            if is_total and not _only_adds_up(own.table, column, own.amounts):
                doubt = "was read as the most that an agent gives over all resources."
                own.give(column, Role.TOTAL, doubt, Role.IGNORE)


def _is_count_limit(table: Table, column: int, is_tasks: bool) -> bool:
    """Each trade has its own word for a task or an agent: 'Max cases', 'Max gangs'."""
    heading = table.headings[column]
    is_few = all(plain_number(cell) in range(_MOST_IN_A_LIMIT + 1) for cell in table.cells(column))
    is_other = (
        says.unit_in(heading) or says.COST.occur_in(heading) or says.DISTANCE.occur_in(heading)
    )
    is_most = says.MOST.occur_in(heading) and not is_other and not says.is_descriptive(heading)
    return is_few and (is_most or (is_tasks and says.TEAM_SIZE.make_up(heading)))


def _only_adds_up(table: Table, column: int, amounts: list[int]) -> bool:
    """Whether a total limits nobody, as when it is the sum of each row."""
    rows = [row for row in table.body if not is_blank(row.cells.get(column))]
    return any(
        all(
            isinstance(row.cells[column], Unreadable)
            or round(written_value(row.cells[column], mark), 9)
            >= round(sum(written_value(row.cells.get(c), mark) for c in amounts), 9)
            for row in rows
        )
        for mark in ".,"
    )
