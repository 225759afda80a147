"""What a class has handed in: a Python file for each student, or a folder for each."""

from pathlib import Path

from ocsg.analysis.assignment.trying import Submission
from ocsg.files.export.starter_solver import STARTER_FILE
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed, printable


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
        raise InputError(
            f"{path} holds no submission. Give a .py file, or a folder with a .py file or a folder "
            "for each student. Unpack a ZIP file first."
        )
    return found


def _submission(entry: Path) -> Submission:
    name = printable(entry.name)
    try:
        if not entry.is_dir():
            if _is_python(entry):
                return Submission(name, entry)
            return Submission(name, None, "It is not a Python file (.py), or a folder with one.")
        scripts = _scripts_in(entry)
    except OSError as error:
        return Submission(name, None, f"It cannot be read: {str(error.strerror).lower()}.")
    chosen = [script for script in scripts if script.name.lower() == STARTER_FILE] or scripts
    if len(chosen) == 1:
        return Submission(name, chosen[0])
    if not scripts:
        return Submission(name, None, "The folder has no Python file (.py).")
    names = listed([printable(script.name) for script in scripts])
    return Submission(name, None, f"The folder has {names}. Call the main one {STARTER_FILE}.")


def _scripts_in(folder: Path) -> list[Path]:
    entries = _visible(folder)
    # Unpacking an archive often puts a folder in a folder.
    if len(entries) == 1 and entries[0].is_dir() and not entries[0].is_symlink():
        return _scripts_in(entries[0])
    return list(filter(_is_python, entries))


def _is_python(path: Path) -> bool:
    return path.suffix.lower() == ".py" and path.is_file()


def _visible(folder: Path) -> list[Path]:
    clutter = "__pycache__", "__MACOSX", "Thumbs.db", "desktop.ini"
    entries = (e for e in folder.iterdir() if not e.name.startswith(".") and e.name not in clutter)
    return sorted(entries, key=lambda entry: (entry.name.casefold(), entry.name))
