"""A dashboard on a free loopback port, and Chromium to drive it. The benchmarks use it too."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from playwright.sync_api import Browser, BrowserContext, Page, expect, sync_playwright

from tests.support.chromium import chromium_path
from tests.support.reruns import Reruns
from tests.support.waiting import wait_until

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_MS = 60_000
COMPILE_PATIENCE_MS = 400_000

DRAWN = """document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
    && [...document.querySelectorAll('.ocsg-chart > div')]
        .every(plot => !plot.clientWidth || plot.querySelector('.main-svg'))"""

# An input reaches React's state, and from there the server, by way of frames and zero timers.
_CATCH_UP = """async () => {
    for (let turn = 0; turn < 3; turn++) {
        await new Promise(requestAnimationFrame);
        await new Promise(done => setTimeout(done));
    }
}"""

_QUIET = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]
_EVEN_TEXT = "--font-render-hinting=none"  # The headless shell would squeeze letters into pixels.

# Without a graphics card, painting spinners and fades costs as much as the pages' own work.
_NO_ANIMATION = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`*, ::before, ::after {
        animation-duration: 1ms !important;
        animation-iteration-count: 1 !important;
        transition: none !important;
    }`);
    document.adoptedStyleSheets.push(sheet);
}"""

_reruns: WeakKeyDictionary[Page, Reruns] = WeakKeyDictionary()

expect.set_options(timeout=PATIENCE_MS)


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    process: subprocess.Popen[bytes]
    log: Path
    data: Path


@contextmanager
def dashboard(
    command: Sequence[str] = (sys.executable, "-m", "ocsg", "app", "--no-browser", "--port"),
    cwd: Path = ROOT,
    env: dict[str, str] | None = None,
    data: Path | None = None,
) -> Iterator[Server]:
    """The port is appended to `command`. It saves in `data` or a temporary folder, never in the
    user's own."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "log").open("wb") as log:
        data = data or Path(folder) / "data"
        env = {**(env or os.environ), "OCSG_DATA_DIR": str(data), "OCSG_MEMORY_ONLY": ""}
        process = subprocess.Popen([*command, str(port)], cwd=cwd, env=env, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", port, process, Path(log.name), data)
        try:
            _await_port(server)
            yield server
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _await_port(server: Server) -> None:
    with suppress(TimeoutError):
        wait_until(lambda: server.process.poll() is not None or answers(server.port), seconds=90)
    if not answers(server.port):
        raise RuntimeError(f"The dashboard did not start:\n{server.log.read_text()}")


@contextmanager
def chromium() -> Iterator[Browser]:
    """An emulated graphics card costs more than the pages do, so it is off."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium_path(),
            args=[*_QUIET, _EVEN_TEXT, "--disable-gpu"],
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def lasting_profile(server: Server) -> Iterator[BrowserContext]:
    """For the tests' pages, at 1280 x 720 and without animation.

    Most of the work of opening a page is compiling Streamlit's and Plotly's scripts. These pages
    share that work, through a profile on disk and one process, which a first tab keeps alive.
    """
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        profile = playwright.chromium.launch_persistent_context(
            folder,
            executable_path=chromium_path(),
            args=[*_QUIET, _EVEN_TEXT, "--disable-gpu", "--process-per-site"],
            viewport={"width": 1280, "height": 720},
        )
        try:
            profile.add_init_script(_NO_ANIMATION)
            profile.pages[0].goto(f"{server.url}/_stcore/health")
            yield profile
        finally:
            profile.close()


@contextmanager
def visitor_in(profile: BrowserContext) -> Iterator[Page]:
    """A page that leaves nothing but cached scripts to the next one."""
    page = _followed(profile.new_page())
    try:
        yield page
    finally:
        page.close()
        profile.clear_cookies()
        profile.pages[0].evaluate("localStorage.clear()")
        profile.clear_permissions()


def new_visitor(browser: Browser, width: int = 1280, height: int = 720, **options: Any) -> Page:
    """A page with cookies of its own. Pass color_scheme="dark" for the dark theme."""
    return _followed(browser.new_page(viewport={"width": width, "height": height}, **options))


def _followed(page: Page) -> Page:
    page.set_default_timeout(PATIENCE_MS)
    _reruns[page] = Reruns(page)
    return page


def visit(page: Page, url: str) -> None:
    """Open a page, and wait until it is drawn and the solvers are compiled."""
    page.goto(url)
    expect(page.locator("h1").first).to_be_visible()
    expect(page.get_by_text("Compiling the solvers")).to_have_count(0, timeout=COMPILE_PATIENCE_MS)
    settle(page)


def switch_to(page: Page, title: str) -> None:
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    expect(page).to_have_title(f"{title} · ocsg")
    settle(page)


def settle(page: Page) -> None:
    """Wait until the script has run for the last input and every chart is drawn."""
    reruns = _reruns[page]

    def settled() -> bool:
        done, asked = reruns.done, reruns.asked
        catch_up(page)
        return page.evaluate(f"() => Boolean({DRAWN})") and done and reruns.asked == asked

    wait_until(settled, PATIENCE_MS / 1000)


def catch_up(page: Page) -> None:
    """Wait until the page has dealt with the events that it has been sent."""
    page.evaluate(_CATCH_UP)


@contextmanager
def expect_rerun(page: Page) -> Iterator[None]:
    """For an input that the page holds back for a while before it tells the server."""
    reruns = _reruns[page]
    asked = reruns.asked
    yield

    def sent() -> bool:
        catch_up(page)  # Playwright delivers events only during its own calls.
        return reruns.asked > asked

    wait_until(sent, PATIENCE_MS / 1000)
    settle(page)


def upload_problem(page: Page, text: str) -> None:
    """Make JSON text the workspace's problem, by way of the Problem page."""
    switch_to(page, "Problem")
    page.get_by_role("tab", name="Open a file").click()
    upload = {"name": "problem.json", "mimeType": "application/json", "buffer": text.encode()}
    open_upload(page, upload, done="Opened")


def open_upload(page: Page, upload: Any, done: str) -> None:
    """Choose a file, and press Open once it has arrived; sooner, the form would be sent empty."""
    page.locator("input[type=file]").wait_for(state="attached")
    settle(page)
    with page.expect_response(lambda response: "/upload_file/" in response.url):
        page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_test_id("stFileChip").first).to_be_visible()
    expect(page.get_by_test_id("stFileChipIconSpinner")).to_have_count(0)
    settle(page)
    page.get_by_role("button", name="Open", exact=True).click()
    expect(page.get_by_text(done)).to_be_visible()
    settle(page)
