"""Tells which grid is which table: a sheet by its name or content, a CSV file by its content."""

from collections.abc import Sequence
from dataclasses import dataclass

from ocsg.files.tables import words
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.pair_kinds import ALLOWED, DELIVERY, JOINING, PINS, PairGrid, pair_grid
from ocsg.files.tables.table import Table, list_table, matrix_table
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.names import folded
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed

AGENTS, TASKS, COMMUNICATION, ABOUT = "Agents", "Tasks", "Communication", "About"
PLAN_SHEETS = ("Summary", "Plan", "Coalitions", "Left over")
_CONTENTS = {
    AGENTS: "a name column and a column per resource",
    TASKS: "a name column, a column per resource and a column 'reward'",
    COMMUNICATION: "the agents' names down the first column and across the header",
}


@dataclass(frozen=True)
class Tables:
    agents: Table
    tasks: Table
    communication: Table | None
    pairs: list[PairGrid]
    about: Grid | None


def sort_grids(grids: Sequence[Grid], diagnostics: Diagnostics) -> Tables:
    if {grid.title for grid in grids} >= set(PLAN_SHEETS):
        raise InputError(
            "This workbook is an exported plan, which cannot be opened. "
            "Open the problem's workbook, or the solution saved as JSON."
        )
    about = next((g for g in grids if g.is_sheet and folded(g.title) == folded(ABOUT)), None)
    filled = [grid for grid in grids if (grid.rows or grid.excess) and grid is not about]
    # Two tables can only be Agents and Tasks, whatever they are called.
    pairs = list(filter(None, map(_as_pair_grid, filled))) if len(filled) > 2 else []
    filled = [grid for grid in filled if not any(grid is pair.grid for pair in pairs)]
    named = {kind for grid in filled if (kind := _kind_by_title(grid))}
    claims: dict[str, list[Grid]] = {kind: [] for kind in _CONTENTS}
    for grid in filled:
        kind = _kind_by_title(grid) or _kind_by_content(grid)
        if kind and (_kind_by_title(grid) or not grid.is_sheet or kind not in named):
            claims[kind].append(grid)
        elif grid.is_sheet:
            diagnostics.warn(f"{grid.label} was not read: it is none of the problem's tables.")
        else:
            diagnostics.error(
                f"{grid.label} holds no table: no row of headings with rows below it."
            )
    _settle_by_required_column(claims)
    _settle_by_file_name(claims)
    found = {kind: _only_table(kind, rivals, diagnostics) for kind, rivals in claims.items()}
    agents, tasks = found[AGENTS], found[TASKS]
    if diagnostics.errors or agents is None or tasks is None:
        for grid in filled:
            grid.check_size()
        raise InputError(*diagnostics.errors)
    return Tables(agents, tasks, found[COMMUNICATION], pairs, about)


def _as_pair_grid(grid: Grid) -> PairGrid | None:
    if _kind_by_title(grid) or not (found := pair_grid(grid)):
        return None
    grid.check_size()
    return found


def _kind_by_title(grid: Grid) -> str | None:
    title = folded(grid.title).removesuffix("s")
    kinds = [kind for kind in _CONTENTS if title == folded(kind).removesuffix("s")]
    return kinds[0] if kinds and grid.is_sheet else None


def _kind_by_content(grid: Grid) -> str | None:
    table = list_table(grid)
    if table and table.columns_headed(words.REWARD):
        return TASKS
    if matrix_table(grid):
        return COMMUNICATION
    if table and (not grid.is_sheet or not all(map(table.is_text, table.headings))):
        return AGENTS if table.body or not grid.is_sheet else None
    return None


def _settle_by_required_column(claims: dict[str, list[Grid]]) -> None:
    """Tasks that are all required need no reward, and then look like agents."""
    with_required = [
        grid
        for grid in claims[AGENTS]
        if (table := list_table(grid)) and table.columns_headed(words.RULE_STEMS["required"])
    ]
    if not claims[TASKS] and len(with_required) == 1 and not _kind_by_title(with_required[0]):
        claims[AGENTS].remove(with_required[0])
        claims[TASKS] = with_required


def _settle_by_file_name(claims: dict[str, list[Grid]]) -> None:
    """Where content leaves two rivals, as when the reward column is missing, names may help."""
    for rivals in claims.values():
        for kind in _CONTENTS:
            hinted = [grid for grid in rivals if folded(kind)[:4] in folded(grid.title)]
            if len(rivals) > 1 and len(hinted) == 1 and not claims[kind]:
                rivals.remove(hinted[0])
                claims[kind].append(hinted[0])


def _only_table(kind: str, rivals: list[Grid], diagnostics: Diagnostics) -> Table | None:
    if len(rivals) > 1:
        diagnostics.error(
            f"{listed([grid.label for grid in rivals])} each look like the {kind} table. "
            f"Tasks are told by a column 'reward', and Communication by "
            f"{_CONTENTS[COMMUNICATION]}. The tables {listed([ALLOWED, DELIVERY, JOINING, PINS])} "
            "must say what they are, in their name or their first cell."
        )
        return None
    if not rivals:
        if kind != COMMUNICATION:
            diagnostics.error(
                f"The {kind} table is missing: a sheet or a CSV file with {_CONTENTS[kind]}. "
                "Open CSV files together."
            )
        return None
    grid = rivals[0]
    grid.check_size()
    table = matrix_table(grid) if kind == COMMUNICATION else list_table(grid)
    table = table or list_table(grid)
    if table is None:
        diagnostics.error(f"{grid.label} needs {_CONTENTS[kind]}.")
    elif not table.body and kind != COMMUNICATION:
        diagnostics.error(
            f"{grid.label} has no rows below its headings in row {table.header.number}."
        )
    return table
