import datetime
import io
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ocsg import Instance
from ocsg.files.export import instance_workbook, sheet_writer
from ocsg.files.export.instance_workbook import instance_to_workbook
from ocsg.files.json.instance import instance_to_json
from ocsg.files.text.names import tidy
from tests.support.files import HARVEST, harvest_book, opened, refusal, saved

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")


def test_sheets_are_told_by_name_or_else_by_content():
    book = harvest_book()
    book["Agents"].title, book["Tasks"].title = "Sheet1", "TASK "
    book["Communication"].title = "Comunication"
    book.create_sheet("Read me", 0).append(["Ask Ann", "or Bo"])
    book.create_sheet("Empty")
    reading = opened(saved(book))
    assert reading.instance == HARVEST
    assert reading.warnings == (
        "f1, sheet 'Read me' was not read: it is none of the problem's tables.",
    )


def test_titles_and_headers_in_merged_cells():
    book = harvest_book()
    agents, tasks = book["Agents"], book["Tasks"]
    agents.insert_rows(1, 2)
    agents.insert_cols(1)
    agents["B1"] = "Harvest plan"
    agents.merge_cells("B1:F1")
    tasks.insert_rows(1)
    tasks["A1"], tasks["B1"], tasks["D1"] = "Name", "Needs", "Reward"
    for cells in "A1:A2", "B1:C1", "D1:D2":
        tasks.merge_cells(cells)
    reading = opened(saved(book))
    assert (reading.instance, reading.warnings) == (HARVEST, ())


def test_a_number_merged_over_several_rows_is_not_taken_for_an_empty_cell():
    book = harvest_book()
    book["Agents"].merge_cells("B3:B4")
    assert "cell B4 (Cedar, Hands): it is merged" in refusal(saved(book))


def test_numbers_as_text_and_names_as_numbers():
    book = harvest_book()
    book["Agents"]["B2"], book["Agents"]["D2"] = "1.500", "2,5"
    book["Tasks"]["A2"], book["Tasks"]["A3"] = 101.0, datetime.date(2025, 3, 1)
    assert opened(saved(book)).instance == replace(HARVEST, tasks=("101", "2025-03-01"))


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("=1000+500", "its formula has no saved result"),
        (datetime.date(2025, 5, 1), "it holds a date"),
        ("#DIV/0!", "it holds the error #DIV/0!"),
        (True, "true is not a number"),
    ],
)
def test_a_cell_without_a_number_is_named(value, words):
    book = harvest_book()
    book["Agents"]["B2"] = value
    assert f"sheet 'Agents', cell B2 (Ash, Hands): {words}" in refusal(saved(book))


def test_texts_in_several_fonts_and_cells_out_of_order():
    runs = b"<r><t>A</t></r><r><rPr><b/></rPr><t>sh</t></r><rPh><t>ash</t></rPh>"
    hands, carts = b'<c r="B2" t="n"><v>1500</v></c>', b'<c r="C2" t="n"><v>2</v></c>'
    for edit in (b"<t>Ash</t>", runs), (hands + carts, carts + hands):
        assert opened(saved(harvest_book(), sheet1=edit)).instance == HARVEST


@pytest.mark.parametrize(
    "edits",
    [
        {"sheet1": (b'ref="A1:E4"', b'ref="A1:B2"')},
        {"sheet1": (b'ref="A1:E4"', b'ref="A1:XFD1048576"')},
        {"sheet1": (b'<dimension ref="A1:E4" />', b"")},
        {"sheet1": (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"/></row></sheetData>')},
        {"sheet1": (b"</worksheet>", b'<extLst><ext uri="{X}"/></extLst></worksheet>')},
        {"workbook.xml.rels": (b"sheet1.xml", b"Sheet1.xml")},
        {"styles": (b"<patternFill />", b"")},
        {"styles": (b"<patternFill />", b'<patternFill patternType="odd"/>')},
        dict.fromkeys(
            ("workbook", "sheet1", "sheet2", "sheet3"),
            (
                b"schemas.openxmlformats.org/spreadsheetml/2006",
                b"purl.oclc.org/ooxml/spreadsheetml",
            ),
        ),
    ],
)
def test_workbooks_from_other_programs(edits):
    assert opened(saved(harvest_book(), **edits)).instance == HARVEST


def test_a_long_sheet_is_only_a_fault_if_it_is_needed():
    book = harvest_book()
    log = book.create_sheet("Log")
    for day in range(1300):
        log.append([day, day])
    assert opened(saved(book)).instance == HARVEST
    book.remove(book["Agents"])
    log.title = "Agents"
    assert "the limits are 1,000 agents" in refusal(saved(book))


def test_damage_is_refused():
    assert "damaged or cut off" in refusal(saved(harvest_book())[:-200])
    entity = b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'
    assert "damaged" in refusal(saved(harvest_book(), sheet1=(b"<worksheet", entity)))


RESERVED = [
    *("Name", "name", "Reward", "reward", "Crew", "crew", "Crew cost", "Crew cost cost", "cost"),
    *("Unit", "Unit cost", "Total", "Total (agent)", "Total (task)", "ID", "Notes", "Crew (t)"),
    *("Crew demand", "Crew (resource)", "Capacity", "1", "2", "1.0", "-", "#N/A", "TRUE", "=1+1"),
    *("Note: x", "_x000A_", "a_x005F_b", "a\nb", "(units)", "'a", "北区", "Agents", "Task"),
    *("Required", "Max tasks", "Fixed", "Fixed cost", "Total limit", "yes", "no", "Pins"),
    *("Allowed", "Pinned agent", "Delivery cost of Crew", "no limit", "Amount"),
    *("Supply", "Demand", "Budget", "Priority", "X", "Cost per km", "Skills", "all", "M", "Hours"),
    *("Load (%)", "Budget (k€)"),
]
NAMES = st.lists(
    (st.sampled_from(RESERVED) | st.text(max_size=5).map(tidy)).filter(bool),
    min_size=1,
    max_size=4,
    unique=True,
)


@settings(max_examples=60, phases=[Phase.generate])
@given(NAMES, NAMES, NAMES, st.integers(0, 99), st.booleans())
def test_what_is_written_reads_back_whatever_the_names(agents, tasks, resources, seed, ruled):
    rng = np.random.default_rng(seed)
    links = np.triu(rng.integers(0, 3, (len(agents),) * 2), 1)
    instance = Instance(
        name=tasks[0],
        description=" ".join(agents),
        agents=agents,
        tasks=tasks,
        resources=resources,
        capacity=rng.integers(0, 3, (len(agents), len(resources))),
        unit_cost=rng.random((len(agents), len(resources))),
        demand=rng.integers(0, 3, (len(tasks), len(resources))),
        reward=rng.random(len(tasks)) * 10.0 ** rng.integers(-20, 20),
        communication=links + links.T,
    )
    if ruled:
        cells = instance.shape
        instance = replace(
            instance,
            required=rng.random(len(tasks)) < 0.5,
            max_members=rng.choice([1, 2, np.inf], len(tasks)),
            max_tasks=rng.choice([0, 2, np.inf], len(agents)),
            total=rng.choice([0.125, 99, np.inf], len(agents)),
            fixed_cost=rng.random(len(agents)),
            allowed=rng.random(cells[:2]) < 0.5,
            delivery_cost=rng.integers(0, 3, cells),
            joining_cost=rng.integers(0, 3, cells[:2]),
            pins=rng.integers(0, 2, cells),
        )
    for content in instance_to_workbook(instance), instance_to_json(instance):
        reading = opened(content)
        assert (reading.instance, reading.warnings) == (instance, ())
        assert reading.instance.name == instance.name
        assert reading.instance.description == instance.description


def test_a_description_longer_than_a_cell_reads_back():
    instance = replace(HARVEST, description="word " * 9000 + "end")
    assert opened(instance_to_workbook(instance)).instance.description == instance.description


def test_a_large_matrix_is_written_as_a_triangle_without_addresses(monkeypatch):
    monkeypatch.setattr(instance_workbook, "_MOST_AGENTS_IN_FULL", 2)
    monkeypatch.setattr(sheet_writer, "MAX_FILE_BYTES", 0)
    content = instance_to_workbook(HARVEST)
    assert zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet3.xml").count(b"<c>") == 6
    assert opened(content).instance == HARVEST


def test_the_template_takes_a_new_resource_and_a_new_task():
    book = openpyxl.load_workbook(io.BytesIO(instance_to_workbook(HARVEST)))
    book["Agents"]["F1"], book["Agents"]["F3"], book["Tasks"]["E1"] = "Ladders", 2, "Ladders"
    book["Tasks"].append(["Roof", 1, None, 9, 2])
    instance = opened(saved(book)).instance
    assert instance.capacity[:, 2].tolist() == [0, 2, 0]
    assert instance.demand.tolist() == [[6, 1, 0], [8, 3, 0], [1, 0, 2]]
