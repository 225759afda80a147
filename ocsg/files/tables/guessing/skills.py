"""Skills or goods that are named in cells, where our own layout has a column for each."""

from collections.abc import Iterator

from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.resources import plain_name
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.name_lists import names_in
from ocsg.files.tables.roles import SKILL_LISTS, Role
from ocsg.files.text.names import folded


def guess_skills(agents: Columns, tasks: Columns) -> None:
    """Where both lists name them and no row repeats, they only say who may serve what."""
    _find_ticks(agents, tasks)
    if _match_lists(agents, tasks):
        if any(_repeats_names(own) or not own.lacks(Role.AMOUNT) for own in (agents, tasks)):
            _give_amount(agents)
            _give_amount(tasks)
        return
    for own, other in (agents, tasks), (tasks, agents):
        if _match_headings(own, other, may_be_names=own is agents):
            _give_amount(own)
            if not agents.lacks(Role.SKILLS):
                _add_skills_that_nobody_has(agents, tasks)
            return
    if agents.having(Role.HAS_SKILL) and tasks.lacks(Role.SKILLS):
        _give_amount(agents)


def _spellings(heading: str) -> set[str]:
    """Of the skill that 'Design days needed' is about."""
    return {folded(heading), folded(says.core(heading)), folded(says.subject_of(heading))} - {""}


def _figures(own: Columns) -> dict[int, str]:
    return {
        column: heading
        for column, heading in own.open_to(Role.RESOURCE).items()
        if own.table.is_numeric(column) or not own.table.cells(column)
    }


def _named_in(own: Columns, column: int, known: set[str]) -> dict[str, str]:
    texts = own.table.texts(column)
    if column == own.name:
        return {folded(says.core(text)): text for text in texts}
    names = (name for text in texts for name in names_in(text, lambda n: folded(n) in known))
    return {folded(name): name for name in names}


def _list_columns(own: Columns) -> list[int]:
    """Those headed like skills come first."""
    table = own.table
    in_words = [c for c in own.free if table.is_text(c) and not table.is_flags(c)]
    in_words.sort(key=lambda column: not says.SKILL.occur_in(own.heading(column)))
    return own.having(*SKILL_LISTS) or in_words


def _match_headings(own: Columns, other: Columns, may_be_names: bool) -> bool:
    """Whether a column of `own` names headings of `other`."""
    figures = {column: _spellings(heading) for column, heading in _figures(other).items()}
    known = {spelling for spellings in figures.values() for spelling in spellings}
    may_be_names = may_be_names and own.name is not None and not own.having(*SKILL_LISTS)
    for column in [*_list_columns(own), *own.having(Role.NAME)[:may_be_names]]:
        named = _named_in(own, column, known)
        found = {
            c: named[min(keys & named.keys())] for c, keys in figures.items() if keys & {*named}
        }
        shared = set(map(folded, own.table.headings.values()))
        if found and not all(folded(other.heading(c)) in shared for c in found):
            own.give(column, Role.NAME_AND_SKILL if column == own.name else Role.SKILLS)
            for partner, name in found.items():
                other.give(partner, Role.RESOURCE, resource=name[0].upper() + name[1:])
            return True
    return False


def _match_lists(agents: Columns, tasks: Columns) -> bool:
    ticked = {folded(agents.meanings[c].resource) for c in agents.having(Role.HAS_SKILL)}
    for needs in _list_columns(tasks):
        needed = _named_in(tasks, needs, ticked).keys()
        if needed & ticked:
            tasks.give(needs, Role.SKILLS)
            return True
        for has in _list_columns(agents):
            both = (agents, has), (tasks, needs)
            is_sure = any(
                c in own.meanings or says.SKILL.occur_in(own.heading(c)) for own, c in both
            )
            may_be = all(says.KIND_OF_WORK.occur_in(own.heading(c)) for own, c in both)
            if (is_sure or may_be) and needed & _named_in(agents, has, {*needed}).keys():
                is_sure = is_sure or _repeats_names(agents) or _repeats_names(tasks)
                doubt = "" if is_sure else "was read as what an agent must have to serve the task."
                agents.give(has, agents.meanings[has].role if has == agents.name else Role.SKILLS)
                tasks.give(needs, Role.SKILLS, doubt, Role.IGNORE)
                return True
    return False


def _find_ticks(agents: Columns, tasks: Columns) -> None:
    """A column of yes and no for each skill. Ones and zeros may as well be amounts."""
    figures = {key: c for c, heading in _figures(tasks).items() for key in _spellings(heading)}
    headed = set(map(folded, agents.table.headings.values()))
    listed = {key for c in _list_columns(tasks) for key in _named_in(tasks, c, headed)}
    # Tasks that need plain hours do not need them per skill.
    if any(not says.subject_of(tasks.heading(column)) for column in _amounts(tasks)):
        figures = figures if agents.having(Role.HAS_SKILL) else {}
    has_spare = any(not _spellings(agents.heading(c)) & {*figures} for c in _amounts(agents))
    for column, heading in agents.open_to(Role.HAS_SKILL).items():
        keys, in_figures = _spellings(heading), agents.table.is_numeric(column)
        is_ticked = agents.table.is_flags(column) and (has_spare or keys & listed or not in_figures)
        if column in agents.meanings or (is_ticked and keys & (listed | {*figures})):
            is_first = in_figures and agents.lacks(Role.HAS_SKILL) and not keys & listed
            doubt = "and others of ones and zeros were read as ticks for skills." * is_first
            agents.give(column, Role.HAS_SKILL, doubt, Role.RESOURCE, resource=heading)
            for key in keys & figures.keys():
                tasks.give(figures[key], Role.RESOURCE, resource=heading)


def _amounts(own: Columns) -> Iterator[int]:
    for column, heading in own.free.items():
        is_other = says.COST.occur_in(heading) or says.is_descriptive(heading)
        if says.is_amount(heading) and own.table.is_numeric(column) and not is_other:
            yield column


def _give_amount(own: Columns) -> None:
    if not own.lacks(Role.AMOUNT):
        return
    found = sorted(_amounts(own), key=lambda column: bool(says.subject_of(own.heading(column))))
    doubt = "was read as the amount of each skill."
    if not found:
        others = says.COST.occur_in, says.is_descriptive, says.ID.end
        found = [c for c, h in own.free.items() if not any(test(h) for test in others)]
        found = [column for column in found if own.table.is_numeric(column)]
    elif len(found) == 1:
        doubt = ""
    if found:
        own.give(found[0], Role.AMOUNT, doubt, Role.IGNORE)


def _add_skills_that_nobody_has(agents: Columns, tasks: Columns) -> None:
    """Leaving such a column out would serve a task that cannot be served. It is told from other
    figures by standing beside the known skills, with no meaning of its own."""
    shared = set(map(folded, agents.table.headings.values()))
    for column, heading in _figures(tasks).items():
        is_beside = {column - 1, column + 1} & {*tasks.having(Role.RESOURCE)}
        is_free = column in tasks.free and folded(heading) not in shared
        if is_beside and is_free and tasks.table.cells(column) and says.may_be_a_skill(heading):
            doubt = "was read as a skill that nobody has."
            tasks.give(column, Role.RESOURCE, doubt, Role.IGNORE, resource=plain_name(heading))


def _repeats_names(own: Columns) -> bool:
    """Or leaves a name out below its first row."""
    rows = [row for row in own.table.body if len(row.cells) > 1]
    names = [row.text(own.name) for row in rows]
    return own.name is not None and (len(set(names)) < len(names) or "" in names[:-1])
