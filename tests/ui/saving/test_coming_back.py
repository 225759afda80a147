import gc
import sqlite3
import threading
import weakref
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import ocsg
from ocsg.analysis.comparison import plan_comparison
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.study import run_study
from ocsg.ui.inspect.steering.job import step_shown_with
from ocsg.ui.server import store as store_module
from ocsg.ui.server.jobs import Job
from ocsg.ui.server.saving.database import FILE_NAME, Database
from ocsg.ui.server.saving.folder import usual_folder
from ocsg.ui.server.workspace import PRIVATE, Workspace
from tests.support.saving import differences, full_workspace
from tests.support.waiting import wait_until

SAMPLE = Path(__file__).parents[2] / "samples" / "database-v1.sql"


@pytest.fixture
def writes(monkeypatch):
    """Per transaction: how many workspaces and parts it wrote, and on which thread."""
    done, write = [], Database.write

    def counting(self, rows, parts):
        write(self, rows, parts)
        done.append((len(rows), len(parts), threading.current_thread()))

    monkeypatch.setattr(Database, "write", counting)
    return done


def test_everything_comes_back_after_a_restart(restart):
    restart().keep(old := full_workspace())
    new = restart().get(old.token)
    assert new is not old
    old.keep_bounds(*old.studies.values())
    assert list(differences(old, new)) == []
    assert step_shown_with(new, new.runs[-1].solution) is new.steerings[-1]
    assert new.add_run(new.selected).number == 5


def test_a_database_of_schema_1_opens_whole(restart, folder):
    folder.mkdir()
    with closing(sqlite3.connect(folder / FILE_NAME)) as connection:
        connection.executescript(SAMPLE.read_text())
    store = restart()
    (entry,) = store.owned_by("teacher")
    workspace = store.get(entry.token)
    assert (entry.name, workspace.selected.value) == ("Three depots", -11.5)
    assert [run.number for run in workspace.runs] == [1, 3, 4]
    assert [step.plan and step.plan.value for step in workspace.steerings] == [None, -14.5]
    assert [len(workspace.studies[key].trials) for key in ("comparison", "benchmark")] == [4, 4]
    assert workspace.studies["reproduction"].first.trials[0].value == 7.5
    assert workspace.studies["what_if_overlap_1"].after.value == 63
    assert len(workspace.studies["what_if_agents_2"].ranks) == 4
    assert workspace.bounds.of(workspace.earlier[0][0]) <= 100
    assert workspace.choices == {"solve_seed": ["solve_seed", 7]}
    assert workspace.upload.files[0][1].decode("cp1250") == "Who,Hours\nŁucja,30\n"
    assert workspace.interrupted == ("The race",)


def test_only_what_changed_is_written(restart, two_sites, writes):
    store, workspace = restart(), Workspace("me", two_sites)
    store.keep(workspace)
    planned = plan_comparison(two_sites, ["random"], 3, Budget(30))
    first, second, third = run_study(planned, 1).trials
    changes = [
        lambda: None,  # The problem.
        lambda: None,
        lambda: workspace.add_run(ocsg.solve(two_sites, generations=2)),
        lambda: workspace.studies.update(comparison=planned.with_trial(third).with_trial(first)),
        lambda: workspace.studies.update(
            comparison=workspace.studies["comparison"].with_trial(second)
        ),
        lambda: workspace.choices.update(seed=["seed", 2]),
        lambda: store.keep(workspace.copy_for("student")),
    ]
    for change in changes:
        change()
        store.saver.save()
    assert [parts for _, parts, _ in writes] == [1, 1, 2, 1, 0, 0]
    trials = restart().get(workspace.token).studies["comparison"].trials
    assert list(differences((first, second, third), trials)) == []


def test_a_change_is_saved_unasked_on_another_thread(restart, two_sites, writes):
    store = restart()
    store.saver.start()
    store.keep(Workspace("me", two_sites))
    assert wait_until(lambda: writes)[0][2] is not threading.current_thread()


def test_a_running_job_comes_back_as_interrupted_and_an_ended_one_does_not(restart, two_sites):
    restart().keep(workspace := Workspace("me", two_sites))
    workspace.jobs["a"] = Job(owner="me", label="The race", state="running")
    workspace.jobs["b"] = Job(owner="me", label="Search", state="done")
    for _ in range(2):  # Until its owner has seen that.
        again = restart().get(workspace.token)
        assert (again.interrupted, again.jobs) == (("The race",), {})
    assert again.copy_for("student").interrupted == ()


def test_a_copy_gets_no_upload_and_no_pasted_text():
    teacher = Workspace("teacher", ocsg.example("tiny"))
    teacher.upload, teacher.choices = object(), {f"{PRIVATE}pasted": ["", "Pay"], "seed": ["", 2]}
    student = teacher.copy_for("student")
    assert (student.upload, list(student.choices)) == (None, ["seed"])


def test_a_saved_workspace_leaves_memory_unless_a_page_holds_it(restart, two_sites, monkeypatch):
    monkeypatch.setattr(store_module, "_AT_HAND", 1)
    store = restart()
    store.keep(open_in_a_page := Workspace("me", two_sites))
    store.keep(closed := Workspace("me", replace(two_sites, name="Closed")))
    token, closed = closed.token, weakref.ref(closed)
    store.keep(Workspace("me", two_sites))
    assert closed() is not None  # It is not saved yet.
    store.saver.save()
    store.keep(Workspace("me", two_sites))
    gc.collect()
    assert closed() is None
    assert store.get(token).instance.name == "Closed"
    assert store.get(open_in_a_page.token) is open_in_a_page


def test_a_browser_is_offered_its_own_work_only_and_the_latest_first(restart, two_sites):
    store = restart()
    for owner, name, age in ("me", "Old", 500), ("you", "Yours", 0), ("me", "New", 100):
        store.keep(workspace := Workspace(owner, replace(two_sites, name=name)))
        workspace.seen -= age
    store.keep(Workspace("me", ocsg.example("relief")))  # As it was when it was opened.
    assert [entry.name for entry in store.owned_by("me")] == ["New", "Old"]
    assert [entry.name for entry in restart().owned_by("me")] == ["New", "Old"]


def test_variables_choose_the_folder_and_tests_have_their_own(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("OCSG_MEMORY_ONLY", "0")
    assert usual_folder().is_relative_to(tmp_path_factory.getbasetemp())
    monkeypatch.setenv("OCSG_MEMORY_ONLY", "1")
    assert usual_folder() is None
