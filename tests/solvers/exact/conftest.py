import pytest

from ocsg.solvers.exact import combining, priced_proof
from ocsg.solvers.exact.sizes import Methods


@pytest.fixture(params=["pairs", "combinations", "catalogue", "prices then pairs"])
def methods(request, monkeypatch):
    """Forces each of the ways that a larger problem takes."""
    if request.param != "combinations":
        monkeypatch.setattr(combining, "MOST_SERVED", -1)
    if request.param not in ("combinations", "catalogue"):
        monkeypatch.setattr(priced_proof, "_MOST_MODELLED", ())
    return Methods(pricing=request.param != "pairs", whole_model="pairs" in request.param)
