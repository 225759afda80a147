"""Carries a plan from one version of a problem over to another."""

import numpy as np

from ocsg.analysis.what_if.sharing import shared_again
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Ints
from ocsg.model.instance import Instance
from ocsg.model.steps import plan_in_steps, plan_in_units
from ocsg.solvers.refitting import fitted


def carried_over(
    plan: Amounts, instance: Instance, whole: Instance, disjoint: bool
) -> Amounts | None:
    """A valid plan for `instance` that keeps what it can of `plan`; None if none comes easily.

    `whole` is `instance` counted in steps.
    """
    steps = fitted(whole, _in_whole_steps(plan, instance, whole), disjoint)
    return None if steps is None else plan_in_units(instance, steps)


def _in_whole_steps(plan: Amounts, instance: Instance, whole: Instance) -> Ints:
    """A change can make the steps coarser, as when the only part-timer leaves. The same teams can
    then do as well in whole steps, unless the plan breaks some other rule."""
    steps, exact = plan_in_steps(instance, plan), rounded(plan * instance.steps_per_unit)
    if np.array_equal(steps, exact):
        return steps
    shared = shared_again(whole, exact, steps, np.ones(len(instance.resources), np.bool_))
    if shared is not None:
        return shared
    return steps * (steps == exact).all(axis=(0, 2))[:, None]
