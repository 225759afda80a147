"""How each problem of the benchmark set is generated.

Published figures refer to these problems by name, so a recipe never changes: add a new one.
A name starts with the problem's group, and ends with its agents x tasks x resources.
"""

from collections.abc import Callable
from functools import partial

from ocsg.model.generator import generate
from ocsg.model.instance import Instance

GROUPS = {
    "paper": "The paper's sizes",
    "shortage": "Shortage",
    "rules": "Rules",
    "large": "Large",
}

_STAFFING = ("required", "max_tasks", "total", "allowed")
_TEAMS = ("pins", "max_members", "joining_cost")
_shipping = partial(
    generate, add=("fixed_cost", "delivery_cost"), least_cost=True, communication=(0, 0)
)
# A large coalition pays for many pairs, and would earn nothing at the paper's rewards.
_HIGH_REWARDS = (700, 900)

RECIPES: dict[str, Callable[[], Instance]] = {
    "paper-tight-16x4x2": partial(generate, 16, 4, 2, supply=1, seed=101),
    "paper-tight-30x4x2": partial(generate, 30, 4, 2, supply=1, seed=102),
    "paper-ample-30x4x2": partial(generate, 30, 4, 2, supply=3.75, seed=103),
    "paper-tight-10x12x2": partial(generate, 10, 12, 2, supply=1, seed=104),
    "paper-tight-10x20x2": partial(generate, 10, 20, 2, supply=1, seed=105),
    "paper-ample-10x20x2": partial(generate, 10, 20, 2, supply=1.25, seed=106),
    "paper-tight-10x4x8": partial(generate, 10, 4, 8, supply=1, seed=107),
    "paper-ample-10x4x6": partial(generate, 10, 4, 6, supply=2, seed=108),
    "shortage-12x8x2": partial(generate, 12, 8, 2, supply=0.7, seed=109),
    "shortage-20x10x3": partial(generate, 20, 10, 3, supply=0.6, seed=110),
    "shortage-16x24x2": partial(generate, 16, 24, 2, supply=0.4, seed=111, demand=(10, 60)),
    "shortage-priced-24x8x3": partial(generate, 24, 8, 3, supply=0.8, seed=112, unit_cost=(1, 3)),
    "rules-staffing-12x6x3": partial(
        generate, 12, 6, 3, supply=0.9, seed=113, add=_STAFFING, decimals=1
    ),
    "rules-teams-20x8x2": partial(generate, 20, 8, 2, supply=1.2, seed=114, add=_TEAMS),
    "rules-shipping-10x6x2": partial(_shipping, 10, 6, 2, supply=1.5, seed=115),
    "rules-shipping-20x40x1": partial(_shipping, 20, 40, 1, supply=2, seed=116),
    "rules-all-24x10x3": partial(generate, 24, 10, 3, supply=1.1, seed=117, add="all"),
    "large-100x20x4": partial(generate, 100, 20, 4, supply=1.2, seed=118, reward=_HIGH_REWARDS),
    "large-shortage-120x40x2": partial(generate, 120, 40, 2, supply=0.7, seed=119),
    "large-rules-80x20x3": partial(
        generate, 80, 20, 3, supply=1.2, seed=120, reward=_HIGH_REWARDS, add="all"
    ),
}


def group_of(name: str) -> str:
    return name.partition("-")[0]
