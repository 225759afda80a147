"""The parts of a problem's JSON that concern an agent and a task: three matrices, and the pins."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ocsg.files.assembly import Pin
from ocsg.files.json.lenient import JsonReader
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.flags import flag_in
from ocsg.files.text.names import Lookup
from ocsg.files.text.numerals import is_blank, plain_number
from ocsg.model.arrays import Flags, Floats
from ocsg.model.fields import Field, Kind
from ocsg.model.phrases import counted

_PIN_KEYS = ("agent", "task", "at_least")


class PairReader(JsonReader):
    def __init__(
        self, diagnostics: Diagnostics, agents: Lookup, tasks: Lookup, resources: Lookup
    ) -> None:
        super().__init__(diagnostics)
        self._agents, self._tasks, self._resources = agents, tasks, resources
        self._shape = len(agents.names), len(tasks.names), len(resources.names)

    def allowed(self, field: Field, given: Any) -> Flags:
        allowed = np.ones(self._shape[:2], dtype=bool)
        for i, j, cell in self._cells(field, given):
            if (flag := flag_in(cell)) is None:
                place = self._place(field, i, j)
                self.diagnostics.error(f"{place}: {shown(cell)} is neither true (1) nor false (0).")
            allowed[i, j] = flag
        return allowed

    def costs(self, field: Field, given: Any, allowed: Flags) -> Floats:
        costs = np.zeros(self._shape[: len(field.axes)])
        for i, j, cell in self._cells(field, given):
            if (cost := plain_number(cell)) is not None:
                costs[i, j] = cost
            elif isinstance(cell, list | dict) and field.kind is Kind.PRICE:
                place = f"{self._place(field, i, j)} of"
                costs[i, j] = self.per_resource(cell, self._resources, place, default=0)
            elif not is_blank(cell):
                costs[i, j] = self.numbers.read(cell, self._place(field, i, j)) or 0
            elif allowed[i, j]:
                self.diagnostics.warn(
                    f"{self._place(field, i, j)} is empty and was read as 0. "
                    "To forbid the pair, use 'allowed'.",
                    f"empty {field.name}",
                )
        return costs

    def pins(self, given: Any) -> list[Pin]:
        items = enumerate(given if isinstance(given, list) else [given], 1)
        return [pin for number, item in items if (pin := self._pin(item, f"Pin {number}"))]

    def _pin(self, item: Any, place: str) -> Pin | None:
        pin = self.fields(item, _PIN_KEYS, place) if isinstance(item, dict) else {}
        if len(pin) < len(_PIN_KEYS):
            self.diagnostics.error(f"{place} must be an object with agent, task and at_least.")
            return None
        i = self.find(self.text(pin["agent"], f"{place}'s agent"), self._agents, place, "agent")
        j = self.find(self.text(pin["task"], f"{place}'s task"), self._tasks, place, "task")
        least = self.per_resource(
            pin["at_least"], self._resources, f"{place}, amount of", default=0, amount=True
        )
        return None if i is None or j is None else (i, j, np.array(least))

    def _cells(self, field: Field, given: Any) -> Iterator[tuple[int, int, Any]]:
        """From a row per agent, or from one value for all pairs."""
        if is_blank(given) or given == []:
            return
        if not isinstance(given, list | dict):
            given = [[self._for_all(field, given)] * self._shape[1]] * self._shape[0]
        for i, row in self._along(given, self._agents, f"'{field.name}'", "agent", "row"):
            place = f"'{field.name}', row of {shown(self._agents.names[i])}"
            for j, cell in self._along(row, self._tasks, place, "task", "value"):
                yield i, j, cell

    def _for_all(self, field: Field, given: Any) -> float:
        """A bad value is reported once here, not once for each pair."""
        if field.kind is Kind.FLAG:
            value: float | None = flag_in(given)
        else:
            value = self.numbers.read(given, f"'{field.name}'") or 0
        if value is None or not 0 <= value < math.inf:
            self.diagnostics.error(f"'{field.name}' cannot be {shown(given)}.")
            return field.default or 0
        return value

    def _along(
        self, given: Any, names: Lookup, place: str, kind: str, noun: str
    ) -> list[tuple[int, Any]]:
        """From a full list, or from an object keyed by name, which may leave names out."""
        count = len(names.names)
        if isinstance(given, dict):
            return list(self.by_name(given, names, place, kind).items())
        if not isinstance(given, list):
            if count == 1:
                return [(0, given)]
            cause = f" must be a list with a {noun} per {kind}, not {shown(given)}"
        elif len(given) != count:
            cause = f": {counted(len(given), noun)} for {counted(count, kind)}; give one for each"
        else:
            return list(enumerate(given))
        self.diagnostics.error(f"{place}{cause}.")
        return []

    def _place(self, field: Field, i: int, j: int) -> str:
        pair = field.place.removesuffix(" of '{}'")
        return pair.format(self._agents.names[i], self._tasks.names[j])
