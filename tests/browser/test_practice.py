import re

from playwright.sync_api import expect

from ocsg.analysis.worksheet.cases import case_of
from tests.support.browser import visit
from tests.support.by_hand import repair
from tests.support.lesson import walk

CODE = "NSXR8S"


def answer(page, agent, amount):
    page.get_by_role("radio", name=agent).check()
    page.get_by_label("Amount").fill(str(amount))
    page.get_by_label("Amount").press("Enter")


def test_a_student_repairs_a_worksheets_case_with_one_wrong_move(page, server):
    title, feedback = page.locator("#title"), page.locator(".feedback")
    visit(page, f"{server.url}/learn?case=NSXR8T")
    expect(title).to_have_text("There is no case “NSXR8T”")
    page.get_by_label("Worksheet code").fill(CODE.lower())
    page.get_by_role("button", name="Open", exact=True).click()
    expect(title).to_have_text("Your move 1")

    case = case_of(CODE)
    holds, needs = case.instance.capacity.tolist(), case.instance.demand.tolist()
    _, moves = repair(holds, needs, case.tensor.tolist(), case.order)
    for count, (kind, _, _, agent, was, now) in enumerate(moves, 1):
        name, amount = case.instance.agents[agent], now if kind == "cap" else abs(now - was)
        expect(title).to_have_text(f"Your move {count}")
        expect(page.get_by_label("Amount")).to_have_value("")
        expect(page.get_by_role("radio", checked=True)).to_have_count(0)
        if count == 3:
            picture = page.locator("#picture").text_content()
            answer(page, name, amount + 1)
            expect(feedback).to_have_text(
                "✗ Ben is right, but not the amount. With 5 back, Fence would be short."
            )
            expect(page.get_by_role("radio", name=name)).to_be_checked()
            expect(page).to_have_url(re.compile("answer=1-5"))
            page.reload()
            expect(feedback).to_contain_text("would be short")
            expect(page.locator("#picture")).to_have_text(picture)
        answer(page, name, amount)
    expect(page.locator("#text")).to_contain_text("You made 9 moves, with 1 wrong try.")
    seen = walk(page)
    assert (len(seen["times"]), seen["clipped"], seen["frames"]) == (9, [], 1)

    page.get_by_label("Example").select_option("short")
    expect(title).to_have_text("Your move 1")
    expect(page).not_to_have_url(re.compile("case=|moves="))
