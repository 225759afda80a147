import errno
import shutil
from pathlib import Path

import pytest
from numba.core.caching import IndexDataCacheFile

import ocsg
from ocsg.solvers.compiled import kernel as kernels

DAMAGE = {
    "emptied": lambda content: b"",
    "cut off": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "garbled": lambda content: content[:200] + bytes([content[200] ^ 1]) + content[201:],
}


def double(number):
    return 2 * number


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setattr(kernels, "_cache_folder", lambda: str(tmp_path))
    return tmp_path


def start(number=21):
    """Calls a fresh kernel, as a new process would, and says where its code came from."""
    compiled = kernels.kernel(double)
    assert repr(compiled(number)) == repr(2 * number)
    return "loaded" if compiled.stats.cache_hits else "compiled"


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_file_is_compiled_again_and_replaced(folder, pattern, damage):
    assert [start(), start()] == ["compiled", "loaded"]
    (file,) = folder.rglob(pattern)
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [start(), start()] == ["compiled", "loaded"]


def test_a_full_disk_fails_no_run(monkeypatch):
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full_disk)
    assert [start(), start()] == ["compiled", "compiled"]


def test_a_file_that_cannot_be_opened_fails_no_run(folder):
    start()
    (index,) = folder.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert start() == "compiled"


def test_code_for_other_types_is_never_loaded(folder):
    start(21)
    (index,), (data,) = folder.rglob("*.nbi"), folder.rglob("*.nbc")
    for_integers = data.read_bytes()
    index.unlink()
    start(0.25)
    data.write_bytes(for_integers)  # As if the disk had filled up after the index was written.
    assert start(0.25) == "compiled"


@pytest.mark.parametrize("source", ["solvers/run.py", "model/limits.py", "model/history.py"])
def test_an_edit_to_what_kernels_use_changes_the_folder(folder, source):
    for part in "solvers", "model":
        shutil.copytree(Path(ocsg.__file__).parent / part, folder / part)
    before = kernels.source_digest(folder)
    (folder / source).write_text("EDITED = True")
    assert kernels.source_digest(folder) != before
