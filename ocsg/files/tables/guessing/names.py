"""Which column of a list holds the names of its rows."""

from collections.abc import Collection, Sequence

from ocsg.files.tables import words
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.roles import Role, TableKind
from ocsg.files.tables.table import Table
from ocsg.files.text.names import folded
from ocsg.files.text.numerals import is_blank, is_number

Pool = set[str]  # The labels of one list's rows.
_SAMPLE, _FIRST_ROWS = 2_000, 60


def name_column(
    table: Table, kind: TableKind | None = None, taken: Collection[int] = ()
) -> int | None:
    """By its heading, or else the first that holds words. None if only numbers are left."""
    columns = [c for c in sorted({table.first_column, *table.headings}) if c not in taken]
    if headed := [c for c in table.columns_headed(frozenset({"name"})) if c in columns]:
        return headed[0]
    in_words = [column for column in columns if _holds_words(table, column)]
    nouns = [says.NOUNS[kind]] if kind else [*says.NOUNS.values()]

    def merit(column: int) -> tuple[bool, ...]:
        heading, texts = table.headings.get(column, ""), table.texts(column)
        is_name = says.NAME.end(heading)
        is_noun = any(noun.make_up(says.NAME.removed_from(says.core(heading))) for noun in nouns)
        is_unique = len(set(texts)) == len(texts)
        is_leading = column in in_words[:2]
        follows_id = in_words[1:2] == [column] and says.ID.end(table.headings.get(in_words[0], ""))
        is_noun &= is_leading or is_name
        return (
            is_unique,
            is_name and is_noun,
            is_name,
            is_noun and bool(kind),
            follows_id and is_unique,
        )

    if in_words:
        best = max(in_words, key=merit)
        # Where the first column repeats a name, that is a slip to report, and no reason to pass on.
        return best if any(merit(best)[1:]) else in_words[0]
    return next((c for c in table.columns_headed(words.NAME) if c in columns), None)


def guess_name(own: Columns, other: Columns) -> None:
    if own.name is not None:
        return
    column = name_column(own.table, own.kind, own.meanings)
    first = own.table.first_column
    if column is None and first not in own.meanings:
        # Names may be numbers, but the first column may as well be an amount.
        heading = own.heading(first)
        shared = set(map(words.stem, other.table.headings.values())) - words.INDEX
        is_figure = says.is_amount(heading) or says.COST.occur_in(heading)
        if (
            words.stem(heading) not in shared
            and not is_figure
            and says.reward_rank(heading) is None
        ):
            column = first
    if column is not None:
        own.give(column, Role.NAME)


def guess_id(own: Columns, mentioned: set[str]) -> None:
    """A column by which the other tables refer to the rows, where they do not use the names."""
    if own.first(Role.ID) is not None or own.name is None:
        return
    by_name = len(mentioned & own.table.names_in(own.name))
    for column in id_columns(own.table):
        if column in own.free and len(mentioned & own.table.names_in(column)) > by_name:
            own.give(column, Role.ID)
            return


def id_columns(table: Table) -> list[int]:
    return [column for column, heading in table.headings.items() if says.ID.end(heading)]


def mentioned_in(layout: Layout) -> set[str]:
    """The texts of the tables about pairs, among which are the names that they use."""
    about_pairs = [source for source in layout.sources if source.kind not in (None, *says.NOUNS)]
    rows = [row for source in about_pairs for row in source.grid.rows[:_SAMPLE]]
    heads = [(row, c) for row in rows[:_SAMPLE] for c in list(row.cells)[:3]]
    tops = [(row, c) for source in about_pairs for row in source.grid.rows[:3] for c in row.cells]
    return {folded(row.text(column)) for row, column in heads + tops}


def labels_of(table: Table, name: int | None = None) -> set[str]:
    """Whatever another table might call the rows of this one."""
    name = name_column(table) if name is None else name
    columns = [table.first_column if name is None else name, *id_columns(table)]
    columns += [c for c in (name_column(table, kind) for kind in says.NOUNS) if c is not None]
    return {label_key(text) for column in set(columns) for text in table.texts(column)}


def share_known(texts: Sequence[str], pool: Pool) -> float:
    sample = texts[:_FIRST_ROWS]
    return sum(label_key(text) in pool for text in sample) / max(len(sample), 1)


def label_key(text: str) -> str:
    return folded(words.unmarked(words.unmarked(text, "agent"), "task"))


def _holds_words(table: Table, column: int) -> bool:
    rows = table.body[:_FIRST_ROWS]
    cells = [row.cells[column] for row in rows if not is_blank(row.cells.get(column))]
    in_words = sum(isinstance(cell, str) and not is_number(cell) for cell in cells)
    # A name that stands for several rows is written once, in the first column.
    is_grouping = column == table.first_column and in_words == len(cells) > 1
    return 2 * in_words > len(rows) or is_grouping
