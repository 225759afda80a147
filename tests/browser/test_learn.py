import re

from playwright.sync_api import expect

from ocsg.files.json.instance import instance_to_json
from ocsg.ui.learn.course import LESSONS
from tests.support.browser import new_visitor, switch_to, upload_problem, visit
from tests.support.instances import AWKWARD_NAMES, awkward_instance
from tests.support.lesson import open_lesson, walk


def press(page, name):
    page.locator(".deck").get_by_role("button", name=name, exact=True).click()


def test_every_step_of_every_lesson_fits_a_projector_and_stands_still(page, server):
    visit(page, f"{server.url}/learn")
    for lesson in list(LESSONS)[:-1]:  # The practice's steps appear as they are answered.
        open_lesson(page, lesson)
        seen = walk(page)
        assert len(seen["times"]) >= 4
        assert (lesson, seen["clipped"], seen["frames"]) == (lesson, [], 1)
        if lesson == "repair":
            assert seen["pictures"] == 3  # All the moves share one; each theorem has its own.
    expect(page.locator("#title")).to_have_text("What to take away")


def test_a_student_works_through_the_lessons(page, server):
    visit(page, f"{server.url}/learn?step=3")
    title, text, feedback = page.locator("#title"), page.locator("#text"), page.locator(".feedback")
    expect(page.get_by_text("The proved optimum: 68")).to_be_visible()
    press(page, "Falls")
    expect(feedback).to_contain_text("✗ Not quite")
    press(page, "Rises")
    expect(feedback).to_contain_text("It rises by 24")
    press(page, "Next →")
    expect(text).to_contain_text("from 68 to 92")

    page.keyboard.press("ArrowRight")
    page.get_by_label("Labour from Ada to Roof").fill("3")
    expect(text).to_contain_text("Ada gives 3 Labour but holds 2")
    page.get_by_label("Wood from Dan to Shed").fill("1")
    press(page, "Repair")  # At once, before the server has seen the last number.
    expect(text).to_contain_text("Your plan is valid")
    press(page, "Show the best plan")
    expect(text).to_contain_text("That reaches the proved optimum, 92")

    press(page, "Next →")
    expect(text).to_contain_text("4,424,719 valid plans")
    expect(page).to_have_url(re.compile("step=5a"))
    page.reload()
    expect(title).to_have_text("Why not try every plan?")
    press(page, "Next lesson →")
    expect(title).to_have_text("A plan is a block of numbers")
    page.get_by_title("Ben gives 5 Labour to Fence").click()
    expect(text).to_contain_text("says that Ben gives 5 Labour to Fence")

    open_lesson(page, "repair")
    page.get_by_label("Step", exact=True).fill("4")
    press(page, "Cleo")
    expect(feedback).to_contain_text("✓ Right")
    press(page, "Next →")
    expect(page.locator(".cell.marked")).to_have_text("2→0")
    expect(page.locator("li[aria-current]")).to_contain_text("Trim")
    expect(page.locator(".formula")).to_contain_text("max(0, 2 − (11 − 5)) = 0")
    press(page, "← Back")
    expect(title).to_have_text("Fence: Join")
    page.get_by_label("Short tour").check()
    expect(page.get_by_label("Step", exact=True)).to_have_attribute("max", "22")
    page.get_by_label("Step", exact=True).fill("19")
    page.get_by_label("Speed").select_option("Fast")
    press(page, "Play")
    expect(title).to_have_text("Done")
    press(page, "Reset")
    page.get_by_label("Labour from Ada to Roof").fill("9")
    expect(text).to_contain_text("Your tensor has 4 conflicts")

    open_lesson(page, "generation")
    page.get_by_label("Step", exact=True).fill("8")
    heatmaps = page.locator(".heatmap:not(.labels) tbody")
    target, donor = heatmaps.nth(0).text_content(), heatmaps.nth(1).text_content()
    expect(heatmaps.nth(5)).not_to_have_text(donor)
    page.get_by_label("Step size F").fill("0")
    expect(heatmaps.nth(5)).to_have_text(donor)
    page.get_by_label("Crossover Cr").fill("0")
    expect(heatmaps.nth(7)).to_have_text(target)

    open_lesson(page, "population")
    press(page, "F too small")
    page.get_by_label("Step", exact=True).fill("16")
    expect(text).to_contain_text("All plans are now the same")


def test_a_link_reopens_the_lesson_example_seed_and_step(page, server, browser):
    visit(page, f"{server.url}/learn?lesson=repair&seed=oops&step=999&f=nan")
    expect(page.locator("#title")).to_have_text("Done")
    page.get_by_label("Example").select_option("short")
    page.get_by_label("Seed").fill("12")
    expect(page).to_have_url(re.compile("seed=12"))
    page.get_by_label("Step", exact=True).fill("7")
    expect(page).to_have_url(re.compile("step=7"))
    shown = page.locator("#picture").text_content()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy link")
    link = page.evaluate("navigator.clipboard.readText()")
    assert "w=" not in link

    other = new_visitor(browser)
    visit(other, link)
    expect(other.locator("#picture")).to_have_text(shown)
    other.context.close()

    switch_to(page, "Solve")
    switch_to(page, "Learn")
    expect(page.locator("#picture")).to_have_text(shown)
    expect(page).to_have_url(re.compile(r"(?=.*\bw=)(?=.*seed=12)(?=.*step=7)"))
    page.reload()
    expect(page.locator("#picture")).to_have_text(shown)


def test_ones_own_problem_is_taught_with_its_names_as_text(page, server):
    visit(page, server.url)
    upload_problem(page, instance_to_json(awkward_instance()))
    switch_to(page, "Learn")
    page.get_by_label("Example").select_option("own")
    for lesson in "problem", "encoding", "repair", "generation", "practice":
        open_lesson(page, lesson)
        for name in AWKWARD_NAMES:
            expect(page.locator("#picture")).to_contain_text(name)
        expect(page.locator(".deck").locator("a, br, i")).to_have_count(0)
