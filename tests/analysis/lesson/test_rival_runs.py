import time
from statistics import mean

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

    def share(plans, rung):
        return mean(plan.value for plan in plans) / rung.best().value

    assert share(last.plans["de"], last) < share(first.plans["de"], first)
    blind, evolved, searched = (share(plans, last) for plans in last.plans.values())
    assert blind < evolved < 0.9 * searched
    shown = found.close_up
    de, search = shown.middle("de"), shown.middle("search")
    assert max(plan.value for plan in found.patient) < 0.98 * search.value
    paid = [p.score.communication_cost.sum() - p.score.written_off for p in (de, search)]
    assert search.value - de.value == pytest.approx(paid[0] - paid[1])
    assert all(plan.score.members.sum(axis=1).max() > 1 for plan in (de, search))
    assert shown.best(overlap=False).value < de.value < search.value
    gains = [rung.best().value - rung.best(overlap=False).value for rung in (first, last)]
    assert gains[1] < 0.02 * last.best().value < gains[0]
