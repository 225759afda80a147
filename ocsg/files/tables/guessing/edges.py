"""Tables that hold a whole problem, with some of it at their edges, taken apart into plain ones."""

from dataclasses import replace

from ocsg.files.tables import words
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.names import name_column
from ocsg.files.tables.layout import Columns, Source
from ocsg.files.tables.roles import Role, TableKind
from ocsg.files.tables.table import MOST_TITLE_ROWS, Table, list_table
from ocsg.files.text.numerals import is_blank, is_number

_MOST_EDGE_LINES = 8


def split_transport(source: Source, grid: Grid) -> bool:
    """If it has a column of supply and a row of demand. `grid` may be turned."""
    edge = _demand_row(grid)
    if edge is None or (table := _table_with_supply(grid, edge)) is None:
        return False
    rewarded = any(says.reward_rank(_label(row)) is not None for row in table.body)
    if rewarded and (says.REQUIRED.occur_in(_label(edge)) or not says.DEMAND.make_up(_label(edge))):
        return False  # A portfolio on its side, with 'Hours needed' and 'Available'.
    take_apart(source, table, edge)
    return True


def take_apart(source: Source, table: Table, edge: Row | None = None) -> None:
    """Into agents down the side, tasks across the header and the costs between them."""
    grid, header = table.grid, table.header
    outer_columns = [c for c, heading in table.headings.items() if _is_outer(table, c, edge)]
    inner = [c for c in table.headings if c not in outer_columns]
    side = _side_column(table, inner, edge)
    inner = [column for column in inner if column > side]
    supply = [c for c in outer_columns if says.SUPPLY.occur_in(table.headings[c])][:1]
    outer_rows = [row for row in table.body if row is edge or _is_outer_row(row, supply, inner)]
    rows = [row for row in table.body if not any(row is outer for outer in outer_rows)]

    agents = grid.cut_to(rows, {side, *outer_columns})
    agent_table = Table(agents, header.cut_to({side, *outer_columns}), agents.rows)
    labelled = [Row(row.number, row.cells | {side: _label(row)}) for row in outer_rows]
    named = Row(header.number, header.cells | {side: "Name"})
    tasks = grid.cut_to([named, *labelled], {side, *inner}).turned()
    source.lists = [
        Columns(agent_table, TableKind.AGENTS),
        Columns(Table(tasks, tasks.rows[0], tasks.rows[1:]), TableKind.TASKS),
    ]
    source.lists[0].give(side, Role.NAME)
    source.lists[1].give(header.number - 1, Role.NAME)
    source.matrix = grid.cut_to([header, *rows], {side, *inner})


def split_portfolio(source: Source, table: Table, may_lack_rewards: bool) -> bool:
    """If a row of it holds budgets. Each such row becomes an agent."""
    rewards = [c for c, heading in table.headings.items() if says.reward_rank(heading) is not None]
    budgets = [
        row
        for row in table.body
        if _is_budget_label(_label(row))
        and any(map(is_number, row.cells.values()))
        and (rewards or may_lack_rewards)
        and all(is_blank(row.cells.get(column)) for column in rewards)
        and _has_gap(table, row)
    ]
    if not budgets or len(budgets) == len(table.body):
        return False
    side = name_column(table, TableKind.TASKS)
    side = table.first_column if side is None else side
    named = [
        Row(row.number, row.cells | {side: words.marked(_label(row), "agent")}) for row in budgets
    ]
    tasks = [row for row in table.body if not any(row is budget for budget in budgets)]
    source.lists = [
        Columns(replace(table, body=named), TableKind.AGENTS),
        Columns(replace(table, body=tasks), TableKind.TASKS),
    ]
    source.lists[0].give(side, Role.NAME)
    if len(budgets) > 1:
        source.doubt = "has several rows of budgets, which were added up."
    return True


def with_names_first(grid: Grid) -> Grid:
    """For a table whose last row ends in 'Demand', where most start with it."""
    last = grid.rows[-1]
    return (
        grid.with_last_column_first() if says.DEMAND.make_up(last.text(max(last.cells))) else grid
    )


def turned_list(grid: Grid) -> Table | None:
    return list_table(grid.turned())


def _label(row: Row) -> str:
    """The words that a row starts with, if it does."""
    texts = [c for c in sorted(row.cells)[:3] if isinstance(row.cells[c], str)]
    texts = [c for c in texts if not is_number(row.cells[c]) and not is_blank(row.cells[c])]
    return row.text(texts[0]) if texts else ""


def _is_budget_label(label: str) -> bool:
    if not (says.BUDGET.occur_in(label) or says.SUPPLY.occur_in(label)):
        return False
    return len(label.split()) <= 4


def _has_gap(table: Table, row: Row) -> bool:
    """A budget row has nothing under the reward, unlike a task that is named 'Budget review'."""
    empty = [column for column in table.headings if is_blank(row.cells.get(column))]
    return any(map(table.is_numeric, empty)) or says.BUDGET.make_up(_label(row))


def _demand_row(grid: Grid) -> Row | None:
    lines = [*grid.rows[-_MOST_EDGE_LINES:], *grid.rows[: MOST_TITLE_ROWS + 1]]
    found = [
        row
        for row in lines
        if says.DEMAND.occur_in(_label(row)) and any(map(is_number, row.cells.values()))
    ]
    return max(found, key=lambda row: says.DEMAND.make_up(_label(row)), default=None)


def _table_with_supply(grid: Grid, edge: Row) -> Table | None:
    """'Supply' is often merged over two rows, of which the lower names the tasks."""
    first_demand = min(column for column, cell in edge.cells.items() if is_number(cell))
    for place, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        supply = [c for c in row.cells if c > min(edge.cells) and says.SUPPLY.occur_in(row.text(c))]
        if not supply or row.number >= edge.number:
            continue
        below = grid.rows[place + 1]
        if below is not edge and supply[0] not in below.cells and len(below.cells) > 1:
            names_tasks = not any(map(is_number, below.cells.values()))
            if names_tasks or len(row.cells) < len(below.cells):
                row, place = Row(below.number, row.cells | below.cells), place + 1
        table = Table(grid, row, grid.rows[place + 1 :])
        is_exact = says.DEMAND.make_up(_label(edge))
        has_tasks = any(c >= first_demand and c not in supply for c in row.cells)
        if has_tasks and (is_exact or is_blank(edge.cells.get(supply[0]))):
            return table
    return None


def _is_outer(table: Table, column: int, edge: Row | None) -> bool:
    """Whether a column says something about the agents, and is no task."""
    heading = table.headings[column]
    if column <= table.first_column:
        return False
    if says.SUPPLY.make_up(heading) or words.is_total(heading):
        return True
    if edge is None:
        return False
    has_demand = is_number(edge.cells.get(column))
    if says.SUPPLY.occur_in(heading):
        return not has_demand or column == max(table.headings)
    is_figure = says.COST.occur_in(heading) or says.MOST.occur_in(heading)
    return not has_demand and (
        is_figure or (table.is_text(column) and column > min(edge.cells) + 1)
    )


def _side_column(table: Table, inner: list[int], edge: Row | None) -> int:
    """The fullest column of names left of the costs: 'From' may be merged down the first."""
    demands = [c for c in inner if edge and is_number(edge.cells.get(c))]
    left = range(table.first_column, max(min(demands, default=0), table.first_column + 1))
    in_words = [column for column in left if table.is_text(column)] or [table.first_column]
    return max(in_words, key=lambda column: len(table.cells(column)))


def _is_outer_row(row: Row, supply: list[int], inner: list[int]) -> bool:
    label = _label(row)
    if words.is_total(label):
        return True
    if not any(column in row.cells for column in inner):
        return False
    if not all(is_blank(row.cells.get(column)) for column in supply):
        return False
    kinds = (says.DEMAND, says.REQUIRED, says.MOST, says.DESCRIPTIVE, says.MAYBE_REWARD)
    return says.reward_rank(label) is not None or any(kind.occur_in(label) for kind in kinds)
