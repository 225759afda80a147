import json
import shlex
import socket
import subprocess
import sys

import pytest

import ocsg
from ocsg.cli.main import main
from tests.support.instances import AWKWARD_NAMES, awkward_instance


@pytest.fixture
def ocsg_command(monkeypatch, capsys):
    def run(*words):
        monkeypatch.setattr(sys, "argv", ["ocsg", *map(str, words)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture
def problem(tmp_path):
    ocsg.write(ocsg.generate(8, 3, 2, seed=4), path := tmp_path / "problem.json")
    return path


def test_generate_and_convert_agree_with_the_library(ocsg_command, problem):
    _, generated, _ = ocsg_command(
        *["generate", "--agents", "8", "--tasks", "3", "--resources", "2", "--seed", "4"]
    )
    assert ocsg_command("convert", problem) == (0, generated, "")


def test_solve_agrees_with_the_library(ocsg_command, problem):
    code, out, _ = ocsg_command("solve", problem, "--seed", 9, "--generations", 7, "--json")
    result = ocsg.solve(ocsg.read(problem), seed=9, generations=7)
    printed = json.loads(out)
    assert (code, printed["value"], printed["evaluations"]) == (0, result.value, 240)


@pytest.mark.parametrize("solver", ["de", "search"])
def test_the_printed_flags_repeat_a_time_limited_run(ocsg_command, problem, tmp_path, solver):
    first, second = tmp_path / "first.json", tmp_path / "second.json"
    _, out, _ = ocsg_command(
        "solve", problem, "--solver", solver, "--time-limit", 0.01, "--out", first
    )
    ocsg_command("solve", problem, *shlex.split(out.split("Repeat with:")[1]), "--out", second)
    plans = [ocsg.read_solution(path) for path in (first, second)]
    assert (plans[0].contributions == plans[1].contributions).all()


def test_names_are_printed_as_they_are(ocsg_command, tmp_path):
    ocsg.write(awkward_instance(), path := tmp_path / "awkward.json")
    _, out, _ = ocsg_command("solve", path)
    assert "=SUM(A1)" in out
    assert AWKWARD_NAMES[-1] in out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve missing.json", "missing.json"),
        ("solve {} --population 2", "population"),
        ("solve {} --solver greedy --cr 0.5", "greedy has no setting 'cr'"),
        ("solve {} --out plan.pdf", "must end in"),
        ("solve {} --out {}", "is the problem being solved"),
        ("solve {} --solver search --start {}", "needs a saved solution"),
        ("solve {} --seed x", "--seed"),
        ("generate --agents 1001 --tasks 1 --resources 1", "the limit is 1,000"),
    ],
)
def test_bad_input_exits_with_2(ocsg_command, problem, words, message):
    code, out, error = ocsg_command(*(word.format(problem) for word in words.split()))
    assert (code, out) == (2, "")
    assert message in error


def test_a_port_in_use_is_named(ocsg_command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, error = ocsg_command("app", "--port", port := taken.getsockname()[1])
    assert code == 2
    assert f"Port {port} is in use" in error


def test_the_library_does_not_import_streamlit():
    check = "import sys, ocsg; ocsg.solve(ocsg.example('tiny')); print('streamlit' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"


def depots(tmp_path, **rules):
    problem = ocsg.Instance(
        capacity=[[2.5], [4]],
        demand=[[2], [1.5]],
        required=True,
        delivery_cost=[[0, 2], [3, 1]],
        fixed_cost=[1, 0],
        **rules,
    )
    ocsg.write(problem, path := tmp_path / "depots.json")
    return path


def test_a_least_cost_summary_has_the_total_cost_its_items_and_the_rules(ocsg_command, tmp_path):
    code, out, _ = ocsg_command("solve", depots(tmp_path), "--solver", "greedy")
    assert code == 0
    assert out.splitlines()[1:4] == [
        "Rules in force: T1 must be served; T2 must be served.",
        "Total cost 6.00",
        "Costs: 3.50 for resources, 1.50 for delivery and 1.00 for using agents at all",
    ]
    assert "Reward" not in out and "-3" not in out


def test_no_plan_exits_with_3_and_writes_nothing(ocsg_command, tmp_path):
    problem, result = depots(tmp_path, allowed=[[1, 1], [0, 0]]), tmp_path / "plan.json"
    code, out, err = ocsg_command("solve", problem, "--solver", "greedy", "--json", "--out", result)
    assert (code, out, result.exists()) == (3, "", False)
    assert err.startswith("Greedy found no valid plan")


def test_compare_says_who_is_left_out_and_exits_with_3_without_any_plan(ocsg_command, tmp_path):
    budget = "--runs", 2, "--evaluations", 60
    code, out, err = ocsg_command("compare", depots(tmp_path), *budget)
    assert code == 0 and "Lowest cost" in out and "are left out" in err
    impossible = depots(tmp_path, total=1)
    code, out, err = ocsg_command("compare", impossible, *budget)
    assert code == 3 and "2 of 2" in out and err.endswith("No run found a valid plan.\n")
    proof = "--solvers", "exact", "--runs", 1, "--time-limit", 60
    code, _, err = ocsg_command("compare", impossible, *proof)
    assert code == 3 and err.endswith("No valid plan exists.\n")


def test_importing_the_library_loads_nothing_slow():
    check = "import sys, ocsg; print({'numba', 'pandas', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "set()"


def test_flags_correct_how_tables_are_read(ocsg_command, tmp_path):
    (staff := tmp_path / "staff.csv").write_text("Who,Hours,Tarif\nAda,30,80\nBo,40,55\n")
    (jobs := tmp_path / "jobs.csv").write_text("Job,Hours,Fee,Deadline\nAudit,45,4000,May\n")
    solve = "solve", staff, jobs, "--solver", "greedy"
    _, out, err = ocsg_command(*solve)
    assert '--column "Tarif=unit cost"' in err
    assert "Value 4,000" in out
    _, out, err = ocsg_command(*solve, "--column", "Tarif=unit cost")
    assert "Tarif" not in err
    assert all(words in out for words in ("1 resource (Hours)", "Value 1,400", "Deadline"))
    code, _, err = ocsg_command("convert", staff, jobs, "--column", "Tarif")
    assert (code, 'needs a name and "="' in err) == (2, True)


def test_solving_a_json_problem_imports_no_heavy_library(tmp_path):
    ocsg.write(ocsg.example("tiny"), tmp_path / "tiny.json")
    ocsg.solve(ocsg.example("tiny"))  # Compiling, unlike loading, needs SciPy.
    command = [sys.executable, "-X", "importtime", "-m", "ocsg", "solve", tmp_path / "tiny.json"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "numba" in imported
    assert not imported & {"pandas", "scipy.linalg", "plotly", "openpyxl", "streamlit", "highspy"}
