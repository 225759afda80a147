"""A problem's currency and units, through every kind of file."""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import ocsg
from ocsg.files.json.workspace import SavedWorkspace, read_workspace, workspace_to_json
from ocsg.files.reading import read_instance
from ocsg.files.writing import instance_bytes, solution_bytes
from ocsg.model.relabelling import labels_of
from tests.support.files import HARVEST, RULED, RULED_PLAN
from tests.support.tables import planned, said

SAMPLES = Path(__file__).parents[1] / "samples"
SAMPLE_LABELS = "€", ("hours", "")


def from_json(**keys):
    data = json.loads(instance_bytes(HARVEST, ".json")) | keys
    return read_instance([("problem.json", json.dumps(data).encode())])


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@pytest.mark.parametrize("label", ["", "$", "<b>", "=1+1", "1000", "万元"])
def test_labels_come_back_as_they_were(suffix, label):
    problem = replace(RULED, resources=["Water (litres)", "Reward"], currency=label)
    problem = replace(problem, units=["", label])
    reading = read_instance([(f"problem{suffix}", instance_bytes(problem, suffix))])
    assert (reading.instance, labels_of(reading.instance)) == (problem, labels_of(problem))
    assert not reading.warnings


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["instance-v3.json", "instance-v3.xlsx", "solution-v3.json"])
def test_saved_problems_with_labels_still_open(name):
    instance = ocsg.read(SAMPLES / name)
    assert (instance, labels_of(instance)) == (HARVEST, SAMPLE_LABELS)


def test_a_saved_workspace_with_labels_opens_whole():
    content = (SAMPLES / "workspace-with-labels-v4.json").read_bytes()
    saved, warnings = read_workspace("sample", content)
    studies = saved.studies
    problems = [
        *(saved.instance, saved.runs[0].solution.instance, studies["comparison"].instance),
        *(studies["benchmark"].problems[0].instance, studies["what_if_scenario"].changed),
    ]
    assert (set(map(labels_of, problems)), warnings) == ({SAMPLE_LABELS}, [])
    again = json.loads(workspace_to_json(saved))
    assert [again["studies"][key]["version"] for key in ("comparison", "benchmark")] == [4, 4]


def test_only_labels_need_the_new_versions():
    for problem, versions in (HARVEST, (1, 1)), (replace(HARVEST, currency="€"), (3, 4)):
        workspace = json.loads(workspace_to_json(SavedWorkspace(problem, (), None, {})))
        assert (workspace["problems"][0]["version"], workspace["version"]) == versions


@pytest.mark.parametrize(
    "keys",
    [
        {"units": ["hours", None]},
        {"Units": {"hands": "hours"}},
        {"resources": [{"name": "Hands", "unit": "hours"}, "Carts"]},
    ],
)
def test_units_in_json_may_be_spelt_in_several_ways(keys):
    assert from_json(**keys).instance.units == ("hours", "")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"units": "hours"}, "1 unit for 2 resources"),
        ({"units": {"money": "EUR"}}, "'money' was ignored: there is no such resource"),
        ({"currency": {"code": "EUR"}}, "The currency must be text, not an object"),
        ({"currency": "thousands of euros, before tax"}, "the limit is 24"),
    ],
)
def test_a_bad_label_does_not_stop_a_file_from_opening(keys, words):
    reading = from_json(**keys)
    assert labels_of(reading.instance) == ("", ()) and words in said(reading)


@pytest.mark.parametrize(
    ("cost", "reward", "currency"),
    [
        ("Unit cost", "Reward (EUR)", "EUR"),
        ("Cost (k€/l)", "Reward [k€]", "k€"),
        ("Cost ($ per litre)", "Profit ($)", "$"),
        ("Cost (USD)", "Reward (EUR)", ""),
        ("Unit cost", "Reward (k€)", ""),
        ("Cost (€)", "Reward (points)", ""),
        ("Unit cost", "Reward (bn €)", ""),
        ("Cost in thousands (€)", "Reward in thousands (€)", ""),
    ],
)
def test_headings_name_the_currency_only_beyond_doubt(cost, reward, currency):
    reading = planned(agents=f"Name,Water,{cost}|A,5,2", tasks=f"Name,Water,{reward}|T,3,20")
    assert (reading.instance.currency, reading.instance.reward[0]) == (currency, 20)


@pytest.mark.parametrize(
    ("held", "needed", "units"),
    [
        ("Water (litres)", "Water (litres)", ("litres",)),
        ("Water (litres)", "WATER (LITRES)", ("litres",)),
        ("Water", "Water [m³]", ("m³",)),
        ("Stock (t)", "Demand (t)", ("t",)),
        ("Staff (senior)", "Staff (senior)", ()),
        ("Time (hours per week)", "Time (hours)", ()),
        ("Water (1000 l)", "Water (1000 l)", ()),
    ],
)
def test_headings_name_a_unit_only_beyond_doubt(held, needed, units):
    reading = planned(agents=f"Name,{held}|A,5", tasks=f"Name,{needed},Reward|T,3,20")
    assert reading.instance.units == units


@pytest.mark.parametrize(
    ("cost", "fee", "currency"),
    [("2", "€ 20", "€"), ("2 EUR", "20 eur", "EUR"), ("$2", "€20", ""), ("€2", "20", "")],
)
def test_cells_name_the_currency_that_they_are_typed_with(cost, fee, currency):
    reading = planned(agents=f"Name,Water,Rate|A,5,{cost}", tasks=f"Name,Water,Fee|T,3,{fee}")
    assert (reading.instance.currency, reading.instance.reward[0]) == (currency, 20)
    assert ("Nothing was converted" in said(reading)) == ("$" in cost)


@pytest.mark.parametrize(
    ("code", "currency"),
    [
        ('#,##0.00\\ "€"', "€"),
        ("[$£-809]#,##0;[Red]-[$£-809]#,##0", "£"),
        ('_-* #,##0.00\\ [$CHF]_-;\\-* #,##0.00\\ [$CHF]_-;_-* "-"??_-', "CHF"),
        ("_-* #,##0.00\\ _€_-", ""),  # Only leaves room for the sign.
        ("[$-409]#,##0", ""),
        ('0.0 "k€"', ""),
        (openpyxl.styles.numbers.BUILTIN_FORMATS[7], ""),
    ],
)
def test_cells_name_the_currency_that_they_are_formatted_with(code, currency, tmp_path):
    book = openpyxl.Workbook()
    for row in ("Agent", "Water", "Rate"), ("A", 5, 2), (), ("Task", "Water", "Fee"), ("T", 3, 20):
        book.active.append(row)
    book.active["C5"].number_format = code
    book.save(tmp_path / "fees.xlsx")
    problem = ocsg.read(tmp_path / "fees.xlsx")
    assert (problem.currency, problem.reward[0]) == (currency, 20)


@pytest.mark.parametrize(
    ("amounts", "prices"),
    [
        ("Labour (hours),Gravel (t)", "Cost per hour (€),Cost per tonne (€)"),
        ("Labour (hours),Concrete (m³)", "Hourly rate,Price (€/m³)"),
        ("Power (kWh),Water (l)", "Cost per kWh,Cost per litre"),
    ],
)
def test_a_price_goes_to_the_resource_that_is_counted_in_its_unit(amounts, prices):
    agents, tasks = f"Name,{amounts},{prices}|A,5,6,40,18", f"Name,{amounts},Fee|T,3,1,900"
    assert planned(agents=agents, tasks=tasks).instance.unit_cost.tolist() == [[40, 18]]


def test_a_price_that_is_taken_for_another_unit_too_is_doubted():
    amounts = "Digging (hours),Paving (hours),Gravel (t)"
    agents, tasks = f"Name,{amounts},Hourly rate|A,5,6,7,40", f"Name,{amounts},Fee|T,3,1,1,900"
    assert "read as one for tonnes too" in said(planned(agents=agents, tasks=tasks))


def test_a_row_of_units_names_both():
    reading = planned(agents="Name,Water|Unit,l|A,5", tasks="Name,Water,Reward|Unit,l,€|T,3,20")
    assert labels_of(reading.instance) == ("€", ("l",))


def test_a_unit_in_a_name_is_said_once():
    tables = {"agents": "Name,Water (litres)|A,5", "tasks": "Name,Water (litres),Reward|T,3,20"}
    story = ocsg.explain(ocsg.solve(planned(**tables).instance, "greedy"))
    assert "Left over: 2 litres of Water." in story.summary


def test_exports_keep_labels_as_text_and_money_as_numbers():
    problem = replace(RULED, currency="=1+1", units=["<b>", ""])
    plan = ocsg.Solution(instance=problem, contributions=RULED_PLAN)
    row, *_ = csv.DictReader(io.StringIO(solution_bytes(plan, ".csv").decode("utf-8-sig")))
    assert (row["unit"], row["currency"]) == ("<b>", "'=1+1")
    summary = openpyxl.load_workbook(io.BytesIO(solution_bytes(plan, ".xlsx")))["Summary"]
    cells = {label.value: cell for label, cell in summary.iter_rows()}
    assert (cells["Currency"].value, cells["Currency"].data_type) == ("=1+1", "s")
    assert (cells["Rewards"].value, cells["Rewards"].number_format) == (70, '#,##0.00" =1+1"')
    report = solution_bytes(plan, ".html").decode()
    assert "70.00 =1+1 in rewards" in report and "&lt;b&gt; of Hands" in report
