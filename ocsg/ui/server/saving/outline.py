"""A workspace as a little JSON, in which digests stand for the large things."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from operator import is_
from typing import Any

from ocsg.analysis.steering.replanning import Steering
from ocsg.analysis.steering.rule_changes import rule_change
from ocsg.files.json import bounds
from ocsg.files.tables.choices import Choices
from ocsg.model.errors import NoPlanError
from ocsg.model.saved_run import SavedRun
from ocsg.ui.server.saving.parts import Packer, Unpacker
from ocsg.ui.server.workspace import Upload, Workspace

_ANSWER = "what_if"
_VISIT_SECONDS = 60  # Visits alone are written no more often.
_log = logging.getLogger(__name__)


class Marks:
    """Tells cheaply whether a workspace has changed. Its large things are replaced, not changed."""

    def __init__(self, workspace: Workspace) -> None:
        studies = dict(workspace.studies)
        self._large = (
            *(workspace.instance, workspace.earlier, workspace.runs, workspace.steerings),
            *(workspace.bounds, workspace.upload, *studies.values()),
        )
        self._small = (_small_things(workspace), [*studies], workspace.owner)
        self._visit = workspace.seen // _VISIT_SECONDS

    def match(self, other: "Marks") -> bool:
        same = (self._small, self._visit) == (other._small, other._visit)
        return same and all(map(is_, self._large, other._large))


def outline_of(workspace: Workspace, packer: Packer) -> tuple[str, list[str]]:
    """Also names what could not be packed. That is a fault in ocsg, and must not cost the rest."""
    # The jobs are read first, so that one that ends meanwhile is not missed along with its result.
    data = _small_things(workspace)
    data.update(runs=[], studies={}, earlier=[], steerings=[])
    data["problem"] = packer.problem(workspace.instance)
    failed: list[str] = []
    for run in workspace.runs:
        with _noting(failed, f"run #{run.number}"):
            data["runs"].append(vars(run) | {"solution": packer.plan(run.solution)})
    for key, study in dict(workspace.studies).items():
        with _noting(failed, _study_words(key)):
            data["studies"][key] = packer.study(key, study)
    with _noting(failed, "the Undo steps"):
        data["earlier"] = [[packer.problem(old), number] for old, number in workspace.earlier]
    with _noting(failed, "the steering steps"):
        data["steerings"] = [_steering_data(step, packer) for step in workspace.steerings]
    with _noting(failed, "the best bounds"):
        data["bounds"] = bounds.to_data(workspace.bounds)
    if upload := workspace.upload:
        with _noting(failed, "the tables in review"):
            files, choices = packer.files(upload.files), asdict(upload.choices)
            data["upload"] = {"files": files, "tab": upload.tab, "choices": choices}
    return json.dumps(data, separators=(",", ":"), default=_no_value), failed


def workspace_from(outline: str, owner: str, unpacker: Unpacker) -> tuple[Workspace, list[str]]:
    """Under a new token. Also names what could not be read; without the problem it raises."""
    data = json.loads(outline)
    workspace = Workspace(owner, unpacker.problem(data["problem"]))
    workspace.selected_number, workspace.last_number = data["selected"], data["last_number"]
    workspace.choices, workspace.interrupted = data["choices"], tuple(data["unfinished"])
    failed: list[str] = []
    for run in data["runs"]:
        with _noting(failed, f"run #{run['number']}"):
            workspace.runs += (SavedRun(**run | {"solution": unpacker.plan(run["solution"])}),)
    for key, digests in data["studies"].items():
        with _noting(failed, _study_words(key)):
            workspace.studies[key] = unpacker.study(key, digests)
    with _noting(failed, "the Undo steps"):
        workspace.earlier = tuple((unpacker.problem(old), run) for old, run in data["earlier"])
    with _noting(failed, "the steering steps"):
        workspace.steerings = tuple(_steering(step, unpacker) for step in data["steerings"])
    with _noting(failed, "the best bounds"):
        workspace.bounds = bounds.from_data(data.get("bounds", []))
        # The plans found go beside the bounds again, and so guard against a false one.
        workspace.keep_bounds(*workspace.studies.values(), *(r.solution for r in workspace.runs))
    if upload := data.get("upload"):
        with _noting(failed, "the tables in review"):
            files, choices = unpacker.files(upload["files"]), Choices(**upload["choices"])
            workspace.upload = Upload(files, upload["tab"], choices)
    return workspace, failed


def _small_things(workspace: Workspace) -> dict[str, Any]:
    return {
        "unfinished": [*workspace.interrupted, *(job.label for job in workspace.active_jobs)],
        "selected": workspace.selected_number,
        "last_number": workspace.last_number,
        "choices": dict(workspace.choices),
    }


def _no_value(choice: object) -> None:
    """A control whose value is no JSON data comes back unset."""


def _steering_data(step: Steering, packer: Packer) -> dict[str, Any]:
    data: dict[str, Any] = {
        "given": packer.plan(step.given),
        "problem": packer.problem(step.problem),
        "answer": packer.study(_ANSWER, step.answer),
        "plan": step.plan and packer.plan(step.plan),
    }
    if step.no_plan and step.answer.no_plan:  # Its rules are some or all of the answer's.
        places = [step.answer.no_plan.rules.index(rule) for rule in step.no_plan.rules]
        data["no_plan"] = {"rules": places, "disjoint": step.no_plan.disjoint}
    return data


def _steering(data: dict[str, Any], unpacker: Unpacker) -> Steering:
    given, problem = unpacker.plan(data["given"]), unpacker.problem(data["problem"])
    answer, no_plan = unpacker.study(_ANSWER, data["answer"]), None
    if conflict := data.get("no_plan"):
        error = answer.no_plan
        rules = tuple(error.rules[place] for place in conflict["rules"])
        no_plan = NoPlanError(str(error), error.proved, rules, conflict["disjoint"])
    plan = data["plan"] and unpacker.plan(data["plan"])
    return Steering(given, problem, rule_change(given.instance, problem), answer, plan, no_plan)


def _study_words(key: str) -> str:
    return "a what-if answer" if key.startswith(_ANSWER) else f"the {key.rpartition('_')[2]}"


@contextmanager
def _noting(failed: list[str], what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        _log.warning("A saved workspace lacks %s: %r", what, error)
        failed.append(what)
