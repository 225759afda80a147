"""A problem counted in whole steps, so that solvers can stay on integers."""

from dataclasses import replace

import numpy as np

from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Ints
from ocsg.model.fields import Kind
from ocsg.model.instance import Instance


def in_steps(instance: Instance) -> Instance:
    """The same problem with one step as its unit. Every plan keeps its value."""
    steps = instance.steps_per_unit
    if steps == 1:
        return instance
    arrays = {}
    for field in instance.fields_in_use:
        if field.kind is Kind.AMOUNT:
            arrays[field.name] = np.rint(getattr(instance, field.name) * steps)
        elif field.kind is Kind.PRICE:
            arrays[field.name] = getattr(instance, field.name) / steps
    return replace(instance, **arrays)


def plan_in_steps(instance: Instance, plan: Amounts) -> Ints:
    """An amount between two steps, as a plan made by hand may have, is rounded down."""
    return np.floor(rounded(plan * instance.steps_per_unit)).astype(np.int64)


def plan_in_units(instance: Instance, steps: Ints) -> Amounts:
    return steps if instance.steps_per_unit == 1 else rounded(steps / instance.steps_per_unit)
