from dataclasses import replace

from playwright.sync_api import expect

import ocsg
from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import paste_at_row, press
from tests.support.browser import upload_problem, visit


def test_pasted_cells_are_read_as_in_files_or_refused(page, server, two_sites, tmp_path):
    visit(page, server.url)
    note = "Column '<b>Due</b>' was left out."
    problem = replace(two_sites, allowed=[[1, 1], [1, 1], [1, 0]], reading_notes=[note])
    upload_problem(page, instance_to_json(problem))
    page.get_by_role("tab", name="Edit").click()
    paste_at_row(page, 2, "East\t12 crews")
    expect(page.get_by_text("'East', Crew: '12 crews' is not a number")).to_be_visible()

    paste_at_row(page, 1, "South\nEast\t2,5\t80%\t1,75\t€ 4.00\nWest\t1 200\t1\t1.330,00\t2\n")
    expect(page.get_by_text("4 agents, 2 tasks")).to_be_visible()
    expect(page.get_by_role("note")).to_contain_text(note)
    press(page, "Download")
    with page.expect_download() as download:
        press(page, "JSON")
    download.value.save_as(path := tmp_path / "problem.json")
    pasted = ocsg.read(path)
    assert pasted.agents == ("North", "South", "East", "West")
    assert pasted.capacity[2:].tolist() == [[2.5, 0.8], [1200, 1]]
    assert pasted.unit_cost[2:].tolist() == [[1.75, 4], [1330, 2]]

    page.keyboard.press("Escape")
    page.get_by_role("radio", name="Allowed").click()
    paste_at_row(page, 0, "North\tno\tperhaps")
    expect(page.get_by_text("Not pasted: 'perhaps'.")).to_be_visible()
    expect(page.get_by_text("North may not serve Dam")).to_be_visible()
