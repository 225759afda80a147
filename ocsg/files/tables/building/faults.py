"""What is wrong or doubtful in a layout, before any of its numbers is read."""

from ocsg.files.tables.layout import IGNORED, Columns, Layout, Source
from ocsg.files.tables.roles import REPEATABLE, Role, TableKind
from ocsg.files.tables.table import list_table
from ocsg.files.text.advice import Remedy
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import folded, suggestion
from ocsg.files.text.numerals import is_number
from ocsg.model.phrases import listed

_CONTENTS = {
    TableKind.AGENTS: "a row per person, depot or budget: its name, and how much it holds",
    TableKind.TASKS: "a row per project, site or order: its name, and how much it needs",
}
_WHOLE_PROBLEMS = {
    TableKind.TRANSPORT: "names down its first column and across its header, and costs between",
    TableKind.PORTFOLIO: "a row per project, and a row named Budget",
}


def check_tables(layout: Layout, diagnostics: Diagnostics) -> None:
    """Raises unless there is one list of agents and one of tasks."""
    for source in layout.sources:
        if source.kind not in (None, TableKind.IGNORE):
            is_long = any(own.kind == TableKind.PAIRS for own in source.lists)
            source.grid.check_size(is_list_of_pairs=is_long)
        _report_table(source, diagnostics)
    for kind, contents in _CONTENTS.items():
        rivals = [s for s in layout.sources if any(own in layout.lists(kind) for own in s.lists)]
        if len(rivals) > 1:
            diagnostics.error(
                f"{listed([source.grid.label for source in rivals])} each look like the "
                f"{kind.title()} table.",
                Remedy("tables", (TableKind.IGNORE,), rivals[-1].name),
            )
        elif not rivals and not layout.of_kind(kind, *_WHOLE_PROBLEMS):
            diagnostics.error(
                f"The {kind.title()} table is missing: a sheet or a CSV file with {contents}. "
                "Open CSV files together.",
                _as_whole_problem(layout),
            )
    if diagnostics.errors:
        for source in layout.of_kind(None):
            source.grid.check_size()
    diagnostics.raise_errors()


def _as_whole_problem(layout: Layout) -> Remedy | None:
    """A table that comes alone may hold agents and tasks at once."""
    alone = [source for source in layout.sources if len(layout.sources) == 1 and source.lists]
    return Remedy("tables", tuple(_WHOLE_PROBLEMS), alone[0].name) if alone else None


def _report_table(source: Source, diagnostics: Diagnostics) -> None:
    label = source.grid.label
    needs = (_CONTENTS | _WHOLE_PROBLEMS).get(source.kind or TableKind.IGNORE)
    if source.kind is None and not (source.grid.is_sheet or list_table(source.grid.head())):
        diagnostics.error(
            f"{label} holds no table: no row of headings with rows below it.",
            Remedy("tables", (TableKind.IGNORE,), source.name),
        )
    elif source.kind is None:
        diagnostics.warn(f"{label} was not read: it is none of the problem's tables.")
    elif source.chosen and source.kind == TableKind.IGNORE:
        diagnostics.note(f"{label} was left out on purpose.")
    elif needs and not source.lists:
        diagnostics.error(f"{label} needs {needs}.")
    elif source.doubt and not source.chosen:
        kinds = tuple(dict.fromkeys([*source.others, source.kind]))
        diagnostics.warn(f"{label} {source.doubt}", remedy=Remedy("tables", kinds, source.name))
    for own in source.shown_lists:
        if not own.table.body and own.kind != TableKind.PAIRS:
            row = own.table.header.number
            diagnostics.error(f"{label} has no rows below its headings in row {row}.")


def check_columns(layout: Layout, diagnostics: Diagnostics) -> None:
    """Raises if there is nothing to share out."""
    for source in layout.sources:
        for own in source.shown_lists:
            _report_roles(layout, source, own, diagnostics)
            if own.kind != TableKind.PAIRS:
                _report_unheaded(own, diagnostics)
    agents, tasks = layout.agents, layout.tasks
    if not (agents.amounts or tasks.amounts) and (agents.strays or tasks.strays):
        own = tasks if tasks.strays else agents
        diagnostics.error(
            "The Agents and Tasks tables share no column of numbers, so there is no resource. "
            f"{agents.table.grid.label} has {listed([*agents.table.headings.values()])}; "
            f"{tasks.table.grid.label} has {listed([*tasks.table.headings.values()])}. "
            "What is held and what is needed must be in the same unit.",
            Remedy("columns", (Role.RESOURCE,), own.heading(own.strays[0])),
        )
        diagnostics.raise_errors()
    is_one_table = bool(layout.of_kind(TableKind.PORTFOLIO))
    for own, other in [(tasks, agents)] if is_one_table else [(agents, tasks), (tasks, agents)]:
        _report_slips(own, other, diagnostics)
        _report_one_sided(own, other, diagnostics)


def _report_roles(layout: Layout, source: Source, own: Columns, diagnostics: Diagnostics) -> None:
    plain = [c for c in own.having(Role.IGNORE) if own.meanings[c].doubt == IGNORED]
    if len(plain) > 1:
        headings = listed([shown(own.heading(column)) for column in plain], most=30)
        diagnostics.note(f"{source.grid.label}: the columns {headings} were ignored.")
    seen: set[str] = set()
    for column, meaning in sorted(own.meanings.items()):
        place = own.table.column_place(column)
        is_single = meaning.role not in REPEATABLE or meaning.role == Role.RESOURCE
        if is_single and str(meaning) in seen:
            diagnostics.error(f"{place}: another column has the same meaning, '{meaning}'.")
        elif meaning.chosen and meaning.role == Role.IGNORE:
            diagnostics.note(f"{place} was left out on purpose.")
        elif meaning.doubt:
            roles = tuple(dict.fromkeys([*meaning.others, str(meaning)]))
            remedy = Remedy("columns", roles, _key(layout, source, own, column))
            warn = diagnostics.warn_only if column in plain and plain[1:] else diagnostics.warn
            warn(f"{place} {meaning.doubt}", remedy=remedy)
        seen.add(str(meaning))


def _key(layout: Layout, source: Source, own: Columns, column: int) -> str:
    """The shortest way to name a column that fits no other."""
    heading = own.heading(column)
    if not heading or [*own.table.headings.values()].count(heading) > 1:
        return source.key_of(own, column)
    lists = [other for rival in layout.sources for other in rival.shown_lists if other is not own]
    is_shared = any(folded(heading) in map(folded, o.table.headings.values()) for o in lists)
    return f"{source.name}:{heading}" if is_shared else heading


def _report_slips(own: Columns, other: Columns, diagnostics: Diagnostics) -> None:
    """An ignored column is a fault if it looks like a slip that changes the problem."""
    used = {folded(own.heading(column)) for column in own.numeric}
    unpaired = [other.heading(column) for column in other.strays]
    for column, heading in own.table.headings.items():
        meaning, place = own.meanings.get(column), own.table.column_place(column)
        if meaning and (meaning.role != Role.IGNORE or meaning.chosen):
            continue
        if folded(heading) in used:
            diagnostics.error(f"{place}: another column has the same heading.")
        elif column in own.strays and (twin := suggestion(heading, unpaired)):
            diagnostics.error(
                f"{place} is not in {other.table.grid.label}.{twin}",
                Remedy("columns", (Role.RESOURCE, Role.IGNORE), heading),
            )


def _report_one_sided(own: Columns, other: Columns, diagnostics: Diagnostics) -> None:
    """Roles that do nothing without their counterpart, which a choice may have taken away."""
    skills = (Role.SKILLS, Role.HAS_SKILL, Role.NAME_AND_SKILL)
    has_skills = bool(own.having(*skills))
    for column, is_idle, missing in (
        (own.first(Role.LEVEL), other.lacks(Role.LEVEL), f"the {other.kind} have no level"),
        (own.first(Role.AMOUNT), not has_skills, "no column beside it lists skills"),
        (
            own.first(Role.AMOUNT) if own.kind == TableKind.AGENTS else None,
            other.lacks(Role.AMOUNT) and not other.lacks(Role.SKILLS),
            "the tasks need no amount of their skills",
        ),
        (
            own.first(Role.SKILLS) if own.kind == TableKind.TASKS else None,
            own.lacks(Role.AMOUNT) and not other.having(*skills),
            "the agents have no skills",
        ),
    ):
        if column is not None and is_idle:
            diagnostics.warn(f"{own.table.column_place(column)} was not used: {missing}.")


def _report_unheaded(own: Columns, diagnostics: Diagnostics) -> None:
    table = own.table
    last = max(table.headings, default=0)
    for row in table.body:
        for column in sorted(row.cells.keys() - table.headings.keys() - own.meanings.keys()):
            place = table.grid.place(row, column)
            if column > last and not table.grid.is_sheet and is_number(row.cells[column]):
                diagnostics.error(
                    f"{place}: the row has more cells than there are headings. "
                    "A name or number that holds the separator must be in quotes."
                )
            else:
                message = f"{place} was ignored: its column has no heading."
                diagnostics.warn(message, f"no heading in {table.grid.label}")
