"""What is raised or warned when the cause lies in the user's input."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ocsg.model.rules import Rule

MOST_PROBLEMS_SHOWN = 50


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` names a place and a cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        lines = list(self.problems[:MOST_PROBLEMS_SHOWN])
        if hidden := len(self.problems) - len(lines):
            lines.append(f"... and {hidden:,} more.")
        return "\n".join(lines)


class SolverError(InputError):
    """A solver of the user's own has failed. The message names the line, where there is one."""


class NoPlanError(Exception):
    """No plan keeps all the rules; or, unless `proved`, the solver found none that does.

    `rules` are those involved. If `proved`, they cannot all hold, together with the ban on overlap
    if `disjoint`.
    """

    def __init__(
        self,
        message: str,
        proved: bool = False,
        rules: tuple["Rule", ...] = (),
        disjoint: bool = False,
    ) -> None:
        super().__init__(message)
        self.proved, self.rules, self.disjoint = proved, rules, disjoint


class InputWarning(UserWarning):
    """Input that was used, but may not say what its author meant."""
