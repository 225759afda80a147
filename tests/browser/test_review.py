from pathlib import Path

from playwright.sync_api import expect

from tests.browser.actions import choose, press, run_at
from tests.support.browser import open_upload, settle, switch_to, visit

REVIEW = "Check how your tables were read"
STAFF = "Who,Available hours,Tarif\nAda,30,80\nBo,40,55\n"
JOBS = "Job,Hours needed,Fee,Deadline\nAudit,45,4000,2027-03-01\nShop,30,1900,2027-05-01\n"


def uploads(**texts):
    return [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in texts.items()
    ]


def test_a_corrected_role_counts_and_an_ignored_column_reaches_the_report(page, server):
    visit(page, f"{server.url}/problem")
    page.get_by_role("tab", name="Open a file").click()
    open_upload(page, uploads(staff=STAFF, jobs=JOBS, memo="Call Bo\n"), done=REVIEW)
    choose(page, "memo", "Ignore this table")
    expect(page.get_by_text("Share out Hours from 2 agents among 2 tasks")).to_be_visible()
    expect(page.get_by_text("No unit costs are given")).to_be_visible()

    choose(page, "Tarif", "Unit cost")
    expect(page.get_by_text("No unit costs are given")).to_have_count(0)
    expect(page.get_by_text("Ignored columns: Deadline")).to_be_visible()
    press(page, "Use this problem")
    expect(page.get_by_role("tab", name="Edit")).to_have_attribute("aria-selected", "true")

    switch_to(page, "Solve")
    run_at(page, "Full speed")
    expect(page.get_by_text("('Deadline') was ignored").first).to_be_visible()
    settle(page)
    press(page, "Inspect the plan")
    expect(page.get_by_text("Supply in use")).to_be_visible()
    press(page, "Download")
    with page.expect_download() as report:
        press(page, "Report to forward")
    text = Path(report.value.path()).read_text()
    # Audit pays 4,000 for 40 of Bo's hours and 5 of Ada's.
    assert "1,400" in text
    assert "Deadline" in text


def test_a_fault_in_pasted_cells_is_marked_and_cancel_keeps_the_text(page, server):
    visit(page, f"{server.url}/problem")
    page.get_by_role("tab", name="Paste").click()
    cells = "\tDam\t<b>Town</b>\tSupply\nEast\t4\tsix\t40\nWest\t5\t3\t70\nDemand\t30\t45\t"
    page.get_by_role("textbox").fill(cells)
    page.get_by_role("textbox").blur()
    settle(page)
    press(page, "Use this text")
    expect(page.locator(".ocsg-fault")).to_have_text("six")
    expect(page.get_by_role("cell", name="<b>Town</b>")).to_be_visible()
    expect(page.get_by_role("button", name="Use this problem")).to_be_disabled()
    press(page, "Cancel")
    expect(page.get_by_role("textbox", name="Cells copied")).to_have_value(cells)


def test_a_price_typed_just_before_the_click_counts(page, server):
    visit(page, f"{server.url}/problem")
    page.get_by_role("tab", name="Open a file").click()
    files = uploads(a="Depot,X,Y,Stock\nEast,0,0,9\n", b="Site,X,Y,Need\nDam,3,4,2\n")
    open_upload(page, files, done=REVIEW)
    page.get_by_role("textbox", name="Price per unit and distance").fill("2,5")
    press(page, "Use this problem")
    expect(page.get_by_role("tab", name="Edit")).to_be_visible()
    expect(page.get_by_text("costs 2.5 times the distance")).to_be_visible()
