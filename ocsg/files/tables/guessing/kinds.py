"""Tells which grid is which table: by the user's word, by its name, and else by its content."""

from collections import Counter
from collections.abc import Sequence

from ocsg.files.tables import words
from ocsg.files.tables.grid import MOST_ROWS, Grid
from ocsg.files.tables.guessing import edges, matrices, pair_lists
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.guessing.blocks import blocks_of
from ocsg.files.tables.guessing.names import Pool, labels_of, share_known
from ocsg.files.tables.guessing.sides import choose_sides, upright_list
from ocsg.files.tables.layout import Columns, Layout, Source
from ocsg.files.tables.pair_kinds import has_label_in_corner, labelled_kind, labels_above
from ocsg.files.tables.roles import TableKind
from ocsg.files.tables.sheet_names import ABOUT, PLAN_SHEETS
from ocsg.files.tables.table import Table, list_table, matrix_table
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.names import folded, suggestion
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed

_SIDES = (TableKind.AGENTS, TableKind.TASKS)
_MATRICES = (
    *(TableKind.DELIVERY, TableKind.JOINING, TableKind.DISTANCE),
    *(TableKind.ALLOWED, TableKind.FORBIDDEN, TableKind.COMMUNICATION),
)


def sort_grids(grids: Sequence[Grid], chosen: dict[str, TableKind]) -> Layout:
    """Gives every source a kind, and takes it apart into lists and a matrix."""
    if {grid.title for grid in grids} >= set(PLAN_SHEETS):
        raise InputError(
            "This workbook is an exported plan, which cannot be opened. "
            "Open the problem's workbook, or the solution saved as JSON."
        )
    about = next((g for g in grids if g.is_sheet and folded(g.title) == folded(ABOUT)), None)
    filled = [grid for grid in grids if (grid.rows or grid.excess) and grid is not about]
    # Whether sheets are cut up never depends on choices, which refer to the pieces by name.
    guessed = Layout(_sorted(filled, {}), about)
    if len(filled) == 1 or not guessed.is_complete:
        blocks = [block for grid in filled for block in blocks_of(grid)]
        if len(blocks) > len(filled) and (cut := Layout(_sorted(blocks, {}), about)).is_complete:
            filled, guessed = blocks, cut
    return Layout(_sorted(filled, chosen), about) if chosen else guessed


def _sorted(grids: Sequence[Grid], chosen: dict[str, TableKind]) -> list[Source]:
    """`lists` holds those that may still be the agents or the tasks. Each step takes some out."""
    sources = _named(grids)
    _apply(chosen, sources)
    for source in sources:
        if source.kind is None:
            _by_label(source, len(sources))
    lists = {
        s: table for s in sources if _may_be_a_side(s) and (table := list_table(s.grid.head()))
    }
    _find_matrices(lists)
    _find_whole_problems(sources, lists)
    _find_pair_lists(sources, lists)
    for source in lists:
        others = [table for other, table in lists.items() if other is not source]
        upright_list(source, lists, others)
    choose_sides(sources, lists)
    for source in sources:
        _finish(source, sources)
    return sources


def _named(grids: Sequence[Grid]) -> list[Source]:
    seen: Counter[str] = Counter()
    sources = []
    for grid in grids:
        seen[key := folded(grid.title)] += 1
        sources.append(Source(grid, grid.title + (f" ({seen[key]})" if seen[key] > 1 else "")))
    return sources


def _apply(chosen: dict[str, TableKind], sources: list[Source]) -> None:
    for name, kind in chosen.items():
        found = [s for s in sources if s.name == name] or [s for s in sources if s.is_called(name)]
        if not found:
            names = [source.name for source in sources]
            raise InputError(
                f"There is no table {shown(name)}.{suggestion(name, names)} "
                f"The tables are {listed(names, most=20)}."
            )
        found[0].kind, found[0].chosen = kind, True


def _by_label(source: Source, count: int) -> None:
    """In the words of our own template."""
    grid = source.grid
    title = folded(grid.title).removesuffix("s")
    for kind in (*_SIDES, TableKind.COMMUNICATION):
        if grid.is_sheet and title == kind.removesuffix("s"):
            source.kind, source.is_labelled = kind, True
            return
    # Two tables can only be Agents and Tasks, whatever they are called.
    if count > 2 and (found := labelled_kind(grid)):
        (source.kind, source.resource), source.is_labelled = found, True


def _may_be_a_side(source: Source) -> bool:
    return source.kind in (None, *_SIDES)


def _pools(sources: Sequence[Source], lists: dict[Source, Table]) -> list[Pool]:
    tables = [
        *lists.values(),
        *(own.table for s in sources for own in s.lists if own.kind in _SIDES),
    ]
    return [labels_of(table) for table in tables]


def _find_matrices(lists: dict[Source, Table], known: Sequence[Pool] = ()) -> None:
    pools = {source: labels_of(table) for source, table in lists.items()}
    for source in [source for source in lists if source.kind is None]:
        others = [*known, *(pools[other] for other in lists if other is not source)]
        if lists[source].columns_headed(words.REWARD) or len(source.grid.rows) > MOST_ROWS:
            continue
        if _is_about_agents_only(source.grid, others):
            source.kind = TableKind.COMMUNICATION
        elif table := matrices.cross_table(source.grid, others):
            matrices.guess_cells(source, table)
            source.kind = source.holds
        else:
            continue
        del lists[source]


def _is_about_agents_only(grid: Grid, pools: Sequence[Pool]) -> bool:
    """Where agents and tasks have the same names, such as 1, 2 and 3, the table's name decides."""
    if (table := matrix_table(grid)) is None:
        return False
    label = " ".join(labels_above(grid))
    across = [heading for c, heading in table.headings.items() if c != table.side_column]
    down = table.texts(table.first_column)
    is_one_list = any(min(share_known(n, p) for n in (across, down)) >= 0.5 for p in pools)
    cross = matrices.cross_table(grid, pools)
    if cross and (not is_one_list or cross.header.number < table.header.number):
        return False  # Its costs happen to repeat, or to equal names that are numbers.
    is_either = sum(share_known(across, pool) >= 0.5 for pool in pools) > 1
    is_cost = says.COST.occur_in(label) or says.DISTANCE.occur_in(label)
    return not (is_either and is_cost and not says.TALK.occur_in(label))


def _find_whole_problems(sources: list[Source], lists: dict[Source, Table]) -> None:
    """A transport table or a portfolio, which is both lists at once."""
    candidates = [s for s in sources if s.kind in (TableKind.TRANSPORT, TableKind.PORTFOLIO)]
    if not candidates and not any(source.kind in _SIDES for source in sources):
        # A transport table whose sources and destinations are both 1, 2, 3 repeats its names too.
        alone = [s for s in sources if len(sources) == 1 and not s.chosen]
        candidates = [s for s in alone or lists if len(s.grid.rows) <= MOST_ROWS]
    for source in candidates:
        if _split(source, is_alone=len(lists) <= 1):
            lists.pop(source, None)
            _find_matrices(lists, _pools(sources, {}))
            return


def _split(source: Source, is_alone: bool) -> bool:
    wanted = source.kind if source.chosen else None
    grids = source.grid, source.grid.turned()
    tables = [table for table in map(list_table, grids) if table]
    if wanted != TableKind.PORTFOLIO:
        ways = *grids, edges.with_names_first(source.grid)
        found = any(edges.split_transport(source, grid) for grid in ways)
        if not found and tables and (wanted or (is_alone and _is_bare_cost_table(tables[0]))):
            edges.take_apart(source, tables[0])
        if source.matrix and (table := list_table(source.matrix)):
            source.kind = TableKind.TRANSPORT
            matrices.guess_cells(source, table)
            return True
        source.lists, source.matrix = [], None
    if wanted != TableKind.TRANSPORT:
        # A row named Funds may be a resource of a table on its side, so rewards decide first.
        tries = [(table, False) for table in tables]
        tries += [(table, True) for table in (tables if wanted else tables[:is_alone])]
        for table, may_lack_rewards in tries:
            if edges.split_portfolio(source, table, may_lack_rewards):
                source.kind = TableKind.PORTFOLIO
                return True
    return False


def _is_bare_cost_table(table: Table) -> bool:
    """As in the textbook assignment problem, which gives each agent one task."""
    headings = [heading for c, heading in table.headings.items() if c != table.first_column]
    are_names = not any(says.COST.occur_in(h) or says.is_amount(h) for h in headings)
    return are_names and says.COST.occur_in(" ".join(labels_above(table.grid)))


def _find_pair_lists(sources: list[Source], lists: dict[Source, Table]) -> None:
    """Agents that each name their one task look like pairs too, so the surest lists go first."""

    def surest(source: Source) -> tuple[bool, int]:
        table = lists[source]
        names = table.texts(table.first_column)
        return len(set(names)) == len(names), len(table.headings)

    for source in sorted((s for s in lists if s.kind is None), key=surest):
        others = {other: table for other, table in lists.items() if other is not source}
        pools = _pools(sources, others)
        if len(pools) > 1 and (table := pair_lists.pair_table(source.grid, pools)):
            source.kind, source.lists = TableKind.PAIRS, [Columns(table, TableKind.PAIRS)]
            del lists[source]


def _is_matrix(source: Source, pools: Sequence[Pool]) -> bool:
    """A matrix can look like a list of pairs, since an agent may be called 'yes' or '1'."""
    if source.kind == TableKind.PAIRS or not source.grid.rows:
        return False
    header = source.grid.rows[0]
    across = [header.text(column) for column in sorted(header.cells)[1:]]
    are_names = any(share_known(across, pool) == 1 for pool in pools)
    is_ours = has_label_in_corner(source.grid) or (header.text(0) == "Name" and source.is_labelled)
    return bool(source.holds) or are_names or is_ours


def _finish(source: Source, sources: list[Source]) -> None:
    """A table that is known by its name or by choice may still be a list or a matrix."""
    if source.lists or source.kind not in (TableKind.PAIRS, *_MATRICES):
        return
    sides = [labels_of(own.table) for s in sources for own in s.lists if own.kind in _SIDES]
    table = None if _is_matrix(source, sides) else pair_lists.pair_table(source.grid, sides)
    if (
        table is None
        and source.kind == TableKind.PAIRS
        and (head := list_table(source.grid.head()))
    ):
        table = pair_lists.whole_list(source.grid, head)
    if table:
        source.lists = [Columns(table, TableKind.PAIRS)]
    elif source.kind != TableKind.PAIRS:
        source.matrix, source.holds = source.grid, source.kind
