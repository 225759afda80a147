"""A folder of problems for a benchmark, and its references.csv."""

from pathlib import Path

import pytest

import ocsg
from ocsg.files.problem_sets import load_problems
from ocsg.files.problem_sets.folder import write_folder


@pytest.fixture
def folder(tmp_path, two_sites):
    ocsg.write(two_sites, tmp_path / "sites.json")
    ocsg.write(ocsg.example("depots"), tmp_path / "depots.json")
    return tmp_path


def test_an_exported_set_reads_back_the_same(tmp_path):
    problems, _ = load_problems(only="shortage-12x8x2,rules-shipping-10x6x2,rules-staffing")
    write_folder(tmp_path / "set", problems)
    assert load_problems(tmp_path / "set") == (sorted(problems, key=lambda p: p.name), [])
    with pytest.raises(ocsg.InputError, match="not empty"):
        write_folder(tmp_path / "set", problems)


def test_a_problem_is_a_json_file_a_workbook_or_a_folder_of_tables(folder, two_sites):
    ocsg.write(two_sites, folder / "book.xlsx")
    (folder / "tables").mkdir()
    (folder / "tables" / "agents.csv").write_text("Name,Crew\nAsh,3\nBirch,4\n")
    (folder / "tables" / "tasks.csv").write_text("Name,Crew,Reward\nDam,5,40\n")
    for stray in "README.md", "~$book.xlsx", ".hidden.json", "runs.csv":
        (folder / stray).write_text("not a problem")
    problems, warnings = load_problems(folder)
    assert [problem.name for problem in problems] == ["book", "depots", "sites", "tables"]
    assert problems[0].instance == two_sites
    assert problems[3].instance.capacity.tolist() == [[3], [4]]
    assert "Not read: runs.csv." in warnings[0]


def test_a_doubt_about_a_table_names_its_problem_and_how_to_settle_it(tmp_path):
    (tables := tmp_path / "crews").mkdir()
    (tables / "agents.csv").write_text("Name,Crew,Shoe size\nAsh,3,41\nBirch,4,38\n")
    (tables / "tasks.csv").write_text("Name,Crew,Reward\nDam,5,40\n")
    _, warnings = load_problems(tmp_path)
    assert all(warning.startswith("crews: ") for warning in warnings)
    assert "Shoe size" in " ".join(warnings) and "ocsg convert" in warnings[-1]


@pytest.mark.parametrize(
    "content",
    [
        b"name,best_known,bound\nsites,78.5,80\ndepots,-19000,\n",
        b'\xef\xbb\xbfSet\r\nBound;Name;Best known;By\r\n80;sites;78,5;me\r\n;depots;"-19.000";',
        "name\tbest-known\tbound\nsites\t78.5\t80\ndepots\t−19,000\t-\n".encode("utf-16"),
    ],
)
def test_references_are_read_as_spreadsheets_save_them(folder, content):
    (folder / "references.csv").write_bytes(content)
    problems, _ = load_problems(folder)
    assert [(p.best_known, p.bound) for p in problems] == [(-19000, None), (78.5, 80)]


def test_a_reference_without_its_problem_gets_a_warning(folder):
    (folder / "references.csv").write_text("name,best_known\nSites,79\n")
    problems, warnings = load_problems(folder)
    assert [problem.best_known for problem in problems] == [None, None]
    assert warnings == ["references.csv names Sites, which the folder lacks."]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,value\nsites,79\n", "needs the columns name and best_known"),
        ("name,best_known,best known\nsites,79,70\n", "line 1 has a heading twice"),
        ("name,best_known\nsites,high\n", "cell B2: 'high' is not a number"),
        ("name,best_known\nsites,-1e99\n", "cell B2: '-1e99' is too large"),
        ("name,best_known\nsites,78,5\n", "line 2 has more cells"),
        ("name,best_known\nsites,79\nsites,78\n", "line 3: 'sites' is listed twice"),
        ("name,best_known\nsites,790\n", "sites, 790, is above the bound"),
        ("name,best_known,bound\nsites,79,70\n", "above the bound of 70"),
        ("name,best_known\ndepots,900\n", "A total cost is written below 0"),
    ],
)
def test_a_faulty_reference_is_refused_by_its_place(folder, text, words):
    (folder / "references.csv").write_text(text)
    with pytest.raises(ocsg.InputError, match=words):
        load_problems(folder)


def test_every_broken_problem_is_named_and_can_be_passed_over(folder):
    (folder / "cut.json").write_text('{"agents": [')
    (folder / "empty.json").write_text("{}")
    with pytest.raises(ocsg.InputError, match=r"(?s)cut.*empty"):
        load_problems(folder)
    assert len(load_problems(folder, "sites,depots")[0]) == 2


def test_what_is_no_folder_of_problems_is_refused(folder, two_sites):
    (folder / "none").mkdir()
    ocsg.write(two_sites, folder / "sites.xlsx")
    for path, words in [
        (folder / "none", "holds no problem"),
        (folder / "sites.json", "cannot be read as a folder"),
        (folder, "two problems called 'sites'"),
        (Path("shortage"), "use --only shortage"),
    ]:
        with pytest.raises(ocsg.InputError, match=words):
            load_problems(path)
