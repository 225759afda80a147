"""What a class has handed in: a Python file for each student, or a folder for each."""

from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from pathlib import Path

from ocsg.analysis.assignment.trying import Submission
from ocsg.files.export.starter_solver import STARTER_FILE, STARTER_SOLVER
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed, printable

_ARCHIVES = ".zip", ".7z", ".rar", ".tar", ".gz", ".tgz"


def find_submissions(path: Path) -> list[Submission]:
    """In order of name. What cannot be run is listed too, so that no student is overlooked."""
    path = path.expanduser()
    try:
        entries = [path] if path.is_file() else _visible(path)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {str(error.strerror).lower()}.") from None
    # A table is the teacher's own, such as an earlier ranking.
    found = [_submission(entry) for entry in entries if entry.suffix.lower() != ".csv"]
    if not any(submission.file for submission in found):
        if path.is_file() and _is_python(path):
            raise InputError(found[0].refusal)
        raise InputError(
            f"{path} holds no submission. Give a .py file, or a folder with a .py file or a folder "
            "for each student. Unpack a ZIP file first."
        )
    return found


def _submission(entry: Path) -> Submission:
    name = printable(entry.name)
    try:
        file = _main_script(entry) if entry.is_dir() else entry
        _check_script(file)
    except OSError as error:
        return Submission(name, None, f"It cannot be read: {str(error.strerror).lower()}.")
    except InputError as error:
        return Submission(name, None, str(error))
    return Submission(name, file)


def _main_script(folder: Path) -> Path:
    scripts = _scripts_in(folder)
    # A student who works in a copy often hands in the starter too, which would get the mark.
    scripts = [script for script in scripts if not _is_starter(script)] or scripts
    chosen = [script for script in scripts if script.name.lower() == STARTER_FILE] or scripts
    if len(chosen) == 1:
        return chosen[0]
    if chosen:
        raise InputError(
            f"The folder has {_names(chosen, folder)}. Call only the main one {STARTER_FILE}."
        )
    others = _visible(folder)
    only = f", only {_names(others, folder)}" if others else ""
    raise InputError(f"The folder has no Python file (.py){only}.{_unpacking_hint(others)}")


def _scripts_in(folder: Path) -> list[Path]:
    """Its own, or else those further down, where unpacking an archive often puts them."""
    entries = _visible(folder)
    return list(filter(_is_python, entries)) or [
        script for entry in entries if _may_hold_work(entry) for script in _scripts_in(entry)
    ]


def _may_hold_work(entry: Path) -> bool:
    """A virtual environment is full of other people's scripts."""
    return entry.is_dir() and not entry.is_symlink() and not (entry / "pyvenv.cfg").exists()


def _check_script(file: Path) -> None:
    if not _is_python(file):
        hint = _unpacking_hint([file])
        raise InputError(f"It is not a Python file (.py), or a folder with one.{hint}")
    if _start_of(file).startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        raise InputError(
            f"{printable(file.name)} is saved as UTF-16, which Python cannot run. Save it as UTF-8."
        )


def _is_starter(script: Path) -> bool:
    """Also after an editor has changed its line ends or blanks."""
    return _start_of(script).removeprefix(BOM_UTF8).split() == STARTER_SOLVER.encode().split()


def _start_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(2 * len(STARTER_SOLVER))


def _unpacking_hint(entries: list[Path]) -> str:
    packed = any(entry.suffix.lower() in _ARCHIVES for entry in entries)
    return " Unpack the archive first." if packed else ""


def _names(paths: list[Path], folder: Path) -> str:
    return listed([printable(path.relative_to(folder).as_posix()) for path in paths])


def _is_python(path: Path) -> bool:
    return path.suffix.lower() == ".py" and path.is_file()


def _visible(folder: Path) -> list[Path]:
    clutter = "__pycache__", "__MACOSX", "Thumbs.db", "desktop.ini"
    entries = (e for e in folder.iterdir() if not e.name.startswith(".") and e.name not in clutter)
    return sorted(entries, key=lambda entry: (entry.name.casefold(), entry.name))
