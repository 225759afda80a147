"""What is raised or warned when the fault is in the user's input."""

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


class InputWarning(UserWarning):
    """Input that was used, but may not say what its author meant."""
