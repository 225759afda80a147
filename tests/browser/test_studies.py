"""The Compare and Paper pages, in Chromium."""

import json
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import ocsg
from ocsg.files.examples import load_example
from ocsg.files.json.workspace import SavedWorkspace, workspace_to_json
from tests.browser.actions import choose
from tests.support.browser import open_upload, settle, switch_to, visit


def start_then_stop(page, results):
    """Returns how many runs the page says were done."""
    page.get_by_role("button", name="Start").click()
    expect(page.get_by_text(results)).to_be_visible()
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    stopped = page.get_by_text(re.compile(r"Stopped after [\d,]+ of"))
    expect(stopped).to_be_visible()
    settle(page)
    return int(stopped.inner_text().split()[2].replace(",", ""))


def downloaded_table(page, button):
    page.get_by_role("button", name="Download").first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    page.keyboard.press("Escape")
    return pd.read_csv(download.value.path())


def test_start_a_comparison_stop_it_and_download_the_rows(page, server):
    visit(page, f"{server.url}/compare")
    runs = page.get_by_role("spinbutton", name="Runs each")
    runs.fill("1000")
    runs.press("Enter")
    settle(page)
    done = start_then_stop(page, "So far, after")

    rows = downloaded_table(page, "Runs as CSV")
    assert 0 < len(rows) == done < 4000
    last = rows.iloc[-1]
    again = ocsg.solve(load_example("relief"), last.solver, last.seed, **json.loads(last.settings))
    assert again.value == last.value

    page.reload()
    expect(page.get_by_text(f"Stopped after {done:,} of 4,000 runs")).to_be_visible()
    page.get_by_role("tab", name="Every run").click()
    page.get_by_role("button", name="Open in Inspect").click()
    expect(page.get_by_role("heading", name="Inspect the plan")).to_be_visible()
    expect(page.get_by_text(f"{rows['value'].max():g}", exact=True).first).to_be_visible()


def test_one_click_runs_the_study_again_with_the_tuned_swarms(page, server, tmp_path):
    studies = {"reproduction": ocsg.reproduce(["resources"], 1, quick=True)}
    path = tmp_path / "workspace.json"
    path.write_bytes(workspace_to_json(SavedWorkspace(load_example("tiny"), (), None, studies)))
    visit(page, f"{server.url}/workspace")
    open_upload(page, path, done="The workspace you had")
    switch_to(page, "Paper")
    page.get_by_role("button", name="Try the tuned swarms").click()
    expect(page.get_by_text("With the tuned swarms")).to_be_visible()
    expect(page.get_by_role("cell", name="Plain, but “Listed once” off")).to_be_visible()
    expect(page.get_by_text("there is no lead to turn round")).to_have_count(2)  # After one run.
    settle(page)
    page.get_by_text("Plain swarms", exact=True).click()
    expect(page.get_by_text("With the plain swarms")).to_be_visible()


def test_rank_solvers_across_problems(page, server):
    visit(page, f"{server.url}/compare")
    choose(page, "Compare", "Across problems")
    for group in "The paper's sizes", "Rules", "Large":
        page.get_by_text(re.compile(rf"^{group} \(\d")).click()
        settle(page)
    budget = page.get_by_role("spinbutton", name="Evaluations a run")
    budget.fill("60")
    budget.press("Enter")
    settle(page)
    page.get_by_role("button", name="Start").click()
    expect(page.get_by_role("tab", name="Every problem")).to_be_visible()

    page.reload()
    expected = ocsg.benchmark(only="shortage", evaluations=60)
    expect(page.get_by_text(expected.verdict)).to_be_visible()
    expect(page.locator(".st-key-gaps .scatterlayer .point")).to_have_count(4 * 4)
    settle(page)
    gaps = downloaded_table(page, "Gaps as CSV")["gap"]
    assert gaps.tolist() == pytest.approx(expected.problem_table()["gap"].tolist())


def test_the_papers_figures_stand_beside_ours(page, server):
    visit(page, f"{server.url}/paper")
    page.get_by_role("tab", name="More agents").click()
    cell = page.get_by_role("cell").filter(has_text=re.compile(r"paper\s1026±27"))
    expect(cell).to_contain_text("–")
    start_then_stop(page, "So far, after")

    summary = downloaded_table(page, "Summary as CSV")
    assert summary["published_mean"][0] == 1026
    expect(cell).to_contain_text(f"{summary['mean'][0]:.0f}")
