"""Problems for tests."""

import numpy as np

from ocsg import Instance

AWKWARD_NAMES = ("=1+1", "<b>x</b>", "*a* $5 and $6", "https://example.com/a_b", "北区救援队")


def tiny_instance(seed, money=1.0):
    """Small enough for brute force. Seeds cover zeros, shortage, decimals and losses."""
    rng = np.random.default_rng(seed)
    agents, tasks, resources = rng.integers(1, 5), rng.integers(1, 4), rng.integers(1, 3)
    links = np.triu(rng.integers(0, 7, (agents, agents)), 1)
    return Instance(
        capacity=rng.integers(0, 5, (agents, resources)),
        demand=rng.integers(0, 5, (tasks, resources)),
        reward=rng.integers(0, 300, tasks) / 10 * money,
        unit_cost=(rng.integers(0, 4, (agents, resources)) if seed % 2 else 1) * money,
        communication=(links + links.T) * money,
    )


def awkward_instance():
    """Names that a page, a chart or a spreadsheet could take for something other than text."""
    return Instance(
        name="<i>Plan</i> a] *one* $1 $2",
        description="See https://example.com/story and `this` **now** :red[x]",
        agents=AWKWARD_NAMES,
        tasks=("<a href='x'>Dam</a>", "=SUM(A1)", "水坝 %{x}"),
        resources=("_crew_ $", "<br>泵"),
        capacity=[[4, 2], [3, 3], [2, 4], [3, 1], [2, 3]],
        demand=[[5, 4], [4, 5], [5, 4]],
        reward=[60, 55, 50],
        communication=2,
    )
