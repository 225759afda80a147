"""A whole workspace as one file: the problem, the runs and the studies."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

from pydantic import Field

from ocsg.analysis.best_bounds import BestBounds, Subject
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.files.json import benchmark, bounds, comparison, reproduction, what_if
from ocsg.files.json.instance import instance_from_data, instance_to_data, study_version_for
from ocsg.files.json.lenient import check_format
from ocsg.files.json.parsing import parse_json_text
from ocsg.files.json.solution import solution_from_data, solution_to_data
from ocsg.files.json.strict import Record, validated
from ocsg.files.text.decoding import decode_all
from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.saved_run import MOST_RUNS, SavedRun
from ocsg.solvers.readings import reading_behind

FORMAT = "ocsg-workspace"
VERSION = 4
MAX_WORKSPACE_BYTES = 100 * 2**20

# By the start of a study's key. Each module has `to_data` and `from_data`.
_STUDY_FORMATS = {
    "benchmark": benchmark,
    "comparison": comparison,
    "reproduction": reproduction,
    "what_if": what_if,
}
_MOST_STUDIES, _MOST_STUDIES_BEFORE_VERSION_4 = 40, 20


@dataclass(frozen=True)
class SavedWorkspace:
    instance: Instance
    runs: tuple[SavedRun, ...]
    selected: int | None
    studies: Mapping[str, Any]
    bounds: BestBounds = field(default_factory=BestBounds)


# Version 1 allows a whole number here to be written as 3.0 or "3", so these two are not strict.
class _Run(Record, strict=False):
    number: int = Field(ge=1, le=10**9)
    challenges: int | None = None
    title: str = Field(default="", max_length=200)
    problem: int = Field(ge=0)
    solution: dict[str, Any]


class _File(Record, strict=False):
    problems: list[dict[str, Any]] = Field(min_length=1, max_length=MOST_RUNS + 1)
    runs: list[_Run] = Field(max_length=MOST_RUNS)
    selected: int | None = None
    studies: dict[str, Any] = Field(max_length=_MOST_STUDIES)
    bounds: list[Any] = Field(default_factory=list)


def workspace_to_json(saved: SavedWorkspace) -> bytes:
    """Runs on one problem share it. The first of the problems is the current one."""
    problems, runs = [instance_to_data(saved.instance)], []
    for run in saved.runs:
        solution = solution_to_data(run.solution)
        if (problem := solution.pop("instance")) not in problems:
            problems.append(problem)
        place: dict[str, Any] = {"number": run.number, "challenges": run.challenges}
        if run.title:
            place["title"] = run.title
        runs.append({**place, "problem": problems.index(problem), "solution": solution})
    studies = {key: study_format(key).to_data(study) for key, study in saved.studies.items()}
    versions = [study.get("version", 1) for study in studies.values()]
    further = bounds.to_data(_further_bounds(saved))
    if further or any(r.title for r in saved.runs) or len(studies) > _MOST_STUDIES_BEFORE_VERSION_4:
        versions.append(4)
    data = {
        "format": FORMAT,
        "version": max([*map(study_version_for, _problems_in(saved)), *versions]),
        "problems": problems,
        "runs": runs,
        "selected": saved.selected,
        "studies": studies,
        **({"bounds": further} if further else {}),
    }
    return json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()


def read_workspace(name: str, content: bytes) -> tuple[SavedWorkspace, list[str]]:
    """The workspace, with every plan checked and scored afresh, and the warnings about it."""
    if len(content) > MAX_WORKSPACE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_WORKSPACE_BYTES // 2**20} MB.")
    diagnostics = Diagnostics()
    (text,) = decode_all([(name, content)], diagnostics)
    data = parse_json_text(name, text, most_problems=10)
    if isinstance(data, dict) and {"agents", "allocations"} & set(data):
        raise InputError(f"{name} is one problem or solution. Open it on the Problem page.")
    check_format(data, FORMAT, VERSION)
    file = _validated(name, data)
    instance, found = instance_from_data(file.problems[0])
    problems, runs, warnings = {0: instance}, [], [*diagnostics.warnings, *found]
    for run in file.runs:
        try:
            solution, found = solution_from_data(
                run.solution | {"instance": file.problems[run.problem]}
            )
        except InputError as error:
            raise InputError(*(f"Run #{run.number}: {fault}" for fault in error.problems)) from None
        shared = problems.setdefault(run.problem, solution.instance)
        solution = replace(solution, instance=shared)
        reading = reading_behind(solution)
        runs.append(SavedRun(run.number, solution, run.challenges, reading, run.title))
        warnings += [f"Run #{run.number}: {warning}" for warning in found]
    studies = {key: study_format(key).from_data(study) for key, study in file.studies.items()}
    saved = SavedWorkspace(instance, tuple(runs), file.selected, studies)
    best = _bounds_in_results(saved).with_facts(bounds.from_data(file.bounds).known.items())
    return replace(saved, bounds=best), warnings


def _bounds_in_results(saved: SavedWorkspace) -> BestBounds:
    return BestBounds().including([*saved.studies.values(), *(run.solution for run in saved.runs)])


def _further_bounds(saved: SavedWorkspace) -> BestBounds:
    """Those for the file's problems that none of its runs and studies holds any more."""
    held = _bounds_in_results(saved)
    return BestBounds(
        {
            subject: worth
            for problem in _problems_in(saved)
            for subject in (Subject.of(problem), Subject.of(problem, disjoint=True))
            if (worth := saved.bounds.known.get(subject))
            and worth.bound < held.of(problem, subject.disjoint)
        }
    )


def _problems_in(saved: SavedWorkspace) -> Iterator[Instance]:
    """A study may be about another problem than any run is."""
    yield saved.instance
    yield from (run.solution.instance for run in saved.runs)
    for study in saved.studies.values():
        if isinstance(study, Comparison):
            yield study.instance
        if isinstance(study, Scenario | Ranking):
            yield study.before.instance
        if isinstance(study, Scenario):
            yield study.changed


def _validated(name: str, data: Any) -> _File:
    file = validated(_File, data, name)
    if len({run.number for run in file.runs}) < len(file.runs):
        raise InputError(f"{name}: two runs have the same number.")
    for run in file.runs:
        if run.problem >= len(file.problems):
            raise InputError(f"{name}: run #{run.number} is for a problem that the file lacks.")
    return file


def study_format(key: str) -> ModuleType:
    for start, module in _STUDY_FORMATS.items():
        if key.startswith(start):
            return module
    raise InputError(f"The workspace holds a study '{key}' that this ocsg does not know.")
