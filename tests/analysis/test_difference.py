from dataclasses import replace

import numpy as np

from ocsg import Solution
from ocsg.analysis.difference import difference

WORSE = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])
BEST = np.array([[[5, 0], [0, 0]], [[2, 2], [1, 2]], [[0, 0], [2, 2]]])


def between(instance):
    return difference(*(Solution(instance=instance, contributions=plan) for plan in (WORSE, BEST)))


def test_the_gain_is_traced_to_its_cause(two_sites):
    # Both plans spend 21 on resources; Town's pairs cost 10 in one and 3 in the other.
    assert between(two_sites).sentence == "The difference: 7 gained on communication costs."


def test_the_causes_add_up_when_a_loss_counts_as_zero(two_sites):
    change = between(replace(two_sites, reward=[60, 12]))
    assert change.causes == {"communication costs": 7, "losses that the model writes off": -6}
    assert change.total == 1
