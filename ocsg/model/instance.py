"""A problem: who holds what, what each task needs and pays, and what working together costs."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ocsg.model.arrays import Floats, Ints
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AMOUNT, MAX_MONEY, check_name_lengths, check_size
from ocsg.model.phrases import counted

_ARRAYS = ("capacity", "demand", "reward", "unit_cost", "communication")
_MOST_FAULTS_PER_ARRAY = 1_000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """An immutable, checked problem. `dataclasses.replace` gives a changed, checked copy.

    Lists are accepted for arrays, and one number for `unit_cost` or `communication`.
    """

    capacity: Ints  # agents x resources
    demand: Ints  # tasks x resources
    reward: Floats  # tasks
    unit_cost: Floats = field(default_factory=lambda: np.array(1.0))  # agents x resources
    communication: Floats = field(default_factory=lambda: np.array(0.0))  # agents x agents
    agents: tuple[str, ...] = ()
    tasks: tuple[str, ...] = ()
    resources: tuple[str, ...] = ()
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        arrays = _shaped({key: _floats(key, getattr(self, key)) for key in _ARRAYS})
        agents, resources = arrays["capacity"].shape
        for key, count in (
            ("agents", agents),
            ("tasks", len(arrays["demand"])),
            ("resources", resources),
        ):
            object.__setattr__(self, key, _names(key, getattr(self, key), count))
        check_name_lengths(self.agents + self.tasks + self.resources)
        if problems := [*self._name_problems(), *self._number_problems(arrays)]:
            raise InputError(*problems)
        # An agent is never paired with itself, so the diagonal means nothing.
        np.fill_diagonal(arrays["communication"], 0)
        for key, array in arrays.items():
            final = array.astype(np.int64) if key in ("capacity", "demand") else array + 0.0
            final.flags.writeable = False
            object.__setattr__(self, key, final)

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

    @property
    def nbytes(self) -> int:
        names = (*self.agents, *self.tasks, *self.resources, self.name, self.description)
        return sum(getattr(self, key).nbytes for key in _ARRAYS) + sum(map(len, names))

    @cached_property
    def fingerprint(self) -> str:
        """The same for problems with the same numbers and names, whatever their title."""
        digest = hashlib.sha256(ascii((self.agents, self.tasks, self.resources)).encode())
        for key in _ARRAYS:
            digest.update(getattr(self, key).tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size_text}>"

    def _name_problems(self) -> Iterator[str]:
        for kind, names in (
            ("agent", self.agents),
            ("task", self.tasks),
            ("resource", self.resources),
        ):
            for name, count in Counter(names).items():
                if not name.strip():
                    yield f"{kind.capitalize()} {names.index(name) + 1} has an empty name."
                elif count > 1:
                    yield f"{count} {kind}s are named '{name}'; names must be unique."

    def _number_problems(self, arrays: dict[str, Floats]) -> Iterator[str]:
        agents, tasks, resources = self.agents, self.tasks, self.resources
        places: dict[str, Callable[..., str]] = {
            "capacity": lambda i, k: f"Agent '{agents[i]}', capacity of '{resources[k]}'",
            "demand": lambda j, k: f"Task '{tasks[j]}', demand for '{resources[k]}'",
            "reward": lambda j: f"Task '{tasks[j]}', reward",
            "unit_cost": lambda i, k: f"Agent '{agents[i]}', unit cost of '{resources[k]}'",
            "communication": lambda i, h: f"Communication from '{agents[i]}' to '{agents[h]}'",
        }
        for key, array in arrays.items():
            yield from _faults(array, places[key], whole=key in ("capacity", "demand"))
        links = arrays["communication"]
        uneven = np.triu((links != links.T) & (links >= 0) & (links.T >= 0))
        for i, h in np.argwhere(uneven)[:_MOST_FAULTS_PER_ARRAY]:
            yield (
                f"Communication between '{agents[i]}' and '{agents[h]}' is {links[i, h]:.15g} "
                f"one way and {links[h, i]:.15g} the other; a pair has one cost."
            )


def _floats(key: str, given: Any) -> Floats:
    try:
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{key} must be numbers, in rows of equal length.") from None


def _shaped(arrays: dict[str, Floats]) -> dict[str, Floats]:
    for key, kind in ("capacity", "agent"), ("demand", "task"):
        if arrays[key].ndim != 2:
            raise InputError(f"{key} needs a row per {kind} and a column per resource.")
    (agents, resources), tasks = arrays["capacity"].shape, len(arrays["demand"])
    check_size(agents, tasks, resources)
    shapes = (agents, resources), (tasks, resources), (tasks,), (agents, resources), (agents,) * 2
    for key, shape in zip(_ARRAYS, shapes, strict=True):
        if key in ("unit_cost", "communication") and arrays[key].ndim == 0:
            arrays[key] = np.full(shape, arrays[key])
        if arrays[key].shape != shape:
            raise InputError(f"{key} has shape {arrays[key].shape}; it must be {shape}.")
    return arrays


def _names(key: str, given: Sequence[str], count: int) -> tuple[str, ...]:
    if len(given) == 0:
        return tuple(f"{key[0].upper()}{place}" for place in range(1, count + 1))
    if len(given) != count:
        raise InputError(f"There are {len(given)} names for {count} {key}.")
    return tuple(map(str, given))


def _faults(array: Floats, place: Callable[..., str], *, whole: bool) -> Iterator[str]:
    limit = MAX_AMOUNT if whole else MAX_MONEY
    bad = ~((array >= 0) & (array <= limit)) | (whole & (array != np.floor(array)))
    for index in np.argwhere(bad)[:_MOST_FAULTS_PER_ARRAY]:
        value = array[tuple(index)]
        if np.isnan(value):
            cause = "a number is missing"
        elif value < 0:
            cause = f"{value:.15g} is negative"
        elif value > limit:
            cause = f"{value:.15g} is past the limit of {limit:,}"
        else:
            cause = f"{value:.15g} is not a whole number"
        yield f"{place(*index)}: {cause}."
