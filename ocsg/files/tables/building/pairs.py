"""From all that the tables say about pairs of an agent and a task to the problem's fields."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ocsg.files.tables.building.axis import Names
from ocsg.files.tables.building.pair_cells import CLOSED
from ocsg.files.tables.building.pair_sources import EMPTY, PairValues
from ocsg.files.tables.roles import TableKind
from ocsg.files.text.advice import Remedy
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Flags, Floats
from ocsg.model.phrases import counted, listed

_COSTS = (TableKind.DELIVERY, TableKind.JOINING, TableKind.DISTANCE)


@dataclass(frozen=True)
class PairTables:
    agents: Names
    tasks: Names
    resources: Names
    diagnostics: Diagnostics

    def read(
        self, tables: Sequence[PairValues], could_give: Flags, allowed: Flags
    ) -> tuple[Flags, dict[TableKind, Floats]]:
        """Who may serve what, and each kind of cost that is given, by agent, task and resource.

        `could_give` tells, in that shape, that the one holds what the other needs.
        """
        for kind in TableKind.ALLOWED, TableKind.FORBIDDEN:
            for found in self._of_kind(tables, kind):
                allowed = allowed & self._allowed(found)
        by_kind = {kind: own for kind in _COSTS if (own := self._of_kind(tables, kind))}
        costs = {
            kind: self._by_resource(found, could_give.shape) for kind, found in by_kind.items()
        }
        for kind, values in costs.items():
            allowed = allowed & ~self._crossed_out(kind, values, could_give)
        for kind, values in costs.items():
            gaps = np.asarray((np.isnan(values) & could_give).any(axis=2) & allowed)
            allowed = allowed & ~self._closed_by_gaps(by_kind[kind], gaps)
            values[np.isnan(values) | (values == CLOSED)] = 0
        return allowed, costs

    def _of_kind(self, tables: Sequence[PairValues], kind: TableKind) -> list[PairValues]:
        """One at most for each resource, after any that is for all of them."""
        by_resource: dict[int | None, PairValues] = {}
        for found in sorted((t for t in tables if t.kind == kind), key=lambda t: t.resource):
            resource = self.resources.find(found.resource) if found.resource else None
            if found.resource and resource is None:
                cause = self.resources.unknown(found.resource)
                self.diagnostics.error(f"{found.label}: the resource {cause}")
            elif (first := by_resource.setdefault(resource, found)) is not found:
                self.diagnostics.error(
                    f"{listed([first.label, found.label])} are each the {kind.capitalize()} "
                    "table; keep one.",
                    Remedy("tables", (TableKind.IGNORE,), found.name),
                )
        return list(by_resource.values())

    def _allowed(self, found: PairValues) -> Flags:
        flags, empty = found.values, found.values == EMPTY
        if found.kind == TableKind.FORBIDDEN:
            return np.asarray(flags != 1)
        if left_out := self._first_pairs(np.isnan(flags)):
            self.diagnostics.warn(f"{found.label} leaves out {left_out}, which were allowed.")
        # People tick what is allowed and leave the rest empty, or else fill in only each no.
        only_ticks = (flags == 1).any() and not (flags == 0).any()
        if empty.any() and (flags == 1).any():
            reading = "not allowed, since all others say yes" if only_ticks else "allowed"
            cells = counted(int(empty.sum()), "empty cell")
            self.diagnostics.warn(f"{found.label} has {cells}, read as {reading}.")
        return np.asarray((flags != 0) & ~(empty & only_ticks))

    def _by_resource(self, tables: list[PairValues], shape: tuple[int, ...]) -> Floats:
        costs = np.full(shape, np.nan)
        for found in tables:
            own = found.values[..., None]
            k = self.resources.find(found.resource) if found.resource else None
            np.copyto(costs if k is None else costs[..., k : k + 1], own, where=~np.isnan(own))
        return costs

    def _crossed_out(self, kind: TableKind, costs: Floats, could_give: Flags) -> Flags:
        """The pairs that a dash forbids. The model cannot forbid just one of a pair's resources."""
        dashes = costs == CLOSED
        closed, still_open = (dashes & could_give).any(axis=2), (~dashes & could_give).any(axis=2)
        if partly := self._first_pairs(closed & still_open):
            self.diagnostics.error(
                f"{kind.capitalize()}: {partly} has a dash for some resources only. A dash forbids "
                "the pair, so put it in for every resource, or give a cost."
            )
        return np.asarray(closed | dashes.all(axis=2))

    def _closed_by_gaps(self, tables: list[PairValues], gaps: Flags) -> Flags:
        first = tables[0]
        # A table for one resource says nothing about the delivery of the others.
        are_free = all(table.gaps_are_free or table.resource for table in tables)
        if pairs := self._first_pairs(gaps):
            self.diagnostics.warn(
                f"{first.label}: the {first.kind} is missing for {pairs}, and was read as "
                f"{'0' if are_free else 'not allowed'}. Write 0 if it is free, or a dash if the "
                "pair is not allowed."
            )
        return gaps & (not are_free)

    def _first_pairs(self, chosen: Flags, most: int = 3) -> str:
        """Empty if there are none, or if a fault that is already reported may be the cause."""
        pairs = np.argwhere(chosen)
        if not len(pairs) or self.diagnostics.errors:
            return ""
        first = [f"{self.agents.names[i]} to {self.tasks.names[j]}" for i, j in pairs[:most]]
        return listed([*first, *([f"{len(pairs) - most:,} more"] if len(pairs) > most else [])])
