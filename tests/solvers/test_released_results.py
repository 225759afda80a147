"""`de` and the baselines keep their results for a seed, from release to release."""

import hashlib

import pytest

from ocsg import generate, solve

DIGESTS = {
    "de": "f7344dd2b06d",
    "greedy": "bbc0f45fcc7f",
    "random": "83c7ae6f4207",
    "virtual-coalition": "df6fc0e217cc",
    "continuous-swarm": "d3c5a71e53a5",
}


@pytest.mark.parametrize("solver", DIGESTS)
def test_the_tensors_are_those_first_released(solver):
    digest, settings = hashlib.sha256(), {} if solver == "greedy" else {"generations": 10}
    for seed in range(12):
        size = 5 + 3 * seed, 2 + seed, 1 + seed % 3
        problem = generate(*size, (0.7, 1, 1.3)[seed % 3], seed, unit_cost=(1, 1 + seed % 4))
        digest.update(
            solve(problem, solver, seed, **settings).contributions.astype("<i8").tobytes()
        )
    assert digest.hexdigest()[:12] == DIGESTS[solver]
