"""Supply against demand, in words."""

import numpy as np

from ocsg.model.instance import Instance
from ocsg.model.phrases import listed


def supply_sentences(instance: Instance) -> list[str]:
    supply, demand = instance.capacity.sum(axis=0), instance.demand.sum(axis=0)
    if not instance.shortage.any():
        tight = [instance.resources[k] for k in np.flatnonzero((supply == demand) & (demand > 0))]
        spare = f" There is none to spare of {listed(tight)}." if tight else ""
        return [f"There is enough of every resource to serve all tasks at once.{spare}"]
    short = [
        f"{instance.resources[k]} by {instance.shortage[k]:,} ({supply[k]:,} of {demand[k]:,})"
        for k in np.flatnonzero(instance.shortage)
    ]
    sentences = [
        f"Supply falls short: {listed(short, most=5)}. Not every task can be served, so the "
        "solvers also choose which to leave out."
    ]
    beyond = [instance.tasks[j] for j in np.flatnonzero((instance.demand > supply).any(axis=1))]
    if beyond:
        sentences.append(f"Out of reach even for all agents together: {listed(beyond)}.")
    return sentences
