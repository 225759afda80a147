import html
import json
import re
import shlex
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pytest
from click.testing import CliRunner

import ocsg
from ocsg.analysis.comparison import compare
from ocsg.analysis.what_if import rank_agents, what_if
from ocsg.analysis.what_if.words import verdict
from ocsg.cli import solve
from ocsg.files.export.report import report_html
from tests.support.files import HARVEST, RULED, RULED_PLAN, filled_in_order
from tests.support.what_if import three_depots


def words_of(page):
    body = page[page.index("<body>") : page.index("<footer")]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def figures_of(page):
    return [json.loads(html.unescape(f)) for f in re.findall(r'data-figure="([^"]*)"', page)]


def test_the_accounts_are_those_worked_by_hand():
    plan = [[[2, 1], [3, 0]], [[4, 0], [0, 0]], [[0, 0], [5, 3]]]
    words = words_of(report_html(ocsg.Solution(instance=HARVEST, contributions=plan)))
    assert "Value of the plan 1,286.50 Tasks served 2 of 2 Agents on several tasks 1 of 3" in words
    assert "Field 2 70.00 15.50 4.00 50.50 50.50 All served" in words
    assert "All served tasks 1,320.50 28.50 5.50 1,286.50 1,286.50" in words
    assert "Field Cedar 5 Hands, 3 Carts" in words
    assert "A better one may exist" in words
    assert "ocsg solve" not in words


def test_its_command_and_attachment_repeat_the_run(tmp_path, monkeypatch):
    solution = ocsg.solve(ocsg.generate(8, 3, 2), seed=7, generations=4, f=0.3)
    page = report_html(solution)
    monkeypatch.chdir(tmp_path)
    attached = re.search(r'href="data:application/json;charset=utf-8,([^"]*)"', page)[1]
    (tmp_path / "problem.json").write_text(unquote(attached), "utf-8")
    arguments = shlex.split(re.search(r"<pre>ocsg solve (.*)</pre>", page)[1])
    assert CliRunner().invoke(solve.command, [*arguments, "--out", "again.json"]).exit_code == 0
    assert (ocsg.read_solution("again.json").contributions == solution.contributions).all()


def test_studies_are_included_and_a_better_plan_is_admitted():
    plan = filled_in_order(HARVEST)
    other = replace(HARVEST, name="Last year", reward=[30, 30])
    studies = {
        "what_if": what_if(plan, without="Ash", iterations=2000),
        "what_if_agents": rank_agents(other, iterations=2000),
        "comparison": compare(HARVEST, ["de", "random"], runs=2, evaluations=90, workers=1),
        "paper": object(),
    }
    words = words_of(report_html(plan, studies))
    assert verdict(studies["what_if"]) in words
    assert "Who is indispensable? This is about another problem" in words
    assert studies["comparison"].verdict in words
    assert "It is not the best plan" in words


@pytest.mark.parametrize("demand", [[[9999, 0], [9999, 0]], [[0, 0], [0, 0]]])
def test_a_plan_in_which_nobody_gives_anything(demand):
    page = report_html(filled_in_order(replace(HARVEST, demand=demand)))
    assert "Supply in use 0%" in words_of(page)
    assert all(figure["data"][0]["type"] == "bar" for figure in figures_of(page))


@pytest.mark.parametrize(("shape", "whole"), [((12, 20, 3), True), ((300, 60, 5), False)])
def test_heatmaps_show_the_whole_plan_or_say_that_they_do_not(shape, whole):
    plan = filled_in_order(ocsg.generate(*shape))
    page = report_html(plan)
    traces = [trace for figure in figures_of(page) for trace in figure["data"]]
    shown = sum(np.sum(trace["z"]) for trace in traces if trace["type"] == "heatmap")
    assert (shown == plan.contributions.sum()) == whole
    assert ("of the 300 agents" in words_of(page)) != whole


def test_the_accounts_and_rules_of_a_ruled_plan_are_those_worked_by_hand():
    page = report_html(ocsg.Solution(instance=RULED, contributions=RULED_PLAN))
    words = words_of(page)
    assert "Orchard (required) 2 0.00 12.88 2.88 6.00 1.50 −23.25 −23.25" in words
    assert "19.00 19.00 Fixed cost −103.00 The whole plan −84.00 The loss on a required" in words
    assert "The loss on a required or pinned task counts" in words
    assert "Must give Orchard at least 1.5 Hands Birch May not serve Field Birch" in words
    assert "Orchard Ash 1.75 Hands, 1 Carts" in words
    marks = {trace.get("name") for figure in figures_of(page) for trace in figure["data"]}
    assert marks >= {"Forbidden", "Pinned"}


def test_a_task_that_is_only_pinned_is_not_called_required():
    pinned = replace(RULED, required=False)
    words = words_of(report_html(ocsg.Solution(instance=pinned, contributions=RULED_PLAN)))
    assert "Orchard (pinned)" in words and "(required)" not in words


def test_a_least_cost_plan_is_reported_as_a_cost():
    instance = replace(RULED, required=True, reward=0)
    words = words_of(
        report_html(ocsg.Solution(instance=instance, contributions=RULED_PLAN, bound=-140))
    )
    assert "Total cost of the plan 154.00 " in words
    assert "no plan that keeps the rules costs less than 140" in words
    assert "Fixed cost 103.00 The whole plan 154.00" in words
    assert "Must be served Every task" in words
    assert not re.search(r"[−-]\d|Reward|Value", words)


def test_thousands_of_forbidden_pairs_take_a_few_rows():
    instance = ocsg.generate(200, 50, 1, add="allowed")
    page = report_html(ocsg.Solution(instance=instance, contributions=np.zeros(instance.shape)))
    words = words_of(page)
    assert words.count("May not serve") == 3
    assert f"and {(~instance.allowed[:, 3:]).sum():,} more forbidden pairs" in words


def test_answers_under_rules_speak_of_costs_and_of_no_plan():
    ranking = ocsg.rank_rules(three_depots(), prove=0)
    studies = {
        "what_if_rules": ranking,
        "what_if_agents": rank_agents(ranking.before),
        "what_if_scenario": what_if(ranking.before, without="Dear", prove=0),
        "what_if_other": what_if(ranking.before, without="Near"),
    }
    words = words_of(report_html(ranking.before, studies))
    assert "What does each rule cost? The dearest rule is that Ford must be served" in words
    assert "1 rule is free, proved Near joins at most 2 tasks" in words
    assert "What if we lose Dear? Then no valid plan was found. Not proved." in words
    assert "Total cost 11.50 14.50 +3.00" in words
    assert "It is not the best plan" not in words


def test_a_comparison_in_which_no_run_found_a_plan_has_no_empty_charts():
    plan = ocsg.solve(three_depots(), "greedy")
    failed = compare(replace(three_depots(), max_tasks=0), ["greedy"], runs=2, workers=1)
    page = report_html(plan, {"comparison": failed})
    assert failed.verdict in words_of(page)
    assert len(figures_of(page)) == len(figures_of(report_html(plan)))
