import re

from playwright.sync_api import expect

from ocsg import Instance
from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import choose
from tests.support.browser import COMPILE_PATIENCE_MS, settle, switch_to, upload_problem, visit
from tests.support.instances import AWKWARD_NAMES, awkward_instance
from tests.support.what_if import three_depots


def button(page, name):
    return page.get_by_role("button", name=name).filter(visible=True)


def find_out(page, tab, verdict):
    page.get_by_role("tab", name=tab).click()
    settle(page)
    button(page, "Find out").click()
    expect(page.get_by_role("heading", name=verdict)).to_be_visible()
    expect(button(page, "Stop")).to_have_count(0)
    settle(page)


def assert_no_markup(page):
    main = page.get_by_test_id("stMain")
    expect(main.locator("a[href*='example.com'], a[href='x'], .katex, em")).to_have_count(0)


def test_questions_on_a_problem_with_awkward_names(page, server):
    instance = awkward_instance()
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    switch_to(page, "What if")

    button(page, "Find a plan").click()
    flow = page.get_by_role("figure", name="Units from agents to tasks")
    for name in (*AWKWARD_NAMES, *instance.tasks):
        expect(flow).to_contain_text(name)
        expect(page.get_by_role("listitem").filter(has_text=name).first).to_be_visible()
    expect(page.get_by_role("figure", name="give the value")).to_contain_text(instance.tasks[0])
    assert_no_markup(page)

    find_out(page, "Who is indispensable?", re.compile("hurts? most"))
    for name in AWKWARD_NAMES:
        expect(page.get_by_role("figure", name="Who is indispensable?")).to_contain_text(name)
    assert_no_markup(page)

    page.get_by_role("tab", name="What does each rule cost?").click()
    expect(page.get_by_text("This problem has no rules yet")).to_be_visible()

    find_out(page, "What is overlap worth?", "Overlap is worth")
    expect(page.get_by_text("No better planning, before or after").last).to_be_visible()

    find_out(page, "Try a change", "The value falls")
    expect(page.get_by_text("What if we lose =1+1?")).to_be_visible()
    assert_no_markup(page)
    button(page, "Adopt as the problem").click()
    expect(page.get_by_text("Adopted as the problem")).to_be_visible()
    page.get_by_role("tab", name="Who is indispensable?").click()
    expect(page.get_by_text("The problem has changed since")).to_be_visible()

    page.get_by_role("tab", name="Try a change").click()
    button(page, "Undo").click()
    expect(button(page, "Adopt as the problem")).to_be_visible()
    for kind, question in (
        ("supply changes", "the supply of _crew_ $ is 11 instead of 14?"),
        ("a reward changes", "<a href='x'>Dam</a> pays 30 instead of 60?"),
        ("communication gets dearer", "communication costs 100% more?"),
    ):
        page.get_by_role("combobox", name="What if…").click()
        page.get_by_role("option", name=kind).click()
        settle(page)
        button(page, "Find out").click()
        expect(page.locator("strong", has_text=question)).to_be_visible()
    page.reload()
    page.get_by_role("tab", name="Who is indispensable?").click()
    expect(page.get_by_role("heading", name=re.compile("hurts? most"))).to_be_visible()
    expect(page.get_by_text("The problem has changed since")).to_have_count(0)


def test_a_problem_too_large_for_a_quick_proof_is_proved_on_request(page, server, two_sites):
    hopeless = 70
    instance = Instance(
        capacity=two_sites.capacity,
        unit_cost=two_sites.unit_cost,
        communication=two_sites.communication,
        demand=[*two_sites.demand, *[[99, 99]] * hopeless],
        reward=[*two_sites.reward, *[1] * hopeless],
    )
    visit(page, server.url)
    upload_problem(page, instance_to_json(instance))
    switch_to(page, "What if")
    button(page, "Find a plan").click()

    find_out(page, "What is overlap worth?", "Overlap")
    button(page, "Try to prove it").click()
    expect(page.get_by_text("No better planning, before or after")).to_be_visible()


def test_the_papers_plan_gives_way_to_a_better_one_and_the_report_has_the_answer(page, server):
    visit(page, server.url)
    page.get_by_role("combobox", name="Pace").click()
    page.get_by_role("option", name="Full speed").click()
    button(page, "Run").first.click()
    expect(button(page, "Can this be beaten?")).to_be_visible()
    switch_to(page, "What if")
    expect(page.get_by_text("may not be the best there is")).to_be_visible()

    find_out(page, "Try a change", "The value falls")

    expect(page.get_by_text("where the paper's algorithm reached")).to_be_visible()
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    with page.expect_download() as download:
        button(page, "Report").click()
    assert "What if we lose Army?" in download.value.path().read_text("utf-8")


def test_rules_are_priced_and_no_plan_is_an_answer_with_a_way_out(page, server):
    visit(page, server.url)
    upload_problem(page, instance_to_json(three_depots()))
    switch_to(page, "What if")
    button(page, "Find a plan").click()
    expect(page.get_by_role("tab", name="The plan")).to_be_visible(timeout=COMPILE_PATIENCE_MS)

    find_out(page, "What does each rule cost?", "without it the total cost falls by 10")
    expect(page.get_by_role("figure", name="each rule")).to_contain_text("Near may not serve Ford")
    page.get_by_text("1 rule is free, proved").click()
    expect(page.get_by_role("listitem").filter(has_text="Near joins at most 2")).to_be_visible()

    find_out(page, "Who is indispensable?", "Without Dear there is no valid plan")
    expect(page.get_by_role("figure", name="indispensable")).to_contain_text(
        "No valid plan, proved"
    )

    page.get_by_role("tab", name="Try a change").click()
    choose(page, "Agent", "Dear")
    find_out(page, "Try a change", "Then there is no valid plan")
    expect(button(page, "Adopt as the problem")).to_have_count(0)
    button(page, "Far may not serve Ford").click()
    expect(
        page.get_by_role("heading", name="falls by 4.00 (34.8%), from 11.50 to 7.50")
    ).to_be_visible()
