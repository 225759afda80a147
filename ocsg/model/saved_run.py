"""A solution as it is listed among a user's runs."""

from dataclasses import dataclass

from ocsg.model.solution import Solution

MOST_RUNS = 40


@dataclass(frozen=True)
class SavedRun:
    number: int
    solution: Solution
    challenges: int | None = None  # The number of the run that this one set out to beat.

    @property
    def label(self) -> str:
        solver, seed = self.solution.solver, self.solution.seed
        return f"#{self.number} {solver or 'plan'}" + ("" if seed is None else f", seed {seed}")
