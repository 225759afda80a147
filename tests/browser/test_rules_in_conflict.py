"""Solve on a problem whose rules cannot all hold, in Chromium."""

from dataclasses import replace

from playwright.sync_api import expect

from ocsg import Instance
from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import choose, press, run_at
from tests.support.browser import settle, switch_to, upload_problem, visit

# Dam and Town need 14 Crew; without South, who may serve neither, there are 11.
FLOOD = Instance(
    name="Flood",
    agents=["North", "East", "South"],
    tasks=["Dam", "Town"],
    resources=["Crew"],
    capacity=[[6], [5], [4.5]],
    demand=[[8], [6]],
    unit_cost=[[1], [1], [2.5]],
    required=True,
    allowed=[[1, 1], [1, 1], [0, 0]],
)


def test_from_no_plan_to_the_conflict_and_with_one_click_to_a_plan(page, server):
    visit(page, server.url)
    upload_problem(page, instance_to_json(FLOOD))
    visit(page, page.url)  # It waits for the kernels for rules.
    switch_to(page, "Solve")
    choose(page, "Solver", "Virtual")
    expect(page.get_by_text("this problem has required tasks and forbidden pairs")).to_be_visible()
    expect(page.locator(".st-key-solve_run button").first).to_be_disabled()

    choose(page, "Solver", "Differential evolution")
    run_at(page, "Slow")
    expect(page.get_by_text("No valid plan is known yet.")).to_be_visible()
    press(page, "Stop")
    expect(page.get_by_text("was stopped before it found a valid one")).to_be_visible()
    run_at(page, "Full speed")
    expect(page.get_by_text("Differential evolution found no valid plan")).to_be_visible()
    settle(page)

    press(page, "Run the exact solver")
    conflict = page.get_by_test_id("stAlert").filter(has_text="The rules cannot all hold.")
    for words in "Dam and Town", "14 Crew", "11":
        expect(conflict).to_contain_text(words)
    settle(page)
    expect(page.get_by_text("Runs on this problem")).to_have_count(0)

    press(page, "South may not serve Dam")
    expect(page.locator(".st-key-headline")).to_contain_text("Total cost 18.50 · proved optimal")
    expect(conflict).to_have_count(0)


def test_a_problem_that_sums_rule_out_says_so_in_sight_and_compare_leads_to_solve(page, server):
    visit(page, server.url)
    upload_problem(page, instance_to_json(replace(FLOOD, demand=[[12], [1]])))
    expect(page.get_by_text("There is no valid plan: Dam must be served")).to_be_in_viewport()
    visit(page, page.url)  # It waits for the kernels for rules.
    switch_to(page, "Compare")
    press(page, "Start")
    page.get_by_role("link", name="names the rules in conflict").click()
    expect(page).to_have_title("Solve · ocsg")
    expect(page.get_by_text("There is no valid plan: Dam must be served")).to_be_in_viewport()
