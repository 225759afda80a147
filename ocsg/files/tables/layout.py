"""How each table is to be read: the outcome of guesses and choices, before any number is read."""

from dataclasses import dataclass, field
from pathlib import PurePath

from ocsg.files.tables import words
from ocsg.files.tables.grid import Grid, Row
from ocsg.files.tables.roles import Meaning, Role, TableKind
from ocsg.files.tables.table import Table
from ocsg.files.text.names import folded

# Two doubts that later steps look for.
IGNORED = "was ignored."
WITHOUT_PARTNER = "was ignored: it has no known role, and a resource needs a column in both lists."
_AMOUNTS = (Role.RESOURCE, Role.AMOUNT)
_MONEY = (Role.UNIT_COST, Role.REWARD, Role.UNIT_REWARD)


@dataclass(eq=False)
class Columns:
    """A list of agents, of tasks or of pairs, and the meaning of each column that has got one."""

    table: Table
    kind: TableKind
    meanings: dict[int, Meaning] = field(default_factory=dict)

    def give(
        self, column: int, role: Role, doubt: str = "", *others: Role, resource: str = ""
    ) -> None:
        """A choice of the user's is never doubted."""
        chosen = column in self.meanings and self.meanings[column].chosen
        doubt = "" if chosen else doubt
        self.meanings[column] = Meaning(
            role, resource, doubt, others if doubt else (), chosen, is_matched=True
        )

    def give_as_written(self, column: int, role: Role, resource: str) -> None:
        self.meanings[column] = Meaning(role, resource, is_as_written=True, is_matched=True)

    def lacks(self, role: Role) -> bool:
        return not self.having(role)

    def open_to(self, role: Role) -> dict[int, str]:
        """The free columns, and those given this role by the user that await their partner. Each
        comes with its heading, or with the resource that the user has named."""
        waiting = {
            column: meaning.resource or self.heading(column) or self.table.grid.column_name(column)
            for column, meaning in self.meanings.items()
            if meaning.role == role and not meaning.is_matched
        }
        return waiting | self.free

    def having(self, *roles: Role) -> list[int]:
        return sorted(c for c, meaning in self.meanings.items() if meaning.role in roles)

    def first(self, *roles: Role) -> int | None:
        return next(iter(self.having(*roles)), None)

    def heading(self, column: int) -> str:
        return self.table.headings.get(column, "")

    @property
    def noun(self) -> str:
        return self.kind.removesuffix("s")

    @property
    def free(self) -> dict[int, str]:
        """The headings of the columns that have no meaning yet."""
        return {c: heading for c, heading in self.table.headings.items() if c not in self.meanings}

    @property
    def name(self) -> int | None:
        return self.first(Role.NAME, Role.NAME_AND_SKILL)

    @property
    def amounts(self) -> list[int]:
        return self.having(*_AMOUNTS)

    @property
    def strays(self) -> list[int]:
        """The columns that look like amounts, and have found no partner in the other list."""
        return [c for c in self.having(Role.IGNORE) if self.meanings[c].doubt == WITHOUT_PARTNER]

    @property
    def numeric(self) -> list[int]:
        return self.having(*_AMOUNTS, *_MONEY)

    @property
    def resources(self) -> list[str]:
        names = (self.meanings[column].resource for column in self.having(Role.RESOURCE))
        return list(dict.fromkeys(filter(None, names)))


@dataclass(eq=False)
class Source:
    """A sheet, a file, or one of several tables on a sheet."""

    grid: Grid
    name: str  # By which the user refers to it.
    kind: TableKind | None = None
    chosen: bool = False
    doubt: str = ""  # Ends a sentence that starts with the grid's label.
    others: tuple[TableKind, ...] = ()  # What else it may be.
    lists: list[Columns] = field(default_factory=list)  # A transport table holds two.
    # The part with a cell per pair, and what such a cell holds.
    matrix: Grid | None = None
    holds: TableKind | None = None
    resource: str = ""  # Of a delivery cost that holds for one resource only.
    is_labelled: bool = False  # It says what it is in the words of our template.

    def is_called(self, name: str) -> bool:
        """A file may be named without its suffix."""
        stem = self.name if self.grid.is_sheet else PurePath(self.name).stem
        return folded(name) in (folded(self.name), folded(stem))

    def key_of(self, own: Columns, column: int) -> str:
        """What a choice calls a column, whatever its heading."""
        return f"{self.name}:{own.table.grid.column_name(column)}"

    @property
    def shown_lists(self) -> list[Columns]:
        """Those whose columns can be given roles. A portfolio's budgets follow its tasks."""
        if self.kind == TableKind.IGNORE:
            return []
        return self.lists[1:] if self.kind == TableKind.PORTFOLIO else self.lists


@dataclass(frozen=True)
class Setting:
    """One number, with the label that stands beside it."""

    label: str
    grid: Grid
    row: Row
    column: int


@dataclass(frozen=True)
class Layout:
    sources: list[Source]
    about: Grid | None
    distance_price: Setting | None = None

    @property
    def is_complete(self) -> bool:
        return len(self.lists(TableKind.AGENTS)) == len(self.lists(TableKind.TASKS)) == 1

    @property
    def is_in_our_words(self) -> bool:
        is_labelled = all(source.is_labelled for source in self.sources)
        return (is_labelled or self.about is not None) and all(
            _is_our_heading(own.heading(column), meaning)
            for own in (self.agents, self.tasks)
            for column, meaning in own.meanings.items()
        )

    def of_kind(self, *kinds: TableKind | None) -> list[Source]:
        return [source for source in self.sources if source.kind in kinds]

    def lists(self, kind: TableKind) -> list[Columns]:
        read = [source for source in self.sources if source.kind != TableKind.IGNORE]
        return [own for source in read for own in source.lists if own.kind == kind]

    @property
    def agents(self) -> Columns:
        return self.lists(TableKind.AGENTS)[0]

    @property
    def tasks(self) -> Columns:
        return self.lists(TableKind.TASKS)[0]


def _is_our_heading(heading: str, meaning: Meaning) -> bool:
    spellings = (meaning.role, meaning.resource, f"{meaning.resource} cost")
    return words.stem(heading) in map(words.stem, spellings)
