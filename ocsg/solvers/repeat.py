"""How to get a result again."""

import shlex

from ocsg.model.solution import Solution


def repeat_flags(solution: Solution) -> str:
    """The flags of `ocsg solve` that name the solution's solver, seed and settings."""
    words = ["--solver", solution.solver]
    for name, value in {"seed": solution.seed, **solution.settings}.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [flag, str(value)]
    return shlex.join(words)
