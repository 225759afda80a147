"""The columns of one list that name the rows of the other, in their heading or in their cells."""

from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.names import label_key, labels_of
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.name_lists import means_all, names_in
from ocsg.files.tables.pair_kinds import labels_above
from ocsg.files.tables.roles import Role, TableKind
from ocsg.files.text.names import folded

_SAMPLE = 60
_LISTS = {
    TableKind.AGENTS: (Role.ALLOWED_TASKS, Role.FORBIDDEN_TASKS),
    TableKind.TASKS: (Role.ALLOWED_AGENTS, Role.FORBIDDEN_AGENTS),
}


def guess_columns_per_name(own: Columns, other: Columns) -> None:
    """Such as depots with their stock, and beside it a cost for each site."""
    pool = labels_of(other.table, other.name)
    shared = set(map(folded, other.table.headings.values()))
    free = {c: heading for c, heading in own.free.items() if folded(heading) not in shared}
    named = [column for column, heading in free.items() if label_key(heading) in pool]
    filled = [column for column in named if own.table.cells(column)]
    has_amount = any(
        says.is_amount(heading) or folded(heading) in shared
        for column, heading in own.free.items()
        if column not in named and own.table.is_numeric(column)
    )
    are_ticks = all(map(own.table.is_flags, filled))
    # Tasks with no amount of their own say how much they need of each agent.
    is_demand = own.kind == TableKind.TASKS and not has_amount
    if not filled or (is_demand and any(map(own.table.is_numeric, filled))):
        return
    title = " ".join(labels_above(own.table.grid)[:-1])
    role = Role.DISTANCE if says.DISTANCE.occur_in(title) else Role.DELIVERY
    role = Role.ALLOWED if are_ticks else role
    doubt = f"and others named after {other.kind} were read as '{role}'."
    for column in named:
        is_first = column == named[0] and not are_ticks
        own.give(column, role, doubt if is_first else "", Role.IGNORE)


def guess_name_lists(own: Columns, other: Columns) -> None:
    """Such as 'Can work on', with 'Audit, Shop' below it."""
    pool = labels_of(other.table, other.name)
    allowed, forbidden = _LISTS[own.kind]
    for column, heading in own.free.items():
        texts = own.table.texts(column)[:_SAMPLE]
        allows, forbids = says.ALLOWED.occur_in(heading), says.FORBIDDEN.occur_in(heading)
        if not (own.table.is_text(column) or allows or forbids) or own.table.is_flags(column):
            continue
        names = [
            name
            for text in texts
            if not means_all(text)
            for name in names_in(text, lambda name: label_key(name) in pool)
        ]
        if 2 * sum(label_key(name) in pool for name in names) < max(len(names), 1):
            continue
        role = forbidden if forbids else allowed
        # One name in each row may as well be an owner, or the nearest depot.
        is_plain = (
            len(names) > len(texts)
            or says.SKILL.occur_in(heading)
            or says.NOUNS[other.kind].make_up(heading)
        )
        if (
            says.WISH.occur_in(heading)
            or not own.lacks(role)
            or not (allows or forbids or is_plain)
        ):
            own.give(column, Role.IGNORE, f"was ignored, although it names {other.kind}.", role)
        elif allows or forbids:
            own.give(column, role)
        else:
            doubt = f"was read as the only {other.kind} that are allowed."
            own.give(column, role, doubt, Role.IGNORE)
