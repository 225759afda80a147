"""The columns that nothing explains are ignored, each with what it may be instead."""

from ocsg.files.tables import words
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import IGNORED, WITHOUT_PARTNER, Columns
from ocsg.files.tables.roles import ROLES, RULE_FIELDS, Role, TableKind
from ocsg.files.text.names import folded, suggestion


def guess_leftovers(agents: Columns | None, tasks: Columns) -> None:
    """A portfolio has no list of agents of its own."""
    found = [
        (own, column, _reason(own, column, other))
        for own, other in ((agents, tasks), (tasks, agents))
        if own
        for column in own.free
        if own.table.cells(column)
    ]
    for own, column, (reason, others) in found:
        own.give(column, Role.IGNORE, reason, *others)


def _reason(own: Columns, column: int, other: Columns | None) -> tuple[str, list[Role]]:
    """The end of the sentence, and the roles that the column may have."""
    table, heading = own.table, own.heading(column)
    is_tasks = own.kind == TableKind.TASKS
    in_both = other is not None and folded(heading) in map(folded, other.free.values())
    for role, name in RULE_FIELDS.items():
        ours = words.RULE_HEADINGS[name][0]
        if role in ROLES[own.kind] and heading != ours and suggestion(heading, [ours], cutoff=0.8):
            return f"{IGNORED} Did you mean '{ours}'?", [role]
    if words.stem(heading) in words.INDEX | words.TOTAL | words.REMARK or says.ID.end(heading):
        return IGNORED, []
    if table.is_numeric(column):
        return _reason_for_figures(own, heading, in_both, is_alone=other is None)
    if table.is_flags(column) and not says.FORBIDDEN.occur_in(heading):
        return IGNORED, [Role.LEVEL if in_both else Role.REQUIRED if is_tasks else Role.AVAILABLE]
    return IGNORED, [Role.SKILLS] if in_both or says.SKILL.occur_in(heading) else []


def _reason_for_figures(
    own: Columns, heading: str, in_both: bool, is_alone: bool
) -> tuple[str, list[Role]]:
    is_tasks = own.kind == TableKind.TASKS
    if is_tasks and says.reward_rank(heading) is not None:
        return "was ignored: another column is the reward.", [Role.REWARD]
    if says.COST.occur_in(heading) or says.SPENDING.occur_in(heading):
        return IGNORED, [Role.TASK_COST] if is_tasks else [Role.UNIT_COST, Role.FIXED_COST]
    money = Role.REWARD if is_tasks else Role.UNIT_COST
    lacking = [money] if own.lacks(money) else []
    if says.is_descriptive(heading):
        level = [Role.LEVEL] if says.LEVEL.occur_in(heading) else []
        others = [*level, Role.RESOURCE] if in_both else lacking if is_tasks else []
        return "was ignored: it does not look like an amount that tasks use up.", others
    if is_alone:
        return "was ignored: it has no budget.", lacking
    return WITHOUT_PARTNER, [*lacking, Role.RESOURCE]
