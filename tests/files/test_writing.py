import csv
import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from ocsg import InputError, Solution
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.reading import read, read_solution
from ocsg.files.writing import instance_bytes, solution_bytes, write
from tests.support.files import HARVEST, RULED, RULED_PLAN, RULED_VALUE, filled_in_order, refusal
from tests.support.instances import AWKWARD_NAMES, awkward_instance

PLAN = Solution(
    instance=HARVEST, contributions=[[[2, 1], [3, 0]], [[4, 0], [0, 0]], [[0, 0], [5, 3]]]
)


def records(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def sheets_of(content):
    return {
        sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))
    }


def test_the_suffix_chooses_the_format(tmp_path):
    write(HARVEST, tmp_path / "problem.XLSX")
    write(PLAN, str(tmp_path / "plan.json"))
    assert openpyxl.load_workbook(tmp_path / "problem.XLSX")["Tasks"]["D2"].value == 1250.5
    assert read(tmp_path / "problem.XLSX") == HARVEST
    assert read_solution(tmp_path / "plan.json").value == 1286.5
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.csv", ".json or .xlsx"), ("no/a.json", "does not exist"), ("", "folder")],
)
def test_a_bad_destination_is_explained(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write(HARVEST, tmp_path / name)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def half_written(path, data):
        path.write_text("{")
        raise OSError(28, "No space left on device")

    target = tmp_path / "a.json"
    target.write_text("old")
    monkeypatch.setattr(Path, "write_bytes", half_written)
    with pytest.raises(InputError, match="no space left"):
        write(HARVEST, target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_csv_guards_text_and_leaves_numbers():
    table = pd.DataFrame({"=a": ["=1+1", " @x", "b;-c", "北"], "n": [-1.5, 0.1 + 0.2, 3, None]})
    assert records(table_to_csv(table)) == [
        ["'=a", "n"],
        ["'=1+1", "-1.5"],
        ["' @x", "0.30000000000000004"],
        ["b;'-c", "3.0"],
        ["北", ""],
    ]


def test_the_plan_as_csv():
    assert records(solution_bytes(PLAN, ".csv"))[:3] == [
        ["task", "agent", "resource", "amount", "cost"],
        ["Orchard", "Ash", "Hands", "2", "5"],
        ["Orchard", "Ash", "Carts", "1", "4"],
    ]


def test_the_plan_as_a_workbook():
    content = solution_bytes(PLAN, ".xlsx")
    sheets = sheets_of(content)
    assert list(sheets) == ["Summary", "Plan", "Coalitions", "Left over"]
    assert ("Value", 1286.5) in sheets["Summary"]
    assert sheets["Plan"][:2] == [
        ("Task", "Agent", "Hands", "Carts", "Resource cost"),
        ("Orchard", "Ash", 2, 1, 9),
    ]
    assert sheets["Coalitions"][2] == ("Field", "yes", "Ash, Cedar", 70, 15.5, 4, 50.5, 50.5)
    assert sheets["Left over"][1] == ("Ash", "Hands", 1500, 5, 1495)
    assert "an exported plan" in refusal(content)


def test_no_name_becomes_a_formula_in_a_workbook():
    instance = awkward_instance()
    plan = filled_in_order(instance)
    for content in instance_bytes(instance, ".xlsx"), solution_bytes(plan, ".xlsx"):
        book = openpyxl.load_workbook(io.BytesIO(content))
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert {cell.data_type for cell in cells} == {"s", "n"}
        assert {cell.value for cell in cells} >= {*AWKWARD_NAMES, *instance.tasks}


def test_the_columns_of_a_ruled_plan_add_up_to_its_costs():
    content = solution_bytes(Solution(instance=RULED, contributions=RULED_PLAN), ".csv")
    table = pd.read_csv(io.BytesIO(content))
    paid = table[["cost", "joining_cost", "fixed_cost"]].sum()
    assert 70 - paid.sum() - (1.5 + 4) == RULED_VALUE  # Communication belongs to no row.
    assert records(content)[3] == [
        *("Orchard", "Birch", "Hands", "4.5", "4.5", "0", "1", "0"),
        "Orchard must be served; Birch gives Orchard at least 1.5 Hands; "
        "Birch joins at most 1 task",
    ]


def test_a_least_cost_plan_as_a_workbook():
    instance = replace(RULED, required=True, reward=0)
    content = solution_bytes(
        Solution(instance=instance, contributions=RULED_PLAN, bound=-140), ".xlsx"
    )
    sheets = sheets_of(content)
    assert {("Total cost", 154), ("Lower bound", 140), ("Fixed cost", 103)} < {*sheets["Summary"]}
    assert sheets["Plan"][1] == ("Orchard", "Ash", 1.75, 1, 8.375, 2.875, 5)
    field = ("Field", "yes", "yes", "Ash, Cedar", 16.25, 3.5, 4, 4, 27.75, "no")
    assert sheets["Coalitions"][2] == field
    assert sheets["Agents"][3] == ("Cedar", 1, 2, 7.5, 7.5, 3)
    assert {("Must be served", "Orchard, Field"), ("May not serve Field", "Birch")} < {
        *sheets["Rules"]
    }
    assert "an exported plan" in refusal(content)
