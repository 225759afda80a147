import pytest

from tests.support.browser import chromium, dashboard, new_visitor


@pytest.fixture(scope="session")
def server():
    with dashboard() as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser, server):
    """A new visitor. No test may raise on the server or in the page, or leave the machine."""
    page = new_visitor(browser)
    logged = len(server.log.read_text())
    faults, requests = [], []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    page.context.close()
    assert "Traceback" not in server.log.read_text()[logged:]
    assert faults == []
    assert [u for u in requests if not u.startswith(("http://127.0.0.1:", "blob:", "data:"))] == []
