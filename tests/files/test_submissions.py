import pytest

from ocsg.files.export.starter_solver import STARTER_SOLVER
from ocsg.files.submissions import find_submissions
from ocsg.model.errors import InputError
from ocsg.solvers.own.loading import submitted_solver


def test_every_student_is_listed_and_no_clutter(tmp_path):
    names = (
        "a.py B/main.py c/solver.py c/helper.py d/unpacked/x.py d/__MACOSX/x.py e/x.py e/y.py "
        "f/essay.pdf g.ipynb h\x1b[2J.py .DS_Store __pycache__/a.pyc marks.csv "
        "i/report.pdf i/code/x.py i/venv/pyvenv.cfg i/venv/bin/y.py j/work.zip "
        "k/new/solver.py k/old/solver.py"
    )
    for name in names.split():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    found = find_submissions(tmp_path)
    assert [(one.name, one.file.name if one.file else one.refusal) for one in found] == [
        ("a.py", "a.py"),
        ("B", "main.py"),
        ("c", "solver.py"),
        ("d", "x.py"),
        ("e", "The folder has x.py and y.py. Call only the main one solver.py."),
        ("f", "The folder has no Python file (.py), only essay.pdf."),
        ("g.ipynb", "It is not a Python file (.py), or a folder with one."),
        ("h\\x1b[2J.py", "h\x1b[2J.py"),
        ("i", "x.py"),
        ("j", "The folder has no Python file (.py), only work.zip. Unpack the archive first."),
        ("k", "The folder has new/solver.py and old/solver.py. Call only the main one solver.py."),
    ]
    assert find_submissions(tmp_path / "a.py") == found[:1]


def test_an_untouched_starter_gives_way_to_the_students_own_file(tmp_path):
    def chosen():
        return find_submissions(tmp_path)[0].file.name

    (folder := tmp_path / "Fay").mkdir()
    (folder / "solver.py").write_text(STARTER_SOLVER, encoding="utf-8-sig", newline="\r\n")
    assert chosen() == "solver.py"
    (folder / "mine.py").touch()
    assert chosen() == "mine.py"
    (folder / "solver.py").write_text(STARTER_SOLVER + "from mine import solve")
    assert chosen() == "solver.py"


def test_utf_16_is_named_as_the_cause(tmp_path):
    (tmp_path / "a.py").write_text(STARTER_SOLVER, encoding="utf-16")
    with pytest.raises(InputError, match="is saved as UTF-16"):
        find_submissions(tmp_path / "a.py")


def test_a_folder_without_submissions_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no submission"):
        find_submissions(tmp_path)
    with pytest.raises(InputError, match="Cannot read"):
        find_submissions(tmp_path / "missing")


def test_the_function_is_solve_or_else_the_only_solver(tmp_path):
    def chosen(*names):
        file = tmp_path / "mine.py"
        file.write_text("".join(f"def {name}(instance, evaluate, rng): pass\n" for name in names))
        return submitted_solver(file).function.__name__

    assert (chosen("helper", "solve"), chosen("anneal")) == ("solve", "anneal")
    with pytest.raises(InputError, match="has one and other: give the main one that name"):
        chosen("one", "other")
