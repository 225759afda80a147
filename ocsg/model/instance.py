"""A problem: who holds what, what each task needs and pays, and what working together costs."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.checking import checked_parts
from ocsg.model.fields import Field, Kind, declared, fields_of
from ocsg.model.frozen import Remade
from ocsg.model.phrases import counted


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance(Remade):
    """An immutable, checked problem. `dataclasses.replace` gives a changed, checked copy.

    Lists and pandas objects are accepted for arrays, and one number for any that has a default.
    """

    capacity: Ints = declared(
        Field(("agents", "resources"), Kind.AMOUNT, "Agent '{}', capacity of '{}'")
    )
    demand: Ints = declared(
        Field(("tasks", "resources"), Kind.AMOUNT, "Task '{}', demand for '{}'")
    )
    reward: Floats = declared(Field(("tasks",), Kind.MONEY, "Task '{}', reward"))
    unit_cost: Floats = declared(
        Field(("agents", "resources"), Kind.MONEY, "Agent '{}', unit cost of '{}'", default=1)
    )
    communication: Floats = declared(
        Field(("agents", "agents"), Kind.MONEY, "Communication from '{}' to '{}'", default=0)
    )
    agents: tuple[str, ...] = ()
    tasks: tuple[str, ...] = ()
    resources: tuple[str, ...] = ()
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        vars(self).update(checked_parts(fields_of(self), vars(self)))

    @property
    def shape(self) -> tuple[int, int, int]:
        """The shape of a contribution tensor: agents, tasks, resources."""
        return len(self.agents), len(self.tasks), len(self.resources)

    @property
    def shortage(self) -> Ints:
        """Per resource, how far total supply falls short of total demand; zeros under (3)."""
        return np.maximum(self.demand.sum(axis=0) - self.capacity.sum(axis=0), 0)

    @property
    def size_text(self) -> str:
        return ", ".join(map(counted, self.shape, ("agent", "task", "resource")))

    @cached_property
    def fields_in_use(self) -> tuple[Field, ...]:
        """The fields of version 1, and the later ones that hold more than their default."""
        return tuple(
            field
            for field in fields_of(self)
            if field.since == 1 or (getattr(self, field.name) != field.default).any()
        )

    @property
    def nbytes(self) -> int:
        names = (*self.agents, *self.tasks, *self.resources, self.name, self.description)
        arrays = (getattr(self, field.name) for field in self.fields_in_use)
        return sum(array.nbytes for array in arrays) + sum(map(len, names))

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

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size_text}>"
