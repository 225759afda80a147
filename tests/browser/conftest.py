import sys

import pytest

from tests.support.browser import dashboard, lasting_profile, visitor_in


@pytest.fixture(scope="session")
def server():
    command = sys.executable, "-m", "tests.support.patient_dashboard", "app", "--no-browser"
    with dashboard([*command, "--port"]) as running:
        yield running


@pytest.fixture(scope="session")
def profile(server):
    with lasting_profile(server) as running:
        yield running


@pytest.fixture(scope="session")
def browser(profile):
    """For a second visitor, with `new_visitor`."""
    return profile.browser


@pytest.fixture
def page(profile, server):
    """A new visitor. No test may raise on the server or in the page, or leave the machine."""
    logged = len(server.log.read_text())
    faults, requests = [], []
    with visitor_in(profile) as page:
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("request", lambda request: requests.append(request.url))
        yield page
    assert "Traceback" not in server.log.read_text()[logged:]
    assert faults == []
    assert [u for u in requests if not u.startswith(("http://127.0.0.1:", "blob:", "data:"))] == []
