"""One visitor in Chromium on a warm server: from a click until the result is drawn."""

import statistics
from urllib.parse import urlsplit

from playwright.sync_api import Locator, Page

import ocsg
from benchmarks.reporting import print_table
from ocsg.files.json.instance import instance_to_json
from tests.support.browser import (
    DRAWN,
    chromium,
    dashboard,
    new_visitor,
    settle,
    switch_to,
    upload_problem,
    visit,
)

PAGES = ("Problem", "Inspect", "What if", "Learn", "Compare", "Paper", "Workspace", "Solve")
REPEATS = 5

# Learn keeps its heading inside a shadow root.
_HEADING = """(document.querySelector('h1')
    ?? [...document.querySelectorAll('[data-testid=stMain] div')]
    .map(part => part.shadowRoot?.querySelector('h1')).find(Boolean))"""


def seconds_until(target: Locator, condition: str) -> float:
    """Timed inside the page, frame by frame."""
    return target.evaluate(
        f"""element => new Promise((done, fail) => {{
            setTimeout(fail, 20000, "Nothing was drawn.");
            const began = performance.now();
            const look = () => ({condition})
                ? done((performance.now() - began) / 1000) : requestAnimationFrame(look);
            element.click();
            look();
        }})"""
    )


def page_switch(page: Page, title: str) -> float:
    link = page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first
    old = page.locator("h1").first.text_content()
    arrived = f"({_HEADING}?.textContent ?? {old!r}) !== {old!r}"
    return seconds_until(link, f"{arrived} && {DRAWN}")


def run_button(page: Page) -> Locator:
    return page.get_by_role("button", name="Run").first


def first_point(page: Page, url: str) -> float:
    visit(page, url)
    plotted = "document.querySelector('.st-key-convergence .scatterlayer .trace')"
    seconds = seconds_until(run_button(page), plotted)
    page.get_by_role("button", name="Stop").click()
    page.get_by_text("stopped early").first.wait_for()
    settle(page)
    return seconds


def large_inspect(page: Page) -> list[float]:
    upload_problem(page, instance_to_json(ocsg.generate(300, 60, 5, supply=1.2)))
    switch_to(page, "Solve")
    run_button(page).click()
    page.get_by_text("Inspect the plan").wait_for()
    times = []
    for _ in range(REPEATS):
        switch_to(page, "Workspace")
        times.append(page_switch(page, "Inspect"))
    return times


def main() -> None:
    hosts = set()
    with dashboard() as server, chromium() as browser:
        page = new_visitor(browser)
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        times = {"First point after Run": [first_point(page, server.url) for _ in range(REPEATS)]}
        for title in PAGES * REPEATS:
            times.setdefault(f"Switch to {title}", []).append(page_switch(page, title))
            settle(page)
        times["Inspect at 300 x 60 x 5"] = large_inspect(page)
    print_table(
        ["Action", "First time, s", f"Median of {REPEATS}, s"],
        [(name, f"{ts[0]:.2f}", f"{statistics.median(ts):.2f}") for name, ts in times.items()],
    )
    print("Hosts asked:", ", ".join(sorted(filter(None, hosts))))


if __name__ == "__main__":
    main()
