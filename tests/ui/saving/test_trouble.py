import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

import ocsg
from ocsg.ui.server.saving.database import FILE_NAME, SavingError
from ocsg.ui.server.saving.saver import Saver, UnreadableError
from ocsg.ui.server.store import Store
from ocsg.ui.server.workspace import Workspace


def execute(file, script):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(script)


def overwrite(file, start, count):
    content = file.read_bytes()
    file.write_bytes(content[:start] + b"\xff" * count + content[start + count :])


@pytest.fixture
def saved(restart, two_sites):
    """A workspace with one run, on a server that has stopped."""
    store, workspace = restart(), Workspace("me", two_sites)
    workspace.add_run(ocsg.solve(two_sites, generations=2))
    store.keep(workspace)
    store.saver.close()
    return workspace


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: file.write_text("Dear diary"), "is damaged"),
        (lambda file: file.write_bytes(file.read_bytes()[:9000]), "is damaged"),
        (lambda file: overwrite(file, 4 * 4096, 4096), "is damaged"),
        (lambda file: overwrite(file, file.read_bytes().index(b"TABLE parts"), 1), "is damaged"),
        (lambda file: overwrite(file, file.read_bytes().index(b"Two sites"), 1), "is damaged"),
        (lambda file: execute(file, "PRAGMA application_id = 5"), "not ocsg's"),
        (lambda file: execute(file, "DROP TABLE parts"), "is damaged"),
        (lambda file: execute(file, "PRAGMA user_version = 2"), "from a newer ocsg"),
    ],
)
def test_a_database_that_cannot_be_used_is_left_as_it_is(saved, restart, folder, spoil, words):
    spoil(file := folder / FILE_NAME)
    before, store = file.read_bytes(), restart()
    store.keep(new := Workspace("me", saved.instance))
    store.saver.close()
    assert words in str(store.saver.trouble) and str(file) in str(store.saver.trouble)
    assert (store.get(new.token), store.get(saved.token)) == (new, None)
    assert file.read_bytes() == before


def test_a_second_server_works_in_memory_and_saves_once_the_first_has_gone(saved, restart, folder):
    first, second = restart(), Store(saver=Saver(folder))
    second.keep(new := Workspace("me", saved.instance))
    assert "Another ocsg server is using" in str(second.saver.trouble)
    assert first.is_saving and second.get(new.token) is new
    first.saver.close()
    second.saver.close()
    third = restart()
    assert third.get(new.token) and third.get(saved.token)


def test_a_folder_that_cannot_be_made_is_named_and_used_once_it_can(restart, folder, two_sites):
    folder.write_text("A file is in the way.")
    store = restart()
    store.keep(workspace := Workspace("me", two_sites))
    assert str(store.saver.trouble).startswith(f"{folder} cannot be written to (")
    folder.unlink()
    assert restart().get(workspace.token)


def test_a_full_disk_keeps_the_last_state_and_catches_up(saved, restart):
    store = restart()
    workspace, connection = store.get(saved.token), store.saver._database._connection
    connection.execute("PRAGMA max_page_count = 1")  # SQLite takes it as "no more than now".
    workspace.set_instance(large := ocsg.generate(150, 4, 2))
    store.saver.save()
    assert "is full" in str(store.saver.trouble)
    assert store.saver.entries[saved.token].name == "Two sites"
    connection.execute("PRAGMA max_page_count = 100000")
    store.saver.save()
    assert store.is_saving
    assert restart().get(saved.token).instance == large


def test_a_deletion_that_the_disk_refuses_is_not_called_done(saved, restart):
    store = restart()
    workspace = store.get(saved.token)
    store.saver._database._connection.execute("PRAGMA query_only = ON")
    with pytest.raises(SavingError, match="cannot be written to"):
        store.delete(saved.token, "me")
    assert store.get(saved.token) is workspace and not workspace.deleted


def test_a_file_that_is_deleted_under_the_server_is_written_again(saved, restart, folder):
    store = restart()
    store.get(saved.token)
    store.saver.save()
    (folder / FILE_NAME).unlink()
    assert len(restart().get(saved.token).runs) == 1


def test_a_damaged_part_costs_only_itself_and_its_workspace_stays(saved, restart, folder):
    plan = "SELECT json_extract(outline, '$.runs[0].solution[0]') FROM workspaces"
    execute(folder / FILE_NAME, f"UPDATE parts SET content = x'00' WHERE digest = ({plan})")
    for _ in range(2):
        with pytest.raises(UnreadableError, match="run #1") as raised:
            restart().get(saved.token)
        assert (raised.value.rest.instance, raised.value.rest.runs) == (saved.instance, ())


def test_a_result_that_cannot_be_encoded_costs_only_itself(restart, two_sites):
    store, workspace = restart(), Workspace("me", two_sites)
    plan = ocsg.solve(two_sites, generations=2)
    workspace.add_run(replace(plan, settings={"odd": object()}))
    workspace.add_run(plan)
    store.keep(workspace)
    store.saver.save()
    assert store.saver.left_out_of(workspace) == ["run #1"]
    assert [run.number for run in restart().get(workspace.token).runs] == [2]
