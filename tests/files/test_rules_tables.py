import csv
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from ocsg import generate
from ocsg.files.export import instance_workbook
from ocsg.files.export.instance_workbook import instance_to_workbook
from ocsg.files.reading import read_instance
from tests.support.files import AGENTS, HARVEST, LINKS, RULED, TASKS, opened, refusal, saved
from tests.support.ruled import ruled_instance

TABLES = {
    "agents": "Name,Hands,Carts,Hands cost,Carts cost,Max tasks,Total limit,Fixed cost\n"
    "Ash,1500,2,2.5,4,,,100\nBirch,4.5,0,1,1,1,,0\nCedar,5,3,1,1,2,7.5,3\n",
    "tasks": "Name,Hands,Carts,Reward,Required,Max members\n"
    "Orchard,6.25,1,,yes,\nField,8,3,70,,2\n",
    "links": LINKS,
    "allowed": "Allowed,Orchard,Field\nAsh,yes,yes\nBirch,yes,no\nCedar,yes,yes\n",
    "delivery": "Delivery cost,Orchard,Field\nAsh,0.5,1\nBirch,0,3\nCedar,2,0\n",
    "carts": "Delivery cost of Carts,Orchard\nAsh,2\n",
    "joining": "Joining cost,Orchard,Field\nAsh,5,0\nBirch,1,2\nCedar,0,4\n",
    "pins": "Pinned agent,Task,Hands,Carts\nBirch,Orchard,1.5,\n",
}


def tables(name, old, new):
    """With one of them edited, or replaced as a whole if `old` is None."""
    assert old is None or old in TABLES[name]
    return (TABLES | {name: new if old is None else TABLES[name].replace(old, new)}).values()


def book_of(instance):
    return openpyxl.load_workbook(io.BytesIO(instance_to_workbook(instance)))


def with_column(text, heading, *cells):
    rows = zip(text.splitlines(), (heading, *cells), strict=True)
    return "".join(f"{row},{cell}\n" for row, cell in rows)


def test_random_mixes_of_rules_read_back_the_same():
    for seed in range(40):
        reading = opened(instance_to_workbook(instance := ruled_instance(seed)))
        assert (reading.instance, reading.warnings) == (instance, ())


def test_a_large_problem_reads_back_the_same(monkeypatch):
    monkeypatch.setattr(instance_workbook, "_PINS_PER_SHEET", 3)
    monkeypatch.setattr(instance_workbook, "_MOST_CELLS_IN_WORDS", 100)
    instance = generate(40, 20, 3, add="all", decimals=3)
    assert "Pins 3" in book_of(instance).sheetnames
    reading = opened(instance_to_workbook(instance))
    assert (reading.instance, reading.warnings) == (instance, ())


def test_the_sheets_saved_as_csv_read_back_under_any_names():
    texts = []
    for sheet in book_of(RULED).worksheets[:-1]:
        csv.writer(text := io.StringIO()).writerows(sheet.values)
        texts.append(text.getvalue())
    reading = opened(*reversed(texts))
    assert (reading.instance, reading.warnings) == (RULED, ())


def test_a_plain_workbook_stays_plain_and_takes_the_rules_that_it_describes():
    book = book_of(HARVEST)
    assert book.sheetnames == ["Agents", "Tasks", "Communication", "About"]
    assert next(book["Tasks"].values) == ("Name", "Hands", "Carts", "Reward")
    assert {"Column Required", "Sheet Allowed"} < {row[0] for row in book["About"].values}
    book["Tasks"]["E1"], book["Tasks"]["E3"] = "Required", True
    for title, rows in {
        "Allowed": [[None, "Orchard", "Field"], ["Ash"], ["Birch", None, "no"], ["Cedar"]],
        "Pins": [["Agent", "Task", "Carts"], ["Ash", "Field", 1]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    pins = [{"agent": "Ash", "task": "Field", "at_least": [0, 1]}]
    reading = opened(saved(book))
    assert reading.instance == replace(HARVEST, required=[0, 1], allowed=RULED.allowed, pins=pins)
    assert reading.warnings == ()


@pytest.mark.parametrize(
    "edit",
    [
        ("tasks", ",yes,", ",TRUE,no limit"),
        ("tasks", "70,,", "70,-,"),
        ("agents", "Max tasks,Total limit,Fixed cost", "MAX_TASKS,Max total,Fixed costs (€)"),
        ("allowed", "yes", "1"),
        ("allowed", "no", "-"),
        ("allowed", None, "Allowed,Cedar,birch,Ash\nField,x,0,x\nOrchard,x,x,x\n"),
        ("joining", None, "Joining cost\nField,Orchard,Name\n0,5,Ash\n2,1,Birch\n4,0,Cedar\n"),
        ("joining", "Joining cost,", "Joining costs (EUR)\n\n,"),
        ("delivery", None, "Delivery cost;Field;Orchard\nAsh;1;0,5\nBirch;3;0\nCedar;0;2\n"),
        ("pins", None, "Pins\nTask,Agent,hands (people)\nOrchard,Birch,1.5\nOrchard,Birch,1\n"),
    ],
)
def test_respellings_give_the_clean_result(edit):
    reading = opened(*tables(*edit))
    assert (reading.instance, reading.warnings) == (RULED, ())


def test_a_file_name_can_tell_the_table():
    files = {"a": AGENTS, "b": TASKS, "Harvest - Joining cost.csv": ",Orchard,Field\nAsh,5,0\n"}
    reading = read_instance([(name, text.encode()) for name, text in files.items()])
    assert reading.instance.joining_cost.tolist() == [[5, 0], [0, 0], [0, 0]]
    assert (
        "missing for Birch to Orchard, Birch to Field, Cedar to Orchard and 1 more"
        in (reading.warnings[0])
    )


def test_a_dash_among_costs_forbids_the_pair():
    reading = opened(*tables("joining", "Cedar,0,4", "Cedar,-,4"))
    assert (reading.instance.allowed.tolist(), reading.warnings) == ([[1, 1], [1, 0], [0, 1]], ())


def test_required_tasks_need_no_reward_column():
    reading = opened("Site,Hands,Carts,Required\nOrchard,6,1,yes\nField,8,3,yes\n", AGENTS, LINKS)
    assert (reading.instance, reading.warnings) == (replace(HARVEST, required=1, reward=0), ())


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("agents", "Total limit", "Total"), "was read as the most that an agent gives"),
        (("agents", "4.5", "4.5004"), "cell B3 (Birch, Hands): 4.5004 was rounded to 3 decimals"),
        (("agents", "1,,0", "1,,"), "cell H3 (Birch, Fixed cost) is empty, and was read as 0"),
        (("agents", "1,,0", "1,,-"), "cell H3 (Birch, Fixed cost) is empty, and was read as 0"),
        (("allowed", "no", ""), "1 empty cell, read as not allowed"),
        (("allowed", "Ash,yes", "Ash,"), "1 empty cell, read as allowed"),
        (("allowed", "Ash,yes,yes\n", ""), "leaves out Ash to Orchard and Ash to Field"),
        (("delivery", "Birch,0", "Birch,"), "delivery cost is missing for Birch to Orchard"),
        (("pins", "1.5,\n", "1.5,\nTotal,,1.5,0\n"), "row 3 was skipped: it is no pin"),
        (("pins", "1.5,\n", "1.5,\nAsh,Orchard,,\n"), "only makes 'Orchard' required"),
    ],
)
def test_what_is_guessed_gets_a_warning(edit, words):
    reading = opened(*tables(*edit))
    assert reading.instance == RULED
    assert [words in warning for warning in reading.warnings] == [True]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("tasks", "70,,", "70,soon,"), "cell E3 (Field, Required): 'soon' is neither yes nor no"),
        (("tasks", "70,,", ",,"), "cell D3: 'Field' has no reward"),
        (
            ("tasks", None, "Name,Hands,Carts,Required\nOrchard,6,1,1\nField,8,3,0"),
            "needs a reward",
        ),
        (("agents", "Total limit", "Maximum tasks"), "another column has the same meaning"),
        (("allowed", "Birch", "Birtch"), "cell A3: 'Birtch' is not in the Agents table. Did you"),
        (("allowed", "Field", "Feld"), "cell C1: 'Feld' is not in the Tasks table"),
        (("allowed", "no", "x"), "an x could mean either"),
        (("allowed", "no", "2"), "cell C3 (Birch to Field): '2' is neither yes nor no"),
        (("allowed", "Orchard,Field", "One,Two"), "needs the tasks' names across its header"),
        (("joining", "1,2", "1,2,3"), "cell D3: no task is named above it"),
        (("joining", "Joining cost", "Allowed"), "are each the Allowed table; keep one"),
        (("carts", "Carts", "Cart"), "'Cart' is not in the Agents table. Did you mean 'Carts'?"),
        (("carts", "Ash,2", "Ash,-"), "Ash to Orchard has a dash for some resources only"),
        (("pins", "Hands", "Feet"), "column C ('Feet') is not a resource"),
        (("pins", "Orchard", ""), "cell B2: the task's name is missing"),
    ],
)
def test_faults(edit, words):
    assert words in refusal(*tables(*edit))


@pytest.mark.parametrize(
    ("heading", "fields"),
    [
        ("Fixed cost", {"fixed_cost": [1, 0, 1]}),
        ("Max tasks", {"max_tasks": [1, 0, 1]}),
        ("Required", {"required": [0, 1]}),
    ],
)
def test_a_rule_in_both_tables_is_no_resource(heading, fields):
    agents, tasks = with_column(AGENTS, heading, 1, 0, 1), with_column(TASKS, heading, 0, 1)
    reading = opened(agents, tasks, LINKS)
    assert reading.instance == replace(HARVEST, **fields)
    assert f"('{heading}') was ignored: it is read in the" in reading.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [("Total", (1502, 4, 8), "was ignored"), ("Mx tasks", (1, 1, 1), "Did you mean 'Max tasks'?")],
)
def test_a_sum_or_a_misspelt_rule_is_passed_over_with_a_warning(heading, cells, words):
    reading = opened(with_column(AGENTS, heading, *cells), TASKS, LINKS)
    assert reading.instance == HARVEST
    assert words in reading.warnings[0]


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        *[(name, name) for name in ("Required", "Max tasks", "Max members", "Fixed")],
        *[(name, f"{name} (resource)") for name in ("Total", "Total limit", "Fixed cost")],
    ],
)
def test_a_resource_of_an_older_template_stays_one_whatever_its_name(name, heading):
    agents = AGENTS.replace("Carts,", f"{heading},").replace("Carts", name)
    tasks = TASKS.replace("Carts", heading).replace("8,3", "8,0")
    reading = opened(agents, tasks, LINKS)
    expected = replace(HARVEST, resources=("Hands", name), demand=np.array([[6, 1], [8, 0]]))
    assert (reading.instance, reading.warnings) == (expected, ())
