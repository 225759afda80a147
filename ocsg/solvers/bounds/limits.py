"""What holds for each task even if it has all the agents to itself. Amounts are in whole steps."""

from dataclasses import dataclass

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.solvers.money import Money, money_of

MARGIN = 1e-12  # Costs are understated by this share, more than rounding can add to them.


@dataclass(frozen=True)
class TaskLimits:
    instance: Instance
    fewest_members: Ints
    servable: Flags  # False if it is plainly out of reach.
    least_overhead: Floats  # Its communication and joining costs.
    # Before fixed costs. 0 for an optional task that cannot be served, or only at a loss.
    most_value: Floats

    @property
    def worth_serving(self) -> Flags:
        """Some best plan serves none but these."""
        return (self.most_value > 0) | self.instance.must_serve

    def money(self, near: float = 0.0) -> Money:
        """The money of plans that are worth about `near`, or more."""
        return money_of(self.instance, self.instance.reward[self.worth_serving], near)


def task_limits(instance: Instance) -> TaskLimits:
    if instance.has_rules:
        return _limits_under_rules(instance)
    # Every task has the same agents at the same prices, so one sort serves them all.
    agents, tasks, _ = instance.shape
    fewest = np.zeros(tasks, dtype=np.int64)
    for held, demand in zip(instance.capacity.T, instance.demand.T, strict=True):
        largest_first = np.concatenate([[0], np.cumsum(np.sort(held)[::-1])])
        fewest = np.maximum(fewest, np.searchsorted(largest_first, demand))
    links = half_links(instance.communication)
    talk = np.where(fewest <= agents, 0, np.inf)
    for size in np.unique(fewest[(fewest > 1) & (fewest <= agents)]):
        talk[fewest == size] = np.partition(links[:, size - 1], size - 1)[:size].sum()
    values = values_at(instance, talk, instance.unit_cost)
    return TaskLimits(instance, fewest, fewest <= agents, talk, values)


def values_at(instance: Instance, overhead: Floats, prices: Floats) -> Floats:
    """Each task's value if it buys the cheapest units at these prices (agents x resources)."""
    cost = overhead.copy()
    for held, price, demand in zip(instance.capacity.T, prices.T, instance.demand.T, strict=True):
        cost += cheapest_amounts(held, price, demand) @ price
    return np.maximum(instance.reward - cost * (1 - MARGIN), 0)


def _limits_under_rules(instance: Instance) -> TaskLimits:
    usable, pins = usable_amounts(instance), instance.pins
    overall = np.minimum(usable.sum(axis=2), instance.total[:, None])
    fewest = np.maximum.reduce(
        [
            _fewest_to_hold(usable, instance.demand).max(axis=1),
            _fewest_to_hold(overall, instance.demand.sum(axis=1)),
            pins.any(axis=2).sum(axis=0),
        ]
    )
    servable = fewest <= np.minimum(instance.max_members, len(usable))
    servable &= (pins <= usable).all(axis=(0, 2))

    seats = np.sort(seat_costs(instance, usable, fewest), axis=0)
    cheapest = (np.arange(len(seats))[:, None] < fewest) & np.isfinite(seats)
    overhead = seats.sum(axis=0, where=cheapest)
    price, rest = instance.price, instance.demand - pins.sum(axis=0)
    amounts = pins + filled(np.maximum(usable - pins, 0), price, rest)
    net = instance.reward - (overhead + (amounts * price).sum(axis=(0, 2))) * (1 - MARGIN)
    values = np.where(instance.must_serve, net, np.maximum(net, 0) * servable)
    return TaskLimits(instance, fewest, servable, overhead, values)


def usable_amounts(instance: Instance) -> Ints:
    """The most that an agent can give a task under the rules: agents x tasks x resources."""
    pins = instance.pins
    unpinned_total = instance.total - pins.sum(axis=(1, 2))
    held = np.minimum(instance.capacity - pins.sum(axis=1), unpinned_total[:, None])
    most = pins + np.minimum(held[:, None], instance.demand - pins.sum(axis=0))
    may_join = instance.allowed & (instance.max_tasks > 0)[:, None]
    return (np.maximum(most, 0) * may_join[..., None]).astype(np.int64)


def seat_costs(instance: Instance, usable: Ints, fewest_members: Ints) -> Floats:
    """Agents x tasks: the least that a member costs, for joining and for its half of its links.
    Infinite for an agent with nothing to give."""
    partners = np.clip(fewest_members - 1, 0, len(usable) - 1)
    costs = instance.joining_cost + half_links(instance.communication)[:, partners]
    return np.where(usable.any(axis=2), costs, np.inf)


def _fewest_to_hold(held: Floats | Ints, wanted: Ints) -> Ints:
    """How many agents (the first axis) it takes; one more than there are if all will not do."""
    largest_first = np.sort(held, axis=0)[::-1].cumsum(axis=0)
    return (largest_first < wanted).sum(axis=0) + (wanted > 0)


def cheapest_amounts(held: Ints, prices: Floats, demand: Ints) -> Ints:
    """What each agent (the last axis) gives of one resource when the cheapest give first."""
    order = np.argsort(prices, kind="stable")
    ordered = held[..., order]
    before = np.cumsum(ordered, axis=-1) - ordered
    return np.clip(demand[..., None] - before, 0, ordered)[..., np.argsort(order)]


def filled(room: Ints, keys: Floats, wanted: Ints, axis: int = 0) -> Ints:
    """What is taken from each entry of `room` to make up `wanted` along the axis, lowest key first.
    Unlike in `cheapest_amounts`, each line has an order of its own."""
    order = np.argsort(keys, axis=axis)
    ordered = np.take_along_axis(room, order, axis)
    missing = np.expand_dims(wanted, axis) - (ordered.cumsum(axis=axis) - ordered)
    taken = np.empty_like(room)
    np.put_along_axis(taken, order, np.clip(missing, 0, ordered), axis)
    return taken


def half_links(communication: Floats) -> Floats:
    """[i, t]: agent i's half of the least it can cost to talk to t partners."""
    # The smallest entry of each row is the diagonal's 0, which stands for no partner.
    return np.cumsum(np.sort(communication, axis=1), axis=1) / 2
