"""A workspace that holds one of everything, and a way to compare two without any file format."""

import dataclasses
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

import ocsg
from ocsg.analysis.benchmark import plan_benchmark
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.paper import plan_reproduction
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.steering.replanning import Replanning
from ocsg.analysis.steering.rule_changes import steered
from ocsg.analysis.study import Trial, run_study
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import RankingInquiry, ScenarioInquiry
from ocsg.files.tables.choices import Choices
from ocsg.model.rules import Rule
from ocsg.ui.server.workspace import Upload, Workspace
from tests.support.what_if import three_depots


def full_workspace():
    tiny, depots = ocsg.example("tiny"), replace(three_depots(), name="Three depots")
    workspace = Workspace("teacher", tiny)
    plan = workspace.add_run(ocsg.solve(tiny, generations=3)).solution
    proof = workspace.add_run(replace(plan, bound=100), title="with a bound")
    workspace.remove_runs([proof.number])  # Only the workspace knows the bound now.

    problems = [BenchmarkProblem(p.name, p, None, None) for p in (tiny, depots)]
    paper = replace(plan_reproduction(["tasks"], 1), trials=(Trial(2, 7.5, 30, 0.25, None),))
    workspace.studies = {
        "comparison": ocsg.compare(tiny, ["de", "random"], 2, evaluations=90, workers=1),
        "benchmark": run_study(plan_benchmark(problems, ["de", "greedy"], 1, Budget(90)), 1),
        "reproduction": FollowUp.of(paper, (Trial(1, 3.0, 30, 0.5, 0.125),)),
        "what_if_overlap_1": _result(ScenarioInquiry(plan, Change(disjoint=True), iterations=20)),
        "what_if_agents_2": _result(RankingInquiry(plan, "agents", iterations=20)),
    }

    workspace.set_instance(depots)
    given = workspace.add_run(ocsg.solve(depots, "greedy"), challenges=1).solution
    for agent, task in ("Dear", "Ford"), ("Near", "Mill"):  # The first leaves no plan.
        workspace.set_instance(steered(depots, [Rule("allowed", False, agent, task)]))
        workspace.add_steering(_result(Replanning(given, workspace.instance, 0)))
    workspace.selected_number = 3
    workspace.choices = {"solve_seed": ["solve_seed", 7]}
    files = [("staff.csv", "Who,Hours\nŁucja,30\n".encode("cp1250"))]
    workspace.upload = Upload(files, "Paste", Choices(columns={"Hours": "ignore"}, unit_cost=2.5))
    return workspace


def _result(work):
    for _ in work.slices():
        pass
    return work.result


def differences(old, new, place=""):
    """The places at which two things differ, field by field."""
    if isinstance(old, np.ndarray | float):
        if not np.array_equal(old, new, equal_nan=True):
            yield place
    elif (fields := _fields(old)) is None:
        if old != new:
            yield f"{place}: {old!r} became {new!r}"
    elif (others := _fields(new)) is None or fields.keys() != others.keys():
        yield f"{place}: its parts"
    else:
        for name, value in fields.items():
            yield from differences(value, others[name], f"{place}.{name}")


def _fields(thing):
    if isinstance(thing, Workspace):
        return {name: v for name, v in vars(thing).items() if name not in ("seen", "_lock")}
    if dataclasses.is_dataclass(thing):
        return {field.name: getattr(thing, field.name) for field in dataclasses.fields(thing)}
    if isinstance(thing, Exception):
        return {"message": str(thing), **vars(thing)}
    if isinstance(thing, list | tuple):
        return dict(enumerate(thing))
    return thing if isinstance(thing, Mapping) else None
