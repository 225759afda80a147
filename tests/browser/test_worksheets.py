import re
from zipfile import ZipFile

from ocsg.analysis.worksheet.sheets import make_sheets
from tests.browser.actions import press
from tests.support.browser import settle, visit


def test_a_teacher_downloads_sheets_that_print_on_a4_and_letter(page, server):
    visit(page, f"{server.url}/learn")
    press(page, "Worksheets")
    page.get_by_text("Print a link").click()
    settle(page)
    page.get_by_role("spinbutton", name="Students").fill("3")
    page.get_by_label("Seed of an earlier set", exact=True).fill("a long secret")
    press(page, "Make the sheets")
    with page.expect_download() as download:
        press(page, "3 sheets and the key")
    with ZipFile(download.value.path()) as archive:
        sheets, key = (archive.read(name).decode() for name in archive.namelist())

    codes = [sheet.case.code for sheet in make_sheets(3, "a long secret").sheets]
    assert re.findall(r'href="(.*?)"', sheets) == [f"{server.url}/learn?case={c}" for c in codes]
    page.goto("about:blank")
    for html, pages in (sheets, 3 * 2), (key, 1 + 3):
        page.set_content(html)
        for paper in "A4", "Letter":
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == pages
