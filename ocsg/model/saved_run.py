"""A solution as it is listed among a user's runs."""

from dataclasses import dataclass

from ocsg.model.solution import Solution

MOST_RUNS = 40


@dataclass(frozen=True)
class SavedRun:
    number: int
    solution: Solution
    challenges: int | None = None  # The number of the run that this one set out to beat.
    reading: str = ""  # Of a solver that has more than one.

    @property
    def label(self) -> str:
        solver, seed = self.solution.solver, self.solution.seed
        name = (solver or "plan") + (f" ({self.reading})" if self.reading else "")
        return f"#{self.number} {name}" + ("" if seed is None else f", seed {seed}")
