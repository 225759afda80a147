from playwright.sync_api import expect

from tests.browser.actions import press, run_at
from tests.browser.test_classroom import token
from tests.support.browser import new_visitor, settle, switch_to, visit
from tests.support.proxy import proxy_without_cookies


def test_behind_a_proxy_that_drops_cookies_only_the_owner_has_the_workspace(page, server, browser):
    with proxy_without_cookies(server) as (url, dropped), new_visitor(browser) as student:
        visit(page, url)
        run_at(page, "Slow")
        expect(page.get_by_text("Best value so far")).to_be_visible()
        link, own = page.url, token(page)
        page.reload()
        expect(page.get_by_text("Best value so far")).to_be_visible()
        press(page, "Stop")
        expect(page.get_by_text("run #1 de")).to_be_visible()
        assert token(page) == own
        assert any(b"ocsg_browser" in header for header in dropped)

        visit(student, link)
        expect(student.get_by_text("run #1 de")).to_be_visible()
        assert token(student) != own

        visit(page, url)
        offered = page.locator("nav.ocsg-recent a")
        expect(offered).to_have_count(1)  # Not the student's copy.
        expect(offered).to_have_attribute("href", f"./?w={own}")
        offered.click()
        expect(page.get_by_text("run #1 de")).to_be_visible()
        settle(page)

        switch_to(page, "Workspace")
        press(page, "Delete")
        page.get_by_role("dialog").get_by_role("button", name="Delete for good").click()
        expect(page.get_by_text("The workspace was deleted")).to_be_visible()
        visit(page, link)
        expect(page.get_by_text("That link has expired")).to_be_visible()
        expect(offered).to_have_count(0)
