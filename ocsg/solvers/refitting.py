"""An old plan made to fit a changed problem, and teams from what a plan leaves.

`greedy/refitting.py` does the work. It loads Numba, which `import ocsg` should not, so callers come
through here and it is imported at first need.
"""

from ocsg.model.arrays import Amounts, Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.steps import in_steps, plan_in_steps, plan_in_units
from ocsg.model.validation import is_valid

Team = tuple[Flags, float]  # Its members and its cost.


def fitted(instance: Instance, plan: Amounts, disjoint: bool = False) -> Amounts | None:
    """A valid plan for `instance` that keeps what it can of `plan`, made for a problem like it.

    Where not all fits, required tasks come first, then those that pay most. A valid plan comes back
    as it is. None if no way was found to keep the rules; without rules there always is one.
    """
    if is_valid(instance, plan, disjoint):
        return plan
    from ocsg.solvers.greedy import refitting

    steps = refitting.fitted(in_steps(instance), plan_in_steps(instance, plan), disjoint)
    return None if steps is None else plan_in_units(instance, steps)


def cheap_teams(instance: Instance, tasks: Ints, plan: Amounts) -> list[Team | None]:
    """For each of `tasks` on its own: who could serve it from what the valid `plan` leaves, as the
    cheapest of a few tries. None where they find no team that keeps the rules.

    A team's cost includes the fixed costs of members that the plan leaves idle.
    """
    from ocsg.solvers.greedy import refitting

    return refitting.cheap_teams(in_steps(instance), tasks, plan_in_steps(instance, plan))
