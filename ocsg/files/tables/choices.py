"""What the user has settled about how tables are read, in place of our guesses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real

from ocsg.files.tables.roles import Meaning, Role, TableKind, meaning_in
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.names import folded, suggestion
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_MONEY


@dataclass(frozen=True)
class Choices:
    # By the name of a sheet or file, its kind.
    tables: Mapping[str, str] = field(default_factory=dict)
    # By 'Rate', 'people:Rate' or 'people:column C', its role.
    columns: Mapping[str, str] = field(default_factory=dict)
    unit_cost: float | None = None  # Where the tables give none.
    price_per_distance: float | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        faults = [
            f"{name} must map names to texts, such as {example}."
            for name, example in (("tables", {"Sheet1": "agents"}), ("columns", {"NPV": "reward"}))
            if not isinstance(getattr(self, name), Mapping)
        ]
        faults = faults or [*self._unknown_kinds(), *self._unknown_roles()]
        for name in "unit_cost", "price_per_distance":
            price = getattr(self, name)
            is_price = isinstance(price, Real) and 0 <= float(price) <= MAX_MONEY
            if price is not None and not is_price:
                faults.append(
                    f"The {name.replace('_', ' ')} must be 0 or more, not {shown(price)}."
                )
        if faults:
            raise InputError(*faults)

    @property
    def concern_tables(self) -> bool:
        return self != Choices(encoding=self.encoding)

    def kinds(self) -> dict[str, TableKind]:
        return {str(name): _KINDS[folded(str(kind))] for name, kind in self.tables.items()}

    def meanings(self) -> dict[str, Meaning]:
        given = {str(key): meaning_in(str(role)) for key, role in self.columns.items()}
        return {key: meaning for key, meaning in given.items() if meaning}

    def _unknown_kinds(self) -> list[str]:
        return [
            _unknown(kind, "a kind of table", TableKind)
            for kind in map(str, self.tables.values())
            if folded(kind) not in _KINDS
        ]

    def _unknown_roles(self) -> list[str]:
        roles = map(str, self.columns.values())
        return [_unknown(role, "a role", Role) for role in roles if not meaning_in(role)]


_KINDS = {folded(kind): kind for kind in TableKind}


def _unknown(text: str, what: str, known: Iterable[str]) -> str:
    return f"{shown(text)} is not {what}.{suggestion(text, known)} Choose from: {', '.join(known)}."
