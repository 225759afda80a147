"""A least-cost problem on which what-if answers can be worked by hand."""

import numpy as np

from ocsg import Instance


def three_depots():
    """Only Dear may serve Ford. At best Near serves Mill for 1.5, and Dear serves Ford for 10."""
    return Instance(
        agents=["Near", "Far", "Dear"],
        tasks=["Mill", "Ford"],
        resources=["Sand"],
        capacity=[[4], [4], [4]],
        demand=[[1.5], [2]],
        unit_cost=[[1], [3], [5]],
        required=True,
        allowed=[[1, 0], [1, 0], [1, 1]],
        max_tasks=[2, np.inf, np.inf],
    )
