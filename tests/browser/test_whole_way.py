import json
import re
import sys

from playwright.sync_api import expect

import ocsg
from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import choose, plotted_points, press, run_at, type_in_cell
from tests.support.browser import dashboard, new_visitor, settle, switch_to, upload_problem, visit
from tests.support.instances import awkward_instance


def test_upload_edit_run_stop_inspect_download_reopen(page, server, browser, two_sites, tmp_path):
    visit(page, server.url)
    upload_problem(page, instance_to_json(two_sites))
    page.get_by_role("tab", name="Edit").click()
    type_in_cell(page, row=0, column=0, old="North", new="Hill")
    type_in_cell(page, row=0, column=1, old="6", new="9")
    expect(page.get_by_text("14 for 10")).to_be_visible()
    type_in_cell(page, row=1, column=1, old="3", new="-2")
    expect(page.get_by_text("'South', capacity of 'Crew': -2 is negative")).to_be_visible()
    expect(page.get_by_text("14 for 10")).to_be_visible()

    switch_to(page, "Solve")
    run_at(page, "Slow")
    early = plotted_points(page, more_than=0)
    switch_to(page, "Problem")
    switch_to(page, "Solve")
    plotted_points(page, more_than=early)
    press(page, "Stop")
    expect(page.get_by_text("stopped early").first).to_be_visible()

    press(page, "Inspect the plan")
    expect(page.get_by_text("Supply in use")).to_be_visible()
    expect(page.locator(".ocsg-chart").get_by_text("Hill")).to_be_visible()
    press(page, "Download")
    with page.expect_download() as download:
        press(page, "Solution, to reopen")
    download.value.save_as(path := tmp_path / "solution.json")
    saved = ocsg.read_solution(path)
    assert saved.instance.capacity[:, 0].tolist() == [9, 3, 2]
    assert 0 < saved.settings["generations"] < 500
    again = ocsg.solve(saved.instance, seed=saved.seed, **saved.settings)
    assert (again.contributions == saved.contributions).all()

    with new_visitor(browser) as stranger:
        visit(stranger, f"{server.url}/inspect")
        press(stranger, "Open a solution")
        stranger.locator("input[type=file]").set_input_files(path)
        expect(stranger.get_by_test_id("stMetricValue").first).to_have_text(f"{saved.value:g}")
        switch_to(stranger, "Solve")
        assert plotted_points(stranger, more_than=0) == len(saved.history)


def test_edits_survive_a_deleted_row(page, server, two_sites):
    visit(page, server.url)
    upload_problem(page, instance_to_json(two_sites))
    page.get_by_role("tab", name="Edit").click()
    settle(page)
    table = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    table.click(position={"x": 16, "y": 35 * 3.5})  # East's tick box.
    page.get_by_role("button", name="Delete row").click()
    expect(page.get_by_text("9 for 10")).to_be_visible()
    type_in_cell(page, row=0, column=1, old="6", new="999")
    expect(page.get_by_text("1,002 for 10")).to_be_visible()


def test_a_bad_upload_leaves_the_problem_in_place(page, server):
    visit(page, f"{server.url}/problem")
    page.get_by_role("tab", name="Paste").click()
    broken = {
        "agents": [{"name": "Lone", "capacity": [-1]}],
        "tasks": [{"demand": [1], "reward": 1}],
    }
    page.get_by_role("textbox", name="A problem as JSON").fill(json.dumps(broken))
    page.get_by_role("heading", name="The problem").click()
    settle(page)
    press(page, "Use this text")
    expect(page.get_by_test_id("stAlert").filter(has_text="Lone")).to_contain_text("negative")
    expect(page.get_by_text("Disaster relief")).to_be_visible()


def test_replay_overlay_and_the_challenge(page, server):
    instance = ocsg.generate(5, 4, 2)
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    switch_to(page, "Solve")
    choose(page, "Solver", "Random")
    run_at(page, "Full speed")
    found = ocsg.solve(instance, "random")
    expect(page.get_by_text(f"Value {found.value:,g}", exact=True)).to_be_visible()
    settle(page)
    page.get_by_role("slider").press("Home")
    expect(page.get_by_text(f"Best {found.history['best'][0]:,.2f} ·")).to_be_visible()
    press(page, "Can this be beaten?")
    best = ocsg.solve(instance, "exact").value
    expect(page.get_by_text(f"Yes, by {best - found.value:g}")).to_be_visible()
    expect(page.get_by_text("run #2 is proved optimal")).to_be_visible()
    choose(page, "Overlay on the plot", "#1 random")
    for label in "#1 random", "#2 exact":
        expect(page.locator(".legendtext").filter(has_text=label)).to_be_visible()


def test_names_stay_text(page, server):
    instance = awkward_instance()
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    expect(page.get_by_text(instance.description, exact=True)).to_be_visible()
    switch_to(page, "Solve")
    run_at(page, "Full speed")
    expect(page.get_by_role("heading", level=1)).to_contain_text(instance.name)
    for title in "Solve", "Inspect":
        expect(page.get_by_text(re.compile("#1 de|Supply in use")).first).to_be_visible()
        switch_to(page, title)
        drawn = page.locator(".ocsg-chart text").all_text_contents()
        for name in (*instance.agents, *instance.tasks, *instance.resources):
            assert any(text.startswith(name[:17]) for text in drawn), name  # Long ones are cut.
        assert page.locator(".ocsg-chart a, a[href*='example.com']").count() == 0


def test_a_deep_link_is_the_first_request_of_plain_streamlit(page):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
    with dashboard([*command, "--server.port"]) as fresh:
        page.goto(f"{fresh.url}/inspect")
        expect(page.get_by_text("There is no plan yet")).to_be_visible()
        expect(page.get_by_test_id("stSidebar")).to_have_count(0)
        press(page, "Go to Solve")
        expect(page.get_by_role("heading", level=1)).to_contain_text("Who should work on what?")
        assert "Traceback" not in fresh.log.read_text()
