import math

import pytest

from ocsg.analysis.assignment.supervision import Failure
from ocsg.analysis.assignment.trying import scored_run

# South and East serve Town: 45 in reward, less 7 units at 1, less 3 for the pair.
TOWN = [[[0, 0], [0, 0]], [[0, 0], [3, 3]], [[0, 0], [0, 1]]]


def message(**changes):
    return {"plan": TOWN, "evaluations": 30, "seconds": 0.1} | changes


def test_a_plan_is_scored_here_whatever_is_claimed(two_sites):
    assert scored_run(two_sites, message(value=1e9), 30).value == 35
    assert math.isnan(scored_run(two_sites, message(plan=None), 30).value)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"plan": [[[7, 2], [3, 4]], *[[[0, 0], [0, 0]]] * 2]}, "not valid.*North"),
        ({"plan": [1, 2]}, "not valid.*shape"),
        ({"plan": [[[math.nan] * 2] * 2] * 3}, "not valid"),
        ({"plan": "the best"}, "disturbed"),
        ({"evaluations": 31}, "more than its 30 evaluations"),
    ],
)
def test_what_is_no_valid_result_fails(two_sites, changes, reason):
    with pytest.raises(Failure, match=reason):
        scored_run(two_sites, message(**changes), 30)
