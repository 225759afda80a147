"""The palettes, measured in OKLab, where 0.02 is a difference that can just be seen."""

from itertools import combinations, product

import numpy as np
import pytest

from ocsg.charts import style
from ocsg.solvers.registry import SOLVER_NAMES

PALETTES = {
    "tasks": style.TASK_COLOURS,
    "resources": style.RESOURCE_COLOURS,
    "solvers": [style.solver_colour(name) for name in SOLVER_NAMES],
    "signs": (style.GAIN, style.LOSS),
}
# Linear RGB as it is seen with one kind of cone missing (Machado, Oliveira and Fernandes, 2009).
VISIONS = {
    "full": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]]
TO_OKLAB = [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]


def linear(colour):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def closest(pairs, vision="full"):
    def seen(colour):
        return TO_OKLAB @ np.cbrt(TO_CONES @ np.clip(VISIONS[vision] @ linear(colour), 0, 1))

    return min(np.linalg.norm(seen(one) - seen(other)) for one, other in pairs)


@pytest.mark.parametrize(("kind", "vision"), list(product(PALETTES, VISIONS)))
def test_a_palette_s_colours_stay_apart_for_every_reader(kind, vision):
    assert closest(combinations(PALETTES[kind], 2), vision) > 0.065


@pytest.mark.parametrize(("one", "other"), list(combinations(PALETTES, 2)))
def test_no_two_kinds_share_a_colour(one, other):
    assert closest(product(PALETTES[one], PALETTES[other])) > 0.06
    assert closest(product(PALETTES[one][:3], PALETTES[other][:3])) > 0.1


@pytest.mark.parametrize(("page", "least"), [("#ffffff", 2), ("#10151c", 3)])
def test_every_colour_stands_out_from_the_page(page, least):
    for colour in (colour for palette in PALETTES.values() for colour in palette):
        dark, light = sorted(linear(c) @ [0.2126, 0.7152, 0.0722] + 0.05 for c in (colour, page))
        assert light / dark > least, colour
