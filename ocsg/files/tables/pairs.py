"""From the tables about pairs of an agent and a task to the problem's fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ocsg.files.problem_fields import FIELDS
from ocsg.files.tables.axis import Names
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.pair_kinds import ALLOWED, DELIVERY, JOINING, PairGrid
from ocsg.files.tables.pair_matrix import pair_matrix
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.flags import is_dash
from ocsg.files.text.numerals import plain_number
from ocsg.model.arrays import Flags, Floats
from ocsg.model.phrases import counted, listed

_DASH = -np.inf  # Among costs, where NaN marks a gap.


@dataclass(frozen=True)
class PairTables:
    agents: Names
    tasks: Names
    resources: Names
    diagnostics: Diagnostics

    def read(self, grids: Sequence[PairGrid], could_give: Flags) -> dict[str, Any]:
        """`could_give` tells, per agent, task and resource, that one holds what the other needs."""
        allowed = np.ones(could_give.shape[:2], dtype=bool)
        for found in self._of_kind(grids, ALLOWED):
            allowed = self._allowed(found.grid)
        costs = {
            kind: self._costs_by_resource(tables, could_give.shape)
            for kind in (DELIVERY, JOINING)
            if (tables := self._of_kind(grids, kind))
        }
        for kind, values in costs.items():
            allowed &= ~self._crossed_out(kind, values, could_give)
        for kind, values in costs.items():
            self._warn_of_gaps(kind, np.isnan(values) & could_give & allowed[..., None])
            values[np.isnan(values) | (values == _DASH)] = 0
        return {
            "allowed": allowed,
            "delivery_cost": costs.get(DELIVERY, 0),
            "joining_cost": costs[JOINING][..., 0] if JOINING in costs else 0,
        }

    def _of_kind(self, grids: Sequence[PairGrid], kind: str) -> list[PairGrid]:
        """One at most for each resource, after any that is for all of them."""
        by_resource: dict[int | None, PairGrid] = {}
        for found in sorted((g for g in grids if g.kind == kind), key=lambda g: g.resource):
            resource = self.resources.find(found.resource) if found.resource else None
            if found.resource and resource is None:
                cause = self.resources.unknown(found.resource)
                self.diagnostics.error(f"{found.grid.label}: the resource {cause}")
            elif (first := by_resource.setdefault(resource, found)) is not found:
                both = listed([first.grid.label, found.grid.label])
                self.diagnostics.error(f"{both} are each the {kind} table; keep one.")
        return list(by_resource.values())

    def _allowed(self, grid: Grid) -> Flags:
        matrix = pair_matrix(grid, self.agents, self.tasks, self.diagnostics)
        flags = np.full((len(self.agents.names), len(self.tasks.names)), np.nan)
        empty = np.zeros(flags.shape, dtype=bool)
        for i, j, row, column in matrix.cells():
            if column in row.cells:
                flags[i, j] = matrix.reader.value(FIELDS["allowed"], row, column, self._pair(i, j))
            else:
                empty[i, j] = True
        ticks = {row.text(c).lower() for i, j, row, c in matrix.cells() if flags[i, j] == 1}
        if "x" in ticks and len(ticks) > 1 and not self.diagnostics.errors:
            self.diagnostics.error(
                f"{grid.label} has other ways to say yes, so an x could mean either. "
                "Write yes or no instead."
            )
        if left_out := self._first_pairs(np.isnan(flags) & ~empty):
            self.diagnostics.warn(f"{grid.label} leaves out {left_out}, which were allowed.")
        # People tick what is allowed and leave the rest empty, or else fill in only each no.
        only_ticks = (flags == 1).any() and not (flags == 0).any()
        flags[empty] = not only_ticks
        if empty.any() and (flags[~empty] == 1).any():
            reading = "not allowed, since all others say yes" if only_ticks else "allowed"
            cells = counted(int(empty.sum()), "empty cell")
            self.diagnostics.warn(f"{grid.label} has {cells}, read as {reading}.")
        return np.asarray(flags != 0)

    def _costs_by_resource(self, tables: list[PairGrid], shape: tuple[int, ...]) -> Floats:
        costs = np.full(shape, np.nan)
        for found in tables:
            own = self._costs(found.grid)[..., None]
            k = self.resources.find(found.resource) if found.resource else None
            np.copyto(costs if k is None else costs[..., k : k + 1], own, where=~np.isnan(own))
        return costs

    def _costs(self, grid: Grid) -> Floats:
        matrix = pair_matrix(grid, self.agents, self.tasks, self.diagnostics)
        costs = np.full((len(self.agents.names), len(self.tasks.names)), np.nan)
        for i, j, row, column in matrix.cells():
            cell = row.cells.get(column)
            if (cost := plain_number(cell)) is None:
                cost = matrix.reader.read(row, column, self._pair(i, j), np.nan)
            costs[i, j] = _DASH if is_dash(cell) else cost
        return costs

    def _crossed_out(self, kind: str, costs: Floats, could_give: Flags) -> Flags:
        """The pairs that a dash forbids. The model cannot forbid just one of a pair's resources."""
        dashes = costs == _DASH
        closed, still_open = (dashes & could_give).any(axis=2), (~dashes & could_give).any(axis=2)
        if partly := self._first_pairs(closed & still_open):
            self.diagnostics.error(
                f"{kind}: {partly} has a dash for some resources only. A dash forbids the pair, "
                "so put it in for every resource, or give a cost."
            )
        return np.asarray(closed | dashes.all(axis=2))

    def _warn_of_gaps(self, kind: str, gaps: Flags) -> None:
        if pairs := self._first_pairs(np.asarray(gaps.any(axis=2))):
            self.diagnostics.warn(
                f"{kind} is missing for {pairs}, and was read as 0. Write 0 if it is free, or a "
                "dash if the pair is not allowed."
            )

    def _pair(self, i: int, j: int) -> str:
        return f"{self.agents.names[i]} to {self.tasks.names[j]}"

    def _first_pairs(self, chosen: Flags, most: int = 3) -> str:
        """Empty if there are none, or if a fault that is already reported may be the cause."""
        pairs = np.argwhere(chosen)
        if not len(pairs) or self.diagnostics.errors:
            return ""
        more = [f"{len(pairs) - most:,} more"] if len(pairs) > most else []
        return listed([*(self._pair(i, j) for i, j in pairs[:most]), *more])
