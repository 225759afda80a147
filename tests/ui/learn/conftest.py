import pytest

from ocsg.analysis.lesson import experiments, rival_runs
from ocsg.ui.learn import course, shared_results


@pytest.fixture(autouse=True)
def own_shared_results(monkeypatch):
    """Short runs, whose results no other test sees."""
    monkeypatch.setattr(shared_results, "_results", {})
    monkeypatch.setattr(experiments, "REPEAT_GENERATIONS", 2)
    monkeypatch.setattr(rival_runs, "LADDER_AGENTS", (4, 5, 6, 7))
    monkeypatch.setattr(rival_runs, "CLOSE_UP_AGENTS", 6)
    monkeypatch.setattr(rival_runs, "LADDER_SEEDS", range(1))
    monkeypatch.setattr(rival_runs, "SEARCH_ITERATIONS", 1_000)
    monkeypatch.setattr(rival_runs, "PATIENT_GENERATIONS", 2)
    course._deck.cache_clear()
