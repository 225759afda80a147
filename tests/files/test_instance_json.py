import json
import re
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg.files.json.instance import instance_to_data, instance_to_json
from ocsg.model.limits import MAX_FILE_BYTES
from tests.support.files import HARVEST, changed, harvest_data, opened, refusal

CLEAN = json.dumps(harvest_data(), indent=2)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        re.sub(r'"(\w+)":', lambda key: key[0].upper(), CLEAN),
        CLEAN.replace("unit_cost", "unitCost"),
        CLEAN.replace("unit_cost", "Unit cost"),
        re.sub(r"[\d.]+", r'"\g<0>"', CLEAN),
        re.sub(r"(?<![\d.])\d+(?![\d.])", r"\g<0>.0", CLEAN),
        re.sub(r"(\n *[\]}])", r",\1", CLEAN),
        '// Ann\'s "draft"\n' + CLEAN.replace("70", "70, /* a\n, ] */ # it's low\n"),
        f"```json\n{CLEAN}\n```\n",
        repr(harvest_data() | {"name": None}),
        re.sub(r'"(\w+)":', r"\1:", CLEAN),
        re.sub(r'"(\w+)"', r"“\1”", CLEAN),
        CLEAN.replace("  ", "\xa0 "),
        CLEAN.replace('"Ash"', '" Ash\\u0000 "'),
    ],
)
def test_respellings_give_the_clean_result(text):
    reading = opened(text)
    assert (reading.instance, reading.warnings) == (HARVEST, ())


def test_leniency_leaves_the_inside_of_texts_alone():
    name = 'http://a.b/*c*/ #1, ] True: "x" \\'
    text = json.dumps(changed(harvest_data(), "agents/0/name", name))[:-1] + ",}"
    assert opened(text).instance.agents[0] == name


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("agents/0/capacity", {"carts": 2, "Hands": "1,500"}),
        ("agents/1/capacity", {"Hands": 4}),
        ("agents/1/unit_cost", {"Hands": 1}),
        ("agents/1/unit_cost", None),
        ("communication", [[0, 1.5, 4], [0, 0, 6], [0, 0, 0]]),
        ("communication", [[None, None, None], [1.5, "-", ""], [4, 6, "x"]]),
        ("communication", [[0], [1.5, 0], [4, 6, 0]]),
        ("communication", [[1.5, 4], [6], []]),
        ("version", "1.0"),
    ],
)
def test_other_ways_to_say_the_same(path, value):
    reading = opened(changed(harvest_data(), path, value))
    assert (reading.instance, reading.warnings) == (HARVEST, ())


def test_defaults():
    instance = opened({"agents": [{"capacity": 3}] * 2, "tasks": [{"demand": [2], "reward": 5}]})
    assert instance.instance == ocsg.Instance(capacity=[[3], [3]], demand=[[2]], reward=[5])
    assert instance.instance.agents == ("A1", "A2")


def test_keyed_amounts_name_the_resources():
    tasks = [{"name": 2024, "demand": {"carts": 1, "Hnds": 2}, "reward": 5}]
    reading = opened({"agents": [{"capacity": {"Hands": 3, "Carts": 1}}], "tasks": tasks})
    assert reading.instance.resources == ("Hands", "Carts", "Hnds")
    assert (reading.instance.tasks, reading.instance.demand.tolist()) == (("2024",), [[0, 1, 2]])
    assert "No agent holds the resource 'Hnds'" in reading.warnings[0]


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("comunication", 3, "'comunication', which was ignored. Did you mean 'communication'?"),
        ("agents/1/cost", 3, "Agent 'Birch' has the unknown key 'cost'"),
        ("agents/1/capacity/1", None, "capacity of 'Carts' is empty and was read as 0"),
        ("communication/1/1", 9, "'Birch' with itself was ignored"),
    ],
)
def test_what_is_passed_over_gets_a_warning(path, value, words):
    reading = opened(changed(harvest_data(), path, value))
    assert reading.instance == HARVEST
    assert [words in warning for warning in reading.warnings] == [True]


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("agents/1/capacity/0", -4, "Agent 'Birch', capacity of 'Hands': -4 is negative"),
        ("agents/1/capacity/0", True, "Agent 'Birch', capacity of 'Hands': true is not a number"),
        ("agents/1/capacity/0", 10**9 + 1, "past the limit of 1,000,000,000"),
        ("agents/1/capacity/0", 10**400, "past the limit"),
        ("agents/1/capacity", [4], "Agent 'Birch', capacity: 1 number for 2 resources"),
        ("agents/1/capacity", {"Cart": 1}, "no resource 'Cart'. Did you mean 'Carts'?"),
        ("agents/1/capacity", {"Carts": 1, "carts": 2}, "'Carts' is given twice"),
        ("agents/1/capacity", None, "Agent 'Birch' has no capacity"),
        ("agents/1/name", "Ash ", "2 agents are named 'Ash'"),
        ("agents/1/name", "x" * 1001, "1,001 characters; the limit is 1,000"),
        ("agents/1/NAME", "Oak", "gives 'name' twice"),
        ("agents/1", [4, 0], "Agent 2 must be an object"),
        ("agents", [], "at least one agent"),
        ("tasks/1/demand/0", -2.5, "Task 'Field', demand for 'Hands': -2.5 is negative"),
        ("tasks/1/reward", float("nan"), "Task 'Field', reward"),
        ("tasks/1/reward", "", "Task 'Field' has no reward"),
        ("tasks", None, "'tasks' is missing"),
        ("communication/0/1", 9, "'Ash' and 'Birch' is 9 one way and 1.5 the other"),
        ("communication/0/1", 0, "'Ash' and 'Birch' is 0 one way and 1.5 the other"),
        ("communication/0/1", float("nan"), "from 'Ash' to 'Birch'"),
        ("communication/2", [4, 6], "row of 'Cedar': 2 numbers for 3 agents"),
        ("communication", [[0, 1], [1, 0]], "2 rows for 3 agents"),
        ("communication", -1, "Communication: -1"),
        ("version", 99, "version 99"),
        ("format", "geojson", "The format is 'geojson'"),
    ],
)
def test_a_fault_is_named_by_its_place_and_only_once(path, value, words):
    message = refusal(changed(harvest_data(), path, value))
    assert words in message
    assert "\n" not in message


def test_all_faults_come_at_once():
    data = harvest_data()
    faults = {"agents/0/capacity/0": "many", "agents/2/unit_cost": [1, -1], "tasks/1/demand": [1]}
    for path, value in faults.items():
        changed(data, path, value)
    assert re.findall(r"(?:Agent|Task) '(\w+)'", refusal(data)) == ["Ash", "Field", "Cedar"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{\n"agents": [\n{"name": "A', "line 3: the JSON ends too early"),
        ('{\n"agents": [],\n\n', "line 2: the JSON ends too early"),
        ('/* one\ntwo */ {\n"a": 1\n"b": 2}', "line 4, column 1, near '\"b\": 2}': a comma"),
        ('{"name": "Dam", "reward": 1, "reward": 2}', "'reward' is given twice in 'Dam'"),
        ("[1, 2]", "must be one object"),
        ('{"a": 1' + "0" * 5000 + "}", "thousands of digits"),
    ],
)
def test_broken_json(text, words):
    assert words in refusal(text)


def test_written_json_is_plain_and_has_a_line_per_agent():
    text = instance_to_json(replace(HARVEST, name="秋"))
    assert '\n    {"name": "Ash", "capacity": [1500, 2], "unit_cost": [2.5, 4]},\n' in text
    assert '"name": "秋"' in text
    assert ".0" not in text
    assert json.loads(text) == instance_to_data(replace(HARVEST, name="秋"))


def test_the_largest_matrix_is_written_small_enough_to_read_back():
    half = np.triu(np.random.default_rng(0).random((1000, 1000)) / 1e5, 1)
    instance = ocsg.Instance(
        capacity=np.ones((1000, 1)), demand=[[1]], reward=[1], communication=half + half.T
    )
    text = instance_to_json(instance)
    assert len(text) < MAX_FILE_BYTES
    assert opened(text).instance == instance
