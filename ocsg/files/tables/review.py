"""How some tables were read, and what came of it: all that a user needs to correct the reading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ocsg.files.tables.building import instance_from
from ocsg.files.tables.choices import Choices
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.guessing import lay_out
from ocsg.files.tables.layout import Layout
from ocsg.files.text.advice import Advice, no_advice
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class Tables:
    """The cells of some files, before it is known what they mean."""

    grids: Sequence[Grid]
    doubts: tuple[str, ...] = ()  # About the cells, such as a line that may be cut off.
    spelling_doubts: tuple[str, ...] = ()  # About the encoding, which changes no result.


@dataclass(frozen=True)
class Review:
    layout: Layout | None = None
    instance: Instance | None = None
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()

    @property
    def is_template(self) -> bool:
        """Whether our own template's words say it all, so that nothing was guessed."""
        if not (self.layout and self.instance) or self.warnings or self.assumptions:
            return False
        return self.layout.is_in_our_words

    @property
    def has_tables(self) -> bool:
        """Without any, no correction can help."""
        return self.layout is not None and any(source.kind for source in self.layout.sources)

    def faulty_cells(self, grid: Grid) -> set[str]:
        """Such as 'B3', for each cell that an error names."""
        place = re.compile(rf"{re.escape(grid.label)}, cell ([A-Z]+\d+)")
        return {found[1] for error in self.errors if (found := place.match(error))}


def review_tables(tables: Tables, choices: Choices, advice: Advice = no_advice) -> Review:
    """Faults are part of the answer, since the layout shows where they come from."""
    diagnostics = Diagnostics(advice)
    for doubt in tables.doubts:
        diagnostics.warn(doubt)
    layout = instance = None
    problems: Sequence[str] = ()
    try:
        layout = lay_out(tables.grids, choices)
        instance = instance_from(layout, choices, diagnostics)
    except InputError as error:
        problems = error.problems
    warnings = tables.spelling_doubts + diagnostics.warnings
    errors = tuple(problem for problem in problems if problem not in warnings)
    return Review(layout, instance, errors, warnings, tuple(diagnostics.assumptions))
