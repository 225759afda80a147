"""What was left out or assumed must reach whoever reads a result."""

import csv
import io
from dataclasses import replace
from html import escape

import openpyxl
import pytest
from click.testing import CliRunner

import ocsg
from ocsg.cli import compare, solve
from ocsg.files.json.instance import instance_to_data
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.files.writing import instance_bytes, solution_bytes
from ocsg.model.reshaping import subset
from ocsg.model.saved_run import SavedRun
from ocsg.ui.reading_notes import with_current_notes
from ocsg.ui.server.workspace import Workspace
from tests.support.files import HARVEST, filled_in_order, harvest_data, opened, refusal

ASSUMED, LEFT_OUT = NOTES = ("=1+1 was assumed.", "Column '<b>Deadline</b>' was left out.")
NOTED = replace(HARVEST, reading_notes=NOTES)
PLAN = filled_in_order(NOTED)


def test_notes_change_neither_the_version_nor_the_checksum():
    assert (instance_to_data(NOTED)["version"], NOTED.checksum) == (1, HARVEST.checksum)
    assert "reading_notes" not in instance_to_data(HARVEST)


def test_saved_files_give_them_back_without_a_warning():
    for content in (
        instance_bytes(NOTED, ".json"),
        instance_bytes(NOTED, ".xlsx"),
        solution_bytes(PLAN, ".json"),
    ):
        reading = opened(content)
        assert (reading.instance.reading_notes, reading.warnings) == (NOTES, ())
    cleared = SavedWorkspace(HARVEST, (SavedRun(1, PLAN),), 1, {})
    saved, _ = read_workspace("w", workspace_to_json(cleared))
    assert saved.instance.reading_notes == ()
    assert saved.runs[0].solution.instance.reading_notes == NOTES


def test_notes_in_json_are_text():
    assert opened(harvest_data() | {"reading_notes": "One."}).instance.reading_notes == ("One.",)
    assert "A reading note must be text" in refusal(harvest_data() | {"reading_notes": [{}]})


def test_they_follow_a_changed_problem():
    assert subset(NOTED, "agents", [0, 2]).reading_notes == NOTES
    answer = ocsg.what_if(PLAN, without="Birch", supply={"Carts": 2}, iterations=10)
    assert answer.before.instance.reading_notes == answer.after.instance.reading_notes == NOTES


def test_words_and_exports_show_them_as_text_with_what_was_left_out_first():
    assert f"{LEFT_OUT} {ASSUMED}" in str(ocsg.explain(PLAN))
    header = solution_bytes(PLAN, ".html").decode().partition("</header>")[0]
    assert escape("<b>Deadline</b>") in header
    summary = openpyxl.load_workbook(io.BytesIO(solution_bytes(PLAN, ".xlsx")))["Summary"]
    cells = [text for label, text in summary.rows if label.value == "Reading note"]
    assert [(c.value, c.data_type) for c in cells] == [(LEFT_OUT, "s"), (ASSUMED, "s")]


@pytest.mark.parametrize("plan", [PLAN, replace(PLAN, contributions=0 * PLAN.contributions)])
def test_a_plan_as_csv_has_them_once(plan):
    first, *rest = csv.DictReader(io.StringIO(solution_bytes(plan, ".csv").decode("utf-8-sig")))
    assert first["reading_notes"] == f"'{ASSUMED} {LEFT_OUT}"
    assert not any(row["reading_notes"] for row in rest)


def test_the_commands_show_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ocsg.write(NOTED, "p.json")
    for command, words in (
        (solve, "--generations 1"),
        (solve, "--generations 1 --json"),
        (compare, "--solvers de --runs 2 --evaluations 60 --out r.csv --summary s.tex"),
    ):
        assert LEFT_OUT in CliRunner().invoke(command.command, ["p.json", *words.split()]).stdout
    assert all("Deadline" in (tmp_path / name).read_text("utf-8") for name in ("r.csv", "s.tex"))


def test_clearing_reaches_earlier_results_on_that_problem_alone_and_can_be_undone():
    workspace, other = Workspace("owner", NOTED), replace(NOTED, reward=[1, 2])
    workspace.set_instance(HARVEST)
    assert with_current_notes(workspace, NOTED).reading_notes == ()
    assert with_current_notes(workspace, other).reading_notes == NOTES
    workspace.undo()
    assert with_current_notes(workspace, HARVEST).reading_notes == NOTES
