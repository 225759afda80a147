"""A solution as it is listed among a user's runs."""

from dataclasses import dataclass

from ocsg.model.solution import Solution

MOST_RUNS = 40
_MOST_TITLE_LETTERS = 60


def short_title(words: str) -> str:
    fits = len(words) <= _MOST_TITLE_LETTERS
    return words if fits else words[: _MOST_TITLE_LETTERS - 1].rstrip() + "…"


@dataclass(frozen=True)
class SavedRun:
    number: int
    solution: Solution
    challenges: int | None = None  # The number of the run that this one set out to beat.
    reading: str = ""  # Of a solver that has more than one.
    title: str = ""  # Where a plan came from, if no one solver and seed did: "without Army".

    @property
    def label(self) -> str:
        if self.title:
            return f"#{self.number} {self.title}"
        solver, seed = self.solution.solver, self.solution.seed
        name = (solver or "plan") + (f" ({self.reading})" if self.reading else "")
        return f"#{self.number} {name}" + ("" if seed is None else f", seed {seed}")
