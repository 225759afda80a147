import re
from dataclasses import replace

from playwright.sync_api import expect

from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import click_heatmap_cell, press, run_at, type_in_cell
from tests.support.browser import COMPILE_PATIENCE_MS, settle, switch_to, upload_problem, visit
from tests.support.ruled import optimum_by_hand


def inspect_a_run(page, server, instance):
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    switch_to(page, "Solve")
    run_at(page, "Full speed")
    press(page, "Inspect the plan")
    expect(page.get_by_text("Supply in use")).to_be_visible()


def plan_again(page, outcome):
    press(page, "Plan again")
    proved = page.get_by_text(re.compile("Proved|The rules cannot all hold"))
    try_longer = page.get_by_role("button", name=re.compile("Try to prove it|Run the exact solver"))
    # The kernels for rules are compiled last.
    expect(proved.or_(try_longer)).to_be_visible(timeout=COMPILE_PATIENCE_MS)
    if try_longer.count():  # On a busy machine, the first few seconds may not reach a proof.
        try_longer.click()
    expect(proved).to_be_visible()
    expect(page.get_by_text(outcome)).to_be_visible()
    settle(page)


def test_forbid_a_cell_plan_again_read_the_price_and_undo(page, server, two_sites):
    best = optimum_by_hand(two_sites)
    with_rule = optimum_by_hand(replace(two_sites, allowed=[[1, 1], [1, 0], [1, 1]]))
    inspect_a_run(page, server, two_sites)
    value, panel = page.get_by_test_id("stMetricValue").first, page.locator(".st-key-steering")
    key, first_value = page.locator(".legendtext"), value.inner_text()

    click_heatmap_cell(page, "South", "Town")
    press(page, "Forbid")
    expect(panel).to_contain_text("New rule: South may not serve Town.")
    expect(key).to_have_text(["Forbidden"])
    expect(page.get_by_text("✗ Breaks 1")).to_be_visible()
    plan_again(page, f"The rule costs {best - with_rule:g}:")
    expect(value).to_have_text(f"{with_rule:g}")
    expect(page.get_by_text("Supply in use")).to_be_visible()
    page.get_by_role("tab", name="What moved").click()
    expect(page.get_by_role("listitem").filter(has_text="Town:")).to_be_visible()
    page.get_by_role("tab", name="Heatmaps").click()
    settle(page)

    # Without South, Town cannot get its pumps.
    page.locator(".xtick text").get_by_text("Town").first.click()
    press(page, "Require the task")
    expect(panel).to_contain_text("New rule: Town must be served.")
    settle(page)
    page.get_by_role("button", name="Steer").press("Enter")
    press(page, "Require the task")
    expect(panel).to_contain_text("New rules: Dam must be served; Town must be served.")
    plan_again(page, "The rules cannot all hold.")

    for shown in "New rule: Town must be served.", "The rule costs":
        press(page, "Undo")
        expect(panel).to_contain_text(shown)
        settle(page)
    press(page, "Undo")
    expect(panel).to_have_count(0)
    expect(value).to_have_text(first_value)
    expect(key).to_have_count(0)


def test_add_a_rule_edit_it_and_remove_it(page, server, two_sites):
    visit(page, server.url)
    upload_problem(page, instance_to_json(two_sites))
    press(page, "Add rules or costs")
    kind = page.get_by_text("the most an agent gives, all resources together")
    page.get_by_test_id("stPopoverBody").locator(kind).click()
    expect(page.get_by_text("An empty limit is no limit")).to_be_visible()
    type_in_cell(page, row=1, column=1, old="", new="4.5")
    expect(page.get_by_text("Rules in force: South gives at most 4.5 in total.")).to_be_visible()
    type_in_cell(page, row=1, column=0, old="South", new="Valley")
    rule = page.get_by_text("Rules in force: Valley gives at most 4.5 in total.")
    expect(rule).to_be_visible()
    type_in_cell(page, row=0, column=1, old="", new="-1")
    expect(page.get_by_text("Agent 'North', total: -1 is negative.")).to_be_visible()
    expect(rule).to_be_visible()

    press(page, "Add rules or costs")
    page.get_by_test_id("stPopoverBody").locator(kind).click()
    expect(rule).to_have_count(0)
    press(page, "Undo")
    expect(rule).to_be_visible()

    # The ticks of the closed menu must not be applied to the next problem.
    page.get_by_role("tab", name="Examples").click()
    page.locator(".st-key-example_depots button").click()
    for tab in "Edit", "Generate":
        settle(page)
        page.get_by_role("tab", name=tab).click()
    settle(page)
    expect(page.get_by_text("Rules in force: 7 required tasks")).to_be_visible()
