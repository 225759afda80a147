"""`ocsg worksheet`."""

import pytest
from click.testing import CliRunner

from ocsg.cli.worksheet import command
from ocsg.model.errors import InputError


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(command, line.split(), catch_exceptions=False)


def test_it_writes_the_sheets_and_the_key_apart_and_never_replaces_a_key(run, tmp_path):
    assert "Warning" not in run("--students 2").stderr
    sheets, key = (tmp_path / "worksheets.html"), (tmp_path / "worksheets-key.html")
    before = sheets.read_bytes(), key.read_bytes()
    assert [html.count(b"<article") for html in before] == [2, 2]
    assert b"href" not in before[0]
    with pytest.raises(InputError, match="exists already"):
        run("--students 3")
    assert (sheets.read_bytes(), key.read_bytes()) == before


def test_it_warns_of_a_seed_to_guess_and_a_link_that_students_cannot_reach(run, tmp_path):
    said = run("--students 1 --seed 1 --link localhost:8501 --out week3.html").stderr
    assert "guesses this short seed" in said
    assert "A link to localhost works only" in said
    assert "http://localhost:8501/learn?case=" in (tmp_path / "week3.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [("--students 0", "from 1 to 500"), ("--out a.pdf", "end in .html"), ("--link :", "address")],
)
def test_a_mistake_writes_nothing(run, tmp_path, line, words):
    with pytest.raises(InputError, match=words):
        run(line)
    assert not list(tmp_path.iterdir())
