from playwright.sync_api import expect

from tests.browser.actions import choose, press
from tests.browser.test_review import JOBS, REVIEW, STAFF, uploads
from tests.support.browser import open_upload, settle, switch_to, visit


def enter(page, label, text, role="spinbutton"):
    page.get_by_role(role, name=label).fill(text)
    page.get_by_role(role, name=label).press("Enter")
    settle(page)


def test_a_refresh_keeps_what_was_set_and_an_upload_in_review(page, server):
    visit(page, server.url)
    choose(page, "Pace", "Slow")
    press(page, "Settings")
    enter(page, "Time limit", "7", role="textbox")
    enter(page, "Generations", "123")
    page.keyboard.press("Escape")
    switch_to(page, "Problem")
    page.get_by_text("Name and story").click()
    page.get_by_role("textbox", name="Story").fill("Not finished yet")
    page.get_by_role("textbox", name="Story").blur()
    settle(page)
    page.get_by_role("tab", name="Generate").click()
    enter(page, "Agents", "23")
    page.get_by_role("tab", name="Open a file").click()
    open_upload(page, uploads(staff=STAFF, jobs=JOBS), done=REVIEW)
    choose(page, "Tarif", "Unit cost")

    visit(page, page.url)
    expect(page.get_by_text("Ignored columns: Deadline")).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_role("tab", name="Open a file")).to_have_attribute("aria-selected", "true")
    page.get_by_role("tab", name="Generate").click()
    expect(page.get_by_role("spinbutton", name="Agents")).to_have_value("23")
    page.get_by_role("tab", name="Edit").click()
    expect(page.get_by_role("textbox", name="Story")).to_have_value("Not finished yet")
    switch_to(page, "Solve")
    expect(page.get_by_role("combobox", name="Pace")).to_have_value("Slow")
    press(page, "Settings")
    expect(page.get_by_role("textbox", name="Time limit")).to_have_value("7")
    expect(page.get_by_role("spinbutton", name="Generations")).to_have_value("123")
