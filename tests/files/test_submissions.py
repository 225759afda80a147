import pytest

from ocsg.files.submissions import find_submissions
from ocsg.model.errors import InputError
from ocsg.solvers.own.loading import submitted_solver


def test_every_student_is_listed_and_no_clutter(tmp_path):
    names = (
        "a.py B/main.py c/solver.py c/helper.py d/unpacked/x.py d/__MACOSX/x.py e/x.py e/y.py "
        "f/essay.pdf g.ipynb h\x1b[2J.py .DS_Store __pycache__/a.pyc marks.csv"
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
        ("e", "The folder has x.py and y.py. Call the main one solver.py."),
        ("f", "The folder has no Python file (.py)."),
        ("g.ipynb", "It is not a Python file (.py), or a folder with one."),
        ("h\\x1b[2J.py", "h\x1b[2J.py"),
    ]
    assert find_submissions(tmp_path / "a.py") == found[:1]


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
