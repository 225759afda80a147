"""Tables with a row per pair, and what their columns hold."""

from collections.abc import Sequence
from dataclasses import replace

from ocsg.files.tables.grid import Grid, Row, column_letters
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.names import Pool, label_key, share_known
from ocsg.files.tables.layout import Columns, Source
from ocsg.files.tables.pair_kinds import labels_above
from ocsg.files.tables.roles import Role, TableKind
from ocsg.files.tables.table import MOST_TITLE_ROWS, Table, list_table

_SAMPLE = 60
_MOST_NAMING_COLUMNS = 8


def pair_table(grid: Grid, pools: Sequence[Pool]) -> Table | None:
    """The grid as a list in which two columns name the rows of other lists."""
    table = list_table(grid.head())
    if table is None or len(naming := _naming_columns(table, pools)) < 2:
        return None
    is_pair = [
        all(any(label_key(row.text(column)) in pool for pool in pools) for column in naming[:2])
        for row in grid.rows[:MOST_TITLE_ROWS]
    ]
    if not any(is_pair) or grid.rows[start := is_pair.index(True)].number > table.header.number:
        return whole_list(grid, table)
    headings = {c: f"Column {column_letters(c)}" for c in grid.rows[start].cells}
    above = grid.rows[start - 1] if start else None
    has_header = above is not None and len(above.cells) > 1
    return Table(grid, above if above and has_header else Row(0, headings), grid.rows[start:])


def whole_list(grid: Grid, head: Table) -> Table:
    return replace(head, grid=grid, body=grid.rows[len(head.grid.rows) - len(head.body) :])


def _naming_columns(table: Table, pools: Sequence[Pool]) -> list[int]:
    """Amounts can equal names that are numbers, so a column of figures needs a fitting heading."""
    sample = replace(table, body=table.body[:_SAMPLE])
    return [
        column
        for column, heading in list(table.headings.items())[:_MOST_NAMING_COLUMNS]
        if any(share_known(sample.texts(column), pool) >= 0.5 for pool in pools)
        and (not sample.is_numeric(column) or _names_a_side(heading))
    ]


def _names_a_side(heading: str) -> bool:
    is_figure = (
        says.COST.occur_in(heading) or says.is_amount(heading) or says.MOST.occur_in(heading)
    )
    return (says.AGENT.occur_in(heading) or says.TASK.occur_in(heading)) and not is_figure


def guess_pair_columns(
    source: Source, own: Columns, agents: Pool, tasks: Pool, resources: Sequence[str]
) -> None:
    sample = replace(own.table, body=own.table.body[:_SAMPLE])
    for column in _naming_columns(own.table, [agents, tasks]):
        if column in own.free and len(own.having(Role.AGENT, Role.TASK)) < 2:
            texts = sample.texts(column)
            lead = share_known(texts, agents) - share_known(texts, tasks)
            # Where both have the same names, the heading decides, or else the agent comes first.
            is_task = says.TASK.occur_in(own.heading(column)) or bool(own.having(Role.AGENT))
            is_task = lead < 0 or (lead == 0 and is_task and not own.having(Role.TASK))
            own.give(column, Role.TASK if is_task else Role.AGENT)
    label = " ".join(labels_above(source.grid)[:-1])
    # A heading that says what it holds goes before one that leaves it to the table's name.
    for column in sorted(own.free, key=lambda c: not says.COST.occur_in(own.heading(c))):
        if sample.cells(column):
            _guess_pair_column(own, sample, column, label, resources)
    if source.kind == TableKind.PAIRS and not source.chosen:
        _guess_bare_pairs(source, own, label)


def _guess_bare_pairs(source: Source, own: Columns, label: str) -> None:
    """A list that gives nothing for its pairs either allows or forbids them."""
    if len(own.having(Role.AGENT, Role.TASK, Role.IGNORE)) < len(own.meanings):
        return
    label = " ".join([label, *own.table.headings.values()])
    if own.lacks(Role.TASK):
        source.kind, source.doubt = TableKind.IGNORE, "was ignored: it gives no cost for its pairs."
    elif says.FORBIDDEN.occur_in(label):
        source.kind = TableKind.FORBIDDEN
    elif not says.ALLOWED.occur_in(label):
        is_other = any(w.occur_in(label) for w in (says.RESULT, says.WISH, says.QUANTITY))
        source.kind = TableKind.IGNORE if is_other else TableKind.ALLOWED
        source.doubt = (
            "was ignored." if is_other else "was read as the only pairs that are allowed."
        )
        source.others = (TableKind.ALLOWED, TableKind.FORBIDDEN, TableKind.IGNORE)


def _usual_role(label: str) -> Role:
    if says.ONE_OFF.occur_in(label):
        return Role.JOINING
    return Role.DISTANCE if says.DISTANCE.occur_in(label) else Role.DELIVERY


def _guess_pair_column(
    own: Columns, sample: Table, column: int, label: str, resources: Sequence[str]
) -> None:
    heading = own.heading(column)
    among_agents = len(own.having(Role.AGENT)) > 1
    usual = Role.COMMUNICATION if among_agents else _usual_role(label)
    resource = next((r for r in resources if says.mentions(heading, r)), "")
    resource = resource if len(resources) > 1 and not among_agents else ""
    is_other = any(w.occur_in(heading) for w in (says.MERIT, says.RESULT, says.MOST, says.ID))
    is_other |= says.is_amount(heading) or says.is_descriptive(heading)
    is_other |= says.MERIT.occur_in(label)
    role, doubt = None, ""
    if says.COST.occur_in(heading):
        one_off = says.ONE_OFF.occur_in(heading) or says.ONE_OFF.occur_in(label)
        role = usual if among_agents else Role.JOINING if one_off else Role.DELIVERY
        if says.DISTANCE.occur_in(heading) or says.NOT_OUR_COST.occur_in(heading):
            role = None
    elif says.DISTANCE.occur_in(heading) and not among_agents:
        role = Role.DISTANCE
    elif sample.is_flags(column) and (says.ALLOWED.occur_in(heading) or sample.is_text(column)):
        role = None if among_agents or says.FORBIDDEN.occur_in(heading) else Role.ALLOWED
    elif resource and says.COST.occur_in(label):
        role = usual
    elif sample.is_numeric(column) and not is_other:
        role, doubt = usual, f"does not say what it holds, and was read as the {usual}."
    taken = [own.meanings[c] for c in own.having(role)] if role else []
    if role and not any(meaning.resource == resource for meaning in taken):
        others = () if among_agents else (Role.JOINING, Role.DISTANCE)
        resource = resource if role == Role.DELIVERY else ""
        own.give(column, role, doubt, *others, Role.IGNORE, resource=resource)
    else:
        own.give(
            column, Role.IGNORE, "was ignored.", *([usual] if sample.is_numeric(column) else [])
        )
