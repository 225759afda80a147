"""A problem with more or less of one resource."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ocsg.model.amounts import rounded, steps_per_unit
from ocsg.model.arrays import Amounts
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT


def with_supply(instance: Instance, resource: int, factor: float) -> Instance:
    """An agent's `total` grows by the units that it gains, or they might be of no use to it."""
    capacity = instance.capacity.astype(np.float64)
    capacity[:, resource] = scaled_holdings(instance, resource, factor)
    total = instance.total
    if instance.uses("total") and instance.demand[:, resource].any():
        gained = np.maximum(capacity - instance.capacity, 0)[:, resource]
        grown = np.minimum(rounded(total + gained), MAX_AMOUNT // instance.steps_per_unit)
        total = np.where(np.isfinite(total), np.maximum(total, grown), total)
    return replace(instance, capacity=capacity, total=total)


def scaled_holdings(instance: Instance, resource: int, factor: float) -> Amounts:
    """Each holding in proportion, in the steps in which this resource comes: whole trucks stay
    whole. Their sum is rounded away from the old one, so it does change."""
    held = instance.capacity[:, resource]
    steps = steps_per_unit([held, instance.demand[:, resource]])
    exact = Fraction(f"{float(factor):.12g}")
    most = Fraction(MAX_AMOUNT * steps // instance.steps_per_unit)
    shares = [min(round(amount * steps) * exact, most) for amount in held.tolist()]
    in_all = math.ceil(sum(shares)) if exact > 1 else math.floor(sum(shares))
    whole = np.array([math.floor(share) for share in shares], dtype=np.int64)
    by_remainder = sorted(range(len(shares)), key=lambda agent: -(shares[agent] % 1))
    whole[by_remainder[: in_all - whole.sum()]] += 1
    return rounded(whole / steps)
