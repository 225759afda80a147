import ast
import re
import shlex
import warnings

import pandas as pd
import pytest

import ocsg
from ocsg.files.reading import read_instance
from ocsg.files.tables.choices import Choices
from ocsg.files.writing import instance_bytes
from tests.support.files import HARVEST, opened
from tests.support.tables import as_files, assert_holds, planned, refused, said

TABLES = {
    "staff": "Wer,Stunden,Tarif,Level|Ada,30,80,3|Bo,40,55,1",
    "jobs": "Job,Bedarf,Fee,Level|Audit,45,4000,2|Shop,30,1900,1",
}
ROLES = {"Stunden": "resource Time", "Bedarf": "resource", "staff:Tarif": "Unit_Cost"}


def test_roles_can_be_given_by_heading_table_and_letter():
    columns = ROLES | {"staff.csv:column D": "level", "jobs:level": "level"}
    reading = planned({"columns": columns}, **TABLES)
    assert_holds(reading, resources=("Time",), capacity=[30, 40], demand=[45, 30])
    assert_holds(reading, unit_cost=[80, 55], allowed=[[1, 1], [0, 1]])
    assert reading.warnings == ()


def test_a_column_that_is_ignored_on_purpose_gives_no_warning_but_stays_on_record():
    reading = planned({"columns": ROLES | {"Level": "ignore"}}, **TABLES)
    assert reading.warnings == ()
    assert all("('Level') was left out" in note for note in reading.instance.reading_notes)
    assert len(reading.instance.reading_notes) == 2


def test_every_flag_that_a_warning_shows_settles_it():
    tables = {
        "staff": "Name,Hours,Cost,Level,Zone,Mobile|Ada,30,8,3,1,yes|Bo,40,5,1,2,no",
        "jobs": "Job,Hours,Price,Level,Team size,Notes|Audit,45,400,2,2,x y|Shop,30,190,1,1,",
        "more": ",Audit,Shop|Ada,1,2|Bo,3,4",
    }
    doubts = planned(**tables).warnings
    assert len(doubts) == 9
    for doubt in doubts:
        flags = re.findall(r'--(column|table) ("[^"]+")', doubt)
        assert flags
        for flag, value in flags:
            name, _, choice = shlex.split(value)[0].rpartition("=")
            settled = planned({f"{flag}s": {name: choice}}, **tables)
            assert doubt not in settled.warnings


def test_the_kind_of_a_table_can_be_given():
    tables = {"a": "Name,Hours|X,3|Y,4", "b": "Name,Hours|P,5|Q,6", "c": ",X,Y|P,1,2|Q,3,4"}
    assert "was taken for the agents" in said(planned(**tables))
    reading = planned({"tables": {"a": "agents", "c.csv": "joining cost"}}, **tables)
    assert_holds(reading, agents=("X", "Y"), joining_cost=[[1, 3], [2, 4]], delivery_cost=0)


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"columns": {"Tarrif": "unit cost"}}, "no column 'Tarrif'. Did you mean 'Tarif'?"),
        ({"columns": {"Tarif": "unit cots"}}, "is not a role. Did you mean 'unit cost'?"),
        ({"columns": {"Tarif": "reward"}}, "cannot be 'reward' in a table of agents"),
        ({"columns": ROLES | {"Tarif": "unit cost of Oil"}}, "there is no resource 'Oil'"),
        ({"columns": ROLES | {"Fee": "reward", "Level": "reward"}}, "has the same meaning"),
        ({"tables": {"staf": "agents"}}, "no table 'staf'. The tables are staff.csv and"),
        ({"tables": {"staff": "transport", "jobs": "tasks"}}, "each look like the Tasks table"),
        ({"columns": ["Tarif"]}, "must map names to texts"),
        ({"unit_cost": -1}, "must be 0 or more"),
        ({"encoding": "klingon"}, "not a known encoding"),
    ],
)
def test_a_bad_choice_is_named(choices, words):
    assert words in refused(choices, **TABLES)


def test_choices_do_not_apply_to_json(tmp_path):
    ocsg.write(HARVEST, path := tmp_path / "harvest.json")
    with pytest.raises(ocsg.InputError, match="for tables only"):
        ocsg.read(path, unit_cost=0)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_notes_outlive_saving(suffix):
    instance = planned({"columns": ROLES}, **TABLES).instance
    reading = opened(instance_bytes(instance, suffix))
    assert reading.instance.reading_notes == instance.reading_notes != ()


def test_python_is_advised_in_its_own_words(tmp_path):
    for name, content in as_files(TABLES):
        (tmp_path / name).write_bytes(content)
    with pytest.warns(ocsg.InputWarning) as caught:
        ocsg.read(*tmp_path.iterdir(), columns=ROLES)
    advice = re.findall(r"columns=(\{.*?\})", str(caught[0].message))[-1]
    assert list(ast.literal_eval(advice).values()) == ["ignore"]


def test_frames_are_read_like_sheets():
    depots = pd.DataFrame({"Depot": ["East", "West"], "Stock": [40, 70], "Price": [0.1 + 0.2, 1]})
    sites = pd.DataFrame(
        {"Need": [30, 45], "Due": pd.to_datetime(["2027-03-01"] * 2)}, ["Dam", "Town"]
    )
    costs = pd.DataFrame([[4, 6], [5, None]], ["East", "West"], ["Dam", "Town"])
    long = costs.stack().dropna().rename("Cost")
    for given in (depots, sites, costs), ({"a": sites, "b": depots, "c": long.to_frame()},):
        with warnings.catch_warnings(action="ignore"):
            instance = ocsg.read(*given)
        assert (instance.agents, instance.tasks) == (("East", "West"), ("Dam", "Town"))
        assert instance.price[..., 0].tolist() == [[4.3, 6.3], [6, 1]]
        assert instance.allowed.tolist() == [[True, True], [True, False]]
        assert any("('Due') was ignored" in note for note in instance.reading_notes)


def test_the_encoding_can_be_chosen():
    files = [("a", "Name,Hours,Rate\nŁukasz,3,1".encode("cp852")), ("b", b"Job,Hours,Fee\nA,1,9")]
    reading = read_instance(files, Choices(encoding="cp852"))
    assert (reading.instance.agents, reading.warnings) == (("Łukasz",), ())
