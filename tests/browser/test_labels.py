from playwright.sync_api import expect

from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import press, run_at, type_in_cell
from tests.support.browser import settle, switch_to, upload_problem, visit
from tests.support.instances import awkward_instance


def test_labels_named_after_a_run_show_in_it_as_text(page, server):
    instance = awkward_instance()
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    switch_to(page, "Solve")
    run_at(page, "Full speed")
    expect(page.get_by_role("button", name="Can this be beaten?")).to_be_visible()

    switch_to(page, "Problem")
    page.get_by_role("tab", name="Edit").click()
    page.get_by_role("radio", name="Resources").click()
    type_in_cell(page, row=0, column=1, old="", new="<b>&")
    page.get_by_role("radio", name="Name and story").click()
    page.get_by_role("textbox", name="Currency").fill("$")
    press(page, "Save")
    expect(page.get_by_text("Money is in $.")).to_be_visible()

    switch_to(page, "Inspect")
    expect(page.get_by_test_id("stMetricValue").first).to_contain_text("$")
    expect(page.get_by_text("The problem has changed")).to_have_count(0)
    page.get_by_role("tab", name="Tensor in 3D").click()
    expect(page.get_by_text("The whole plan as the paper")).to_be_visible()
    settle(page)
    drawn = page.locator(".st-key-tensor text").all_text_contents()
    assert {"_crew_ $ (<b>&)", "<br>泵", *instance.tasks} <= set(drawn)

    switch_to(page, "What if")
    expect(page.get_by_text("and is worth $")).to_be_visible()
    expect(page.get_by_role("figure", name="give the value")).to_contain_text("+$")
    expect(page.locator(".katex")).to_have_count(0)
