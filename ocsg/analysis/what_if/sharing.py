"""Shares resources out again within the same teams, as near an old plan as their cost allows."""

import numpy as np

from ocsg.analysis.what_if.distance_program import DistanceProgram
from ocsg.model.arrays import Amounts, Flags, Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score


def shared_again(instance: Instance, plan: Amounts, old: Ints, resources: Flags) -> Ints | None:
    """`plan` with new, whole amounts of the chosen `resources`, at no higher cost."""
    accounts, held = score(instance, plan), instance.capacity
    cells = np.nonzero(accounts.members[:, :, None] & ((held > 0) & resources)[:, None])
    agents, tasks, kinds = cells
    # From a plan in whole amounts they come out whole by themselves, since it is a flow.
    fractions = plan.dtype.kind == "f"
    program = DistanceProgram()
    amounts = np.array(
        [
            program.amount(held[i, k], old[i, j, k], instance.pins[i, j, k], whole=fractions)
            for i, j, k in zip(*cells, strict=True)
        ],
        dtype=np.int64,
    )

    def add_sum(chosen: Flags, low: float, high: float) -> None:
        program.add_row([(amount, 1) for amount in amounts[chosen]], low, high)

    for i, k in sorted(set(zip(agents, kinds, strict=True))):
        add_sum((agents == i) & (kinds == k), -np.inf, held[i, k])
    for j, k in sorted(set(zip(tasks, kinds, strict=True))):
        add_sum((tasks == j) & (kinds == k), instance.demand[j, k], instance.demand[j, k])
    for i in np.unique(agents[np.isfinite(instance.total[agents])]):
        add_sum(agents == i, -np.inf, instance.total[i] - plan[i][:, ~resources].sum())
    # A loss that counts as 0 costs nothing. Prices are capped, or one that is never paid would set
    # the scale.
    most = np.where(instance.must_serve, accounts.turnover, instance.reward * (accounts.net > 0))
    prices = np.minimum(instance.price[cells], most[tasks])
    if prices.any():
        prices /= prices.max()
        program.add_row(zip(amounts, prices, strict=True), high=float(prices @ plan[cells]))
    if (found := program.nearest()) is None:
        return None
    proposal = (plan * ~resources).astype(np.int64)
    proposal[cells] = np.rint(found[amounts])
    return proposal
