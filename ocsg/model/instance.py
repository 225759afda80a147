"""A problem: who holds what, what each task needs and pays, and what working together costs."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ocsg.model.amounts import rounded, steps_per_unit
from ocsg.model.arrays import Amounts, Flags, Floats
from ocsg.model.checking import checked_parts, is_absent
from ocsg.model.fields import Axes, Field, Kind, declared, fields_of
from ocsg.model.frozen import Remade, read_only
from ocsg.model.money import Money, decimals_at_scale
from ocsg.model.phrases import counted
from ocsg.model.units import checked_currency, checked_units

_AGENTS: Axes = ("agents",)
_TASKS: Axes = ("tasks",)
_HOLDINGS: Axes = ("agents", "resources")
_NEEDS: Axes = ("tasks", "resources")
_PAIRS: Axes = ("agents", "agents")
_SEATS: Axes = ("agents", "tasks")
_CELLS: Axes = ("agents", "tasks", "resources")


def _added(kind: Kind, axes: Axes, place: str, default: float, title: str) -> Any:
    """A rule or a cost that the paper's model lacks."""
    return declared(kind, axes, place, default=default, since=2, title=title)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance(Remade):
    """An immutable, checked problem. `dataclasses.replace` gives a changed, checked copy.

    Lists and pandas objects are accepted for arrays, and one number for any that has a default.
    docs/model.md says what each means.
    """

    capacity: Amounts = declared(Kind.AMOUNT, _HOLDINGS, "Agent '{}', capacity of '{}'")
    demand: Amounts = declared(Kind.AMOUNT, _NEEDS, "Task '{}', demand for '{}'")
    # Only a task that must be served may go without a reward.
    reward: Floats = declared(Kind.MONEY, _TASKS, "Task '{}', reward", default=math.nan)
    unit_cost: Floats = declared(Kind.PRICE, _HOLDINGS, "Agent '{}', unit cost of '{}'", default=1)
    communication: Floats = declared(
        Kind.MONEY, _PAIRS, "Communication from '{}' to '{}'", default=0
    )
    required: Flags = _added(Kind.FLAG, _TASKS, "Task '{}', required", 0, "required tasks")
    max_members: Floats = _added(
        Kind.COUNT, _TASKS, "Task '{}', max members", math.inf, "limits on members"
    )
    max_tasks: Floats = _added(
        Kind.COUNT, _AGENTS, "Agent '{}', max tasks", math.inf, "limits on tasks per agent"
    )
    total: Floats = _added(
        Kind.AMOUNT, _AGENTS, "Agent '{}', total", math.inf, "totals over all resources"
    )
    fixed_cost: Floats = _added(Kind.MONEY, _AGENTS, "Agent '{}', fixed cost", 0, "fixed costs")
    allowed: Flags = _added(Kind.FLAG, _SEATS, "Whether '{}' may serve '{}'", 1, "forbidden pairs")
    delivery_cost: Floats = _added(
        Kind.PRICE, _CELLS, "Delivery cost from '{}' to '{}' of '{}'", 0, "delivery costs"
    )
    joining_cost: Floats = _added(
        Kind.MONEY, _SEATS, "Joining cost of '{}' for '{}'", 0, "joining costs"
    )
    pins: Amounts = _added(Kind.AMOUNT, _CELLS, "Pin of '{}' on '{}', amount of '{}'", 0, "pins")
    agents: tuple[str, ...] = ()
    tasks: tuple[str, ...] = ()
    resources: tuple[str, ...] = ()
    name: str = ""
    description: str = ""
    # Labels for people: no number is converted, and neither the checksum nor equality sees them.
    currency: str = ""
    units: tuple[str, ...] = ()  # One per resource, or none at all. A mapping by name is accepted.
    # What was left out or assumed when it was read from tables. Results show these sentences.
    reading_notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        notes = self.reading_notes
        vars(self)["reading_notes"] = (notes,) if isinstance(notes, str) else tuple(map(str, notes))
        vars(self).update(checked_parts(fields_of(self), vars(self)))
        vars(self)["currency"] = checked_currency(self.currency)
        vars(self)["units"] = checked_units(self.units, self.resources)

    @property
    def shape(self) -> tuple[int, int, int]:
        """The shape of a contribution tensor: agents, tasks, resources."""
        return len(self.agents), len(self.tasks), len(self.resources)

    @property
    def shortage(self) -> Amounts:
        """Per resource, how far total supply falls short of total demand; zeros under (3)."""
        return np.maximum(rounded(self.demand.sum(axis=0) - self.capacity.sum(axis=0)), 0)

    @property
    def size_text(self) -> str:
        return ", ".join(map(counted, self.shape, ("agent", "task", "resource")))

    @cached_property
    def fields_in_use(self) -> tuple[Field, ...]:
        """The fields of version 1, and the later ones that hold more than their default."""
        return tuple(f for f in fields_of(self) if not is_absent(f, getattr(self, f.name)))

    def uses(self, name: str) -> bool:
        return any(field.name == name for field in self.fields_in_use)

    @property
    def has_rules(self) -> bool:
        """Whether it has a rule or a cost that the paper's model lacks. Decimals are neither."""
        return any(field.since > 1 for field in self.fields_in_use)

    @cached_property
    def must_serve(self) -> Flags:
        """Per task: it is required, or pinned."""
        pinned = self.pins.any(axis=(0, 2)) if self.uses("pins") else False
        return read_only(self.required | pinned)

    @property
    def price(self) -> Floats:
        """What one unit costs with its delivery: agents x tasks x resources."""
        return self.unit_cost[:, None] + self.delivery_cost

    @cached_property
    def steps_per_unit(self) -> int:
        """1 if all amounts are whole; 4 if they come in quarters."""
        amounts = (field for field in self.fields_in_use if field.kind is Kind.AMOUNT)
        return steps_per_unit(getattr(self, field.name) for field in amounts)

    @cached_property
    def money(self) -> Money:
        """Writes this problem's money: whole if every plan's accounts are, else to the cent."""
        kinds = Kind.MONEY, Kind.PRICE
        arrays = [getattr(self, field.name) for field in self.fields_in_use if field.kind in kinds]
        # The least that a price can add to a plan's cost is that of one step.
        steps = [np.unique(self.price) / self.steps_per_unit] if self.steps_per_unit > 1 else []
        if not any((array % 1).any() for array in [*arrays, *steps]):
            return Money(self.currency)
        typical = max(self.reward.max(), self.price.max() * self.demand.max())
        return Money(self.currency, decimals_at_scale(typical))

    def unit_of(self, resource: int) -> str:
        """Such as 'litres'; empty if it has none."""
        return self.units[resource] if self.units else ""

    @property
    def nbytes(self) -> int:
        names = (*self.agents, *self.tasks, *self.resources, self.name, self.description)
        arrays = (getattr(self, field.name) for field in self.fields_in_use)
        texts = (*names, self.currency, *self.units, *self.reading_notes)
        return sum(array.nbytes for array in arrays) + sum(map(len, texts))

    @cached_property
    def checksum(self) -> str:
        """Ties a bound to the numbers it was proved for. Saved files hold it, so for a given
        problem it can never change."""
        return self._digest_of_numbers[:16]

    @cached_property
    def fingerprint(self) -> str:
        """The same for problems with the same numbers and names, whatever their title."""
        parts = self.agents, self.tasks, self.resources, self._digest_of_numbers
        return hashlib.sha256(ascii(parts).encode()).hexdigest()

    @cached_property
    def _digest_of_numbers(self) -> str:
        digest = hashlib.sha256()
        for field in self.fields_in_use:
            # Two later fields may have one shape, and either may be absent.
            digest.update(field.name.encode() if field.since > 1 else b"")
            digest.update(getattr(self, field.name).astype("<f8").tobytes())
        return digest.hexdigest()

    def __getstate__(self) -> dict[str, Any]:
        # An absent field takes no memory, but a pickle would spell it out cell by cell.
        absent = {field.name for field in fields_of(self) if not self.uses(field.name)}
        return {name: part for name, part in super().__getstate__().items() if name not in absent}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size_text}>"
