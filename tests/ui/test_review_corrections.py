from dataclasses import replace

import pytest
import streamlit as st

from ocsg.files.reading import open_files
from ocsg.files.tables.roles import TableKind
from ocsg.ui.problem.review.pending import Pending, pending_tables
from ocsg.ui.server.saving.saver import entry_of
from ocsg.ui.server.workspace import Workspace

TABLES = {
    "people.csv": "Name,Hours,Rate\nŁucja,30,80\nBo,40,55\n",
    "jobs.csv": "Job,Hours,Fee,Bonus\nAudit,45,4000,10\nShop,30,1900,20\n",
    "costs.csv": ",Audit,Shop\nŁucja,1,2\nBo,3,4\n",
}


class Session(dict):
    __getattr__ = dict.__getitem__


@pytest.fixture(autouse=True)
def with_bonus_as_reward(monkeypatch, two_sites):
    monkeypatch.setattr(st, "session_state", Session(workspace=Workspace("me", two_sites)))
    files = [(name, text.encode("cp1250")) for name, text in TABLES.items()]
    Pending(files, open_files(files), "Paste").correct(columns={"jobs.csv:column D": "reward"})


def test_a_role_outlasts_a_new_kind_for_another_table():
    pending_tables().take_for("costs.csv", TableKind.JOINING)
    problem = pending_tables().review.instance
    assert problem.reward.tolist() == [10, 20]
    assert problem.joining_cost.tolist() == [[1, 2], [3, 4]]


def test_kinds_and_roles_outlast_a_new_encoding():
    pending_tables().take_for("costs.csv", TableKind.IGNORE)
    pending_tables().decode_as("cp1250")
    problem = pending_tables().review.instance
    assert problem.reward.tolist() == [10, 20]
    assert not problem.delivery_cost.any()


@pytest.mark.parametrize(
    ("file", "name"),
    [("Road_works 2027.csv", "Road works 2027"), ("The pasted text", "Unnamed: Audit and Shop")],
)
def test_a_workspace_is_known_by_its_file_or_else_by_its_tasks(file, name):
    files = [(file, f"{TABLES['people.csv']}\n{TABLES['jobs.csv']}".encode())]
    pending = Pending(files, open_files(files), "Paste")
    problem = pending.review.instance
    assert entry_of(Workspace("me", pending.named(problem))).name == name
    assert pending.named(replace(problem, name="Ours")).name == "Ours"


def test_a_role_is_dropped_when_its_table_changes_sides():
    pending_tables().take_for("people.csv", TableKind.TASKS)
    assert pending_tables().review.instance.capacity.tolist() == [[45], [30]]
