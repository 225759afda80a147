import pytest

from ocsg.solvers.exact import combining, priced_proof, processes
from ocsg.solvers.exact.sizes import Methods


@pytest.fixture(params=["pairs", "combinations", "catalogue", "prices then pairs"])
def methods(request, monkeypatch):
    """Forces each of the ways that a larger problem takes."""
    if request.param != "combinations":
        monkeypatch.setattr(combining, "MOST_SERVED", -1)
    if request.param not in ("combinations", "catalogue"):
        monkeypatch.setattr(priced_proof, "_MOST_MODELLED", ())
    return Methods(pricing=request.param != "pairs", whole_model="pairs" in request.param)


@pytest.fixture
def launched(monkeypatch):
    """The prover processes that the test starts. It finds none idle, and leaves none."""
    started, launch = [], processes._launch
    monkeypatch.setattr(
        processes, "_launch", lambda pricing: started.append(launch(pricing)) or started[-1]
    )
    processes.end_idle()
    yield started
    processes.end_idle()
