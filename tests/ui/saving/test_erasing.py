import os
import random
import time
from dataclasses import replace

import pytest

from ocsg.files.tables.choices import Choices
from ocsg.ui.server.saving import saver
from ocsg.ui.server.workspace import Upload, Workspace

DAY = 24 * 3600


def noise(seed, size=20_000):
    """It does not compress, so it stands in the file as it is."""
    return random.Random(seed).randbytes(size)


def with_upload(instance, name, content, days_ago=0):
    workspace = Workspace("me", replace(instance, name=name))
    workspace.upload = Upload([("file", content)], "Paste", Choices())
    workspace.seen -= days_ago * DAY
    return workspace


def saved_before(store, workspaces):
    for workspace in workspaces:
        store.saver.follow(workspace)
    store.saver.save()


def names(store):
    return [entry.name for entry in store.owned_by("me")]


def pieces_on_disk(folder, content):
    disk = b"".join(path.read_bytes() for path in folder.iterdir())
    return sum(content[start : start + 10] in disk for start in range(0, len(content), 200))


def test_deleting_leaves_no_byte_behind_and_spares_a_copy(restart, folder, two_sites):
    store, secret = restart(), with_upload(two_sites, "First name", noise(1))
    secrets = [noise(1), noise(2), b"First name", b"Later name", secret.token.encode()]
    store.keep(secret)
    store.keep(other := with_upload(two_sites, "Other", noise(3)))
    store.saver.save()
    assert all(pieces_on_disk(folder, content) for content in (noise(1), b"First name"))
    secret.upload = Upload([("file", noise(2))], "Paste", Choices())
    secret.set_instance(replace(two_sites, name="Later name"))
    store.saver.save()
    secret.set_instance(two_sites)
    store.keep(copy := secret.copy_for("student"))
    store.saver.save()

    store.delete(secret.token, "student")
    assert store.get(secret.token) is secret
    store.delete(secret.token, "me")
    store.keep(secret)  # A tab that still shows it.
    store.saver.save()
    assert [pieces_on_disk(folder, content) for content in secrets] == [0] * 5
    assert (secret.deleted, store.get(secret.token)) == (True, None)
    store = restart()
    assert store.get(secret.token) is None
    assert store.get(copy.token).instance == two_sites
    assert store.get(other.token).upload.files == [("file", noise(3))]


def test_age_is_bounded_and_announced_and_a_visit_renews(restart, two_sites, monkeypatch):
    monkeypatch.setattr(saver, "_TIDY_EVERY_SECONDS", -1)
    ages = {"Fresh": 1, "Due": 170, "Overdue": 181, "Visited": 200}
    old = [with_upload(two_sites, name, b"", days) for name, days in ages.items()]
    saved_before(restart(), old)
    store = restart()
    assert [store.saver.going_soon(e) for e in store.owned_by("me")] == [False, True, True, True]
    store.get(old[-1].token)
    store = restart(grace_seconds=0)
    assert names(store) == ["Visited", "Fresh", "Due"]
    assert store.owned_by("me")[0].visited == pytest.approx(time.time(), abs=DAY)


@pytest.mark.parametrize("limit", [{"most_workspaces": 5}, {"most_bytes": 1_100_000}])
def test_size_is_bounded_and_what_was_announced_goes(restart, folder, two_sites, limit):
    five = [with_upload(two_sites, f"W{n}", noise(n, 200_000), days_ago=9 - n) for n in range(5)]
    saved_before(restart(), five)
    store = restart(**limit)
    assert [e.name for e in store.owned_by("me") if store.saver.going_soon(e)] == ["W1", "W0"]
    store.keep(with_upload(two_sites, "W5", noise(5, 200_000)))
    store.saver.save()
    assert names(store) == ["W5", "W4", "W3", "W2", "W1"]
    assert sum(path.stat().st_size for path in folder.iterdir()) <= 1_100_000


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps a user's data folder private itself.")
def test_only_its_user_can_read_the_folder_and_the_files(restart, folder, two_sites):
    def modes():
        restart().keep(Workspace("me", two_sites))
        store = restart()
        saved_before(store, [Workspace("me", two_sites)])
        return [path.stat().st_mode & 0o777 for path in [folder, *folder.glob("workspaces*")]]

    assert modes() == [0o700, 0o600, 0o600]
    for path in [folder, *folder.iterdir()]:
        path.chmod(0o755 if path.is_dir() else 0o644)
    assert modes() == [0o700, 0o600, 0o600]
    (folder / "thesis.tex").touch()  # Now the folder is the user's own.
    folder.chmod(0o755)
    assert modes() == [0o755, 0o600, 0o600]
