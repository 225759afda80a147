"""What a solver says when it ends without a valid plan, and cannot prove that there is none."""

import numpy as np

from ocsg.model.arrays import Flags
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.rules import rules_of
from ocsg.model.validation import has_overlap, violations_of_pins


def none_found(instance: Instance, solver_title: str, missed: Flags | None = None) -> NoPlanError:
    """`missed` are the tasks its best attempt left out; unless given, all that must be served."""
    missed = instance.must_serve if missed is None else missed
    tasks = [instance.tasks[j] for j in np.flatnonzero(missed)]
    rules = [rule for rule in rules_of(instance) if rule.task is None or rule.task in tasks]
    kinds = {rule.kind for rule in rules}
    titles = [field.title for field in instance.fields_in_use if field.name in kinds]
    advice = "A longer run" if solver_title == "Exact" else "The exact solver"
    return NoPlanError(
        f"{solver_title} found no valid plan: it could not serve {listed(tasks)} while keeping the "
        f"rules ({listed(titles)}). One may still exist. {advice} can find it, or prove that there "
        "is none and name the rules in conflict.",
        rules=tuple(rules),
    )


def pins_fit(instance: Instance, disjoint: bool = False) -> bool:
    """Whether the pins alone keep every limit. If not, there is nothing to build a plan on."""
    return not (disjoint and has_overlap(instance.pins)) and not violations_of_pins(instance)
