"""How to get a result again."""

import shlex

from ocsg.model.solution import Solution
from ocsg.solvers.readings import reading_behind


def repeat_flags(solution: Solution) -> str:
    """The flags of `ocsg solve` that name the solution's solver, seed and settings."""
    words = ["--solver", solution.solver]
    settings = {"seed": solution.seed, **solution.settings}
    if reading_behind(solution) in ("tuned", "mixed"):
        settings["plain"] = False  # It would turn choices on, and no flag turns one off.
    for name, value in settings.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [flag, str(value)]
    return shlex.join(words)
