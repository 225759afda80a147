"""The race on Solve, and a solver from a file, in Chromium."""

import re
import sys

import pytest
from playwright.sync_api import expect

import ocsg
from tests.browser.actions import choose, press
from tests.support.browser import dashboard, new_visitor, settle, visit
from tests.support.own_solvers import CLIMBER, FAULTY, climb

RELIEF = ocsg.example("relief")


def line_ends(page, beyond):
    """Waits until the race's lines reach further than that, and says where each ends."""
    ends = """least => {
        const lines = document.querySelector('.st-key-race .js-plotly-plot')?.data;
        return lines?.[0].x.at(-1) > least && lines.map(line => line.x.at(-1));
    }"""
    return page.wait_for_function(ends, arg=beyond).json_value()


def standing(page, solver):
    return page.locator(".st-key-standings").get_by_role("row").filter(has_text=solver)


def test_a_race_is_watched_stopped_refreshed_and_leads_on(page, server):
    visit(page, server.url)
    choose(page, "Pace", "Slow")
    press(page, "Race")
    first = line_ends(page, beyond=0)
    assert first == [first[0]] * 4
    line_ends(page, beyond=first[0])
    press(page.get_by_test_id("stMain"), "Stop")  # Streamlit's toolbar can have one too.
    stopped = page.get_by_text(re.compile(r"Stopped after [\d,]+ evaluations"))
    spent = int(stopped.inner_text().split()[2].replace(",", ""))
    assert first[0] < spent < 15_030
    page.reload()
    expect(page.get_by_text("One seed proves little")).to_be_visible()

    alone = ocsg.solve(RELIEF, "continuous-swarm", plain=True, generations=spent // 30 - 1)
    expect(standing(page, "Continuous swarm (plain)")).to_contain_text(f"{alone.value:g}")
    choose(page, "Plan on the right", "Continuous swarm")
    page.wait_for_function(
        """cells => JSON.stringify(cells) === JSON.stringify(
            document.querySelector('.st-key-race_heatmap_2 .js-plotly-plot')?.data[0].z)""",
        arg=alone.contributions[:, :, 0].tolist(),
    )
    press(page, "Compare over many seeds")
    expect(page.get_by_role("heading", name="Compare solvers")).to_be_visible()


@pytest.fixture
def solver_file(tmp_path):
    (tmp_path / "my solvers.py").write_text(FAULTY + CLIMBER)
    return tmp_path / "my solvers.py"


@pytest.fixture
def own_server(solver_file):
    command = [sys.executable, "-m", "ocsg", "app", "--no-browser", "--solver-file", solver_file]
    with dashboard([*command, "--port"]) as running:
        yield running
        assert "Traceback" not in running.log.read_text()


def test_a_solver_file_runs_races_and_is_compared(browser, own_server, solver_file):
    page, climbed = new_visitor(browser), f"{ocsg.solve(RELIEF, climb).value:g}"
    visit(page, own_server.url)
    choose(page, "Solver", "faulty (your own)")
    choose(page, "Pace", "Full speed")
    press(page, "Run")
    expect(page.get_by_role("alert")).to_contain_text("my solvers.py, line 4: ZeroDivisionError")

    solver_file.write_text(FAULTY.replace("1 / 0", "rng.typo") + CLIMBER)
    settle(page)
    press(page, "Race")
    expect(page.get_by_role("button", name="Compare over many seeds")).to_be_visible()
    expect(standing(page, "climb")).to_contain_text(climbed)
    expect(page.get_by_role("alert")).to_contain_text("line 4: AttributeError")

    settle(page)
    press(page, "Compare over many seeds")
    runs = page.get_by_role("spinbutton", name="Runs each")
    runs.fill("1")
    runs.press("Enter")
    settle(page)
    press(page, "Start")
    page.get_by_role("tab", name="Every run").click()
    expect(page.get_by_text("faulty failed with seed 1, and is left out")).to_be_visible()
    page.get_by_role("combobox", name="Run, best first").click()
    expect(page.get_by_role("option", name=f"climb, seed 1, value {climbed}")).to_be_visible()
    page.context.close()
