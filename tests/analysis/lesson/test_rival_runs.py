import time

import pytest

from ocsg.analysis.lesson.rival_runs import ladder, optima
from ocsg.files.examples import load_example
from tests.support.brute_force import optimum


def finished(slices):
    try:
        while True:
            time.sleep(next(slices))  # The pause that the solver asks its driver for.
    except StopIteration as end:
        return end.value


def test_overlap_visibly_pays_on_the_tiny_example():
    tiny = load_example("tiny")
    best = finished(optima(tiny))
    assert best.overlapping.proved_optimal and best.disjoint.proved_optimal
    # By hand: Roof 50 − 14 − 1, Shed 40 − 11 − 1, Fence 45 − 12 − 4.
    assert best.overlapping.value == 92
    assert best.disjoint.value == optimum(tiny, disjoint=True) == 68


def test_the_ladder_bears_out_what_the_last_lesson_says():
    found = finished(ladder())
    first, last = found.rungs[0], found.rungs[-1]
    assert last.de.value / last.search.value < first.de.value / first.search.value
    assert last.random.value < last.de.value <= found.patient_value < last.search.value
    assert found.patient_diversity < 1
    paid = [plan.score.communication_cost.sum() for plan in (last.de, last.search)]
    assert last.search.value - last.de.value == pytest.approx(paid[0] - paid[1])
