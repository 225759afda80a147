import pytest

from ocsg.ui.learn import shared_results
from ocsg.ui.learn.shared_results import SharedResult


@pytest.fixture
def starts():
    return []


@pytest.fixture
def work(starts, monkeypatch):
    monkeypatch.setattr(shared_results, "_results", {})

    def slices(*arguments):
        starts.append(arguments)
        yield 0.0
        return "found"

    return slices


def test_a_class_asking_at_once_has_the_work_done_once(work, starts):
    lanes = [SharedResult(work, ()).slices() for _ in range(30)]
    while lanes:
        lanes = [lane for lane in lanes if next(lane, None) is not None]
    assert len(starts) == 1
    assert SharedResult(work, ()).result == "found"


def test_another_takes_over_when_the_worker_is_stopped(work, starts):
    first, second = SharedResult(work, ()).slices(), SharedResult(work, ()).slices()
    next(first)
    assert next(second) > 0
    first.close()
    list(second)
    assert len(starts) == 2
    assert SharedResult(work, ()).result == "found"


def test_the_longest_unused_result_is_dropped(work, monkeypatch):
    monkeypatch.setattr(shared_results, "MOST_KEPT", 2)
    used, unused, new = (SharedResult(work, (), (problem,)) for problem in "abc")
    list(used.slices())
    list(unused.slices())
    assert used.result
    list(new.slices())
    assert (used.result, unused.result, new.result) == ("found", None, "found")
