import copy
import io
import json
import random
import struct
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest

from ocsg import InputError, InputWarning
from ocsg.files.json.solution import solution_to_json
from ocsg.files.reading import read, read_solution
from ocsg.model.limits import MAX_FILE_BYTES
from tests.support.files import (
    AGENTS,
    HARVEST,
    LINKS,
    RULED,
    RULED_PLAN,
    RULED_VALUE,
    TASKS,
    harvest_book,
    harvest_data,
    opened,
    refusal,
    saved,
)

SAMPLES = Path(__file__).parent.parent / "samples"


def archive(**parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as target:
        for path, part in parts.items():
            target.writestr(path, part)
    return packed.getvalue()


@pytest.mark.parametrize("name", ["instance-v1.json", "instance-v1.xlsx", "solution-v1.json"])
def test_saved_problems_of_every_version_still_open(name):
    instance = read(SAMPLES / name)
    assert (instance, instance.name) == (HARVEST, "Harvest")


@pytest.mark.filterwarnings("error")
def test_a_saved_solution_of_every_version_still_opens():
    solution = read_solution(SAMPLES / "solution-v1.json")
    assert (solution.value, solution.bound, solution.proved_optimal) == (1286.5, 1300, False)
    assert solution.history["best"].tolist() == [1236, 1286.5]
    assert len(solution.history.frames) == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["instance-v2.json", "instance-v2.xlsx", "solution-v2.json"])
def test_saved_problems_with_rules_still_open(name):
    instance = read(SAMPLES / name)
    assert (instance, instance.name) == (RULED, "Harvest with rules")


@pytest.mark.filterwarnings("error")
def test_a_saved_solution_with_rules_still_opens():
    solution = read_solution(SAMPLES / "solution-v2.json")
    assert (solution.value, solution.bound) == (RULED_VALUE, -70.5)
    np.testing.assert_array_equal(solution.history["best"], [np.nan, RULED_VALUE])
    np.testing.assert_array_equal(solution.history.frames[0].contributions(RULED.shape), RULED_PLAN)


def test_paths_come_singly_or_as_a_list_and_warnings_reach_the_caller(tmp_path):
    paths = [tmp_path / name for name in "abc"]
    for path, text in zip(paths, (AGENTS, TASKS + "Total,14,4,\n", LINKS), strict=True):
        path.write_text(text)
    with pytest.warns(InputWarning, match="row of totals") as caught:
        assert read(*map(str, paths)) == read(paths) == HARVEST
    assert caught[0].filename == __file__


def test_paths_that_cannot_be_read_are_all_named(tmp_path):
    with (tmp_path / "big.json").open("wb") as big:
        big.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"(?s)does not exist.*is a folder.*limit of 20 MB"):
        read(tmp_path / "none.json", tmp_path, tmp_path / "big.json")
    with pytest.raises(InputError, match="a problem, not a solution"):
        read_solution(SAMPLES / "instance-v1.json")


@pytest.mark.parametrize(
    ("contents", "advice"),
    [
        ([b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"], "Save it as an Excel workbook (.xlsx)"),
        ([archive(**{"content.xml": ""})], "OpenDocument"),
        ([archive(**{"agents.csv": AGENTS})], "unpack it"),
        ([b"%PDF-1.7"], "is a PDF"),
        (["<!doctype html>"], "web page"),
        ([{"format": "ocsg-workspace", "version": 1}], "Workspace page"),
        ([harvest_data(), TASKS], "on its own"),
        ([], "0 files"),
    ],
)
def test_other_kinds_of_file_get_advice(contents, advice):
    assert advice in refusal(*contents)


def understated_bomb():
    content = bytearray(archive(**{"xl/workbook.xml": bytes(60 * 2**20)}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 100)
    return bytes(content)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"[" * 10**6, "limit is 50 levels"),
        (lambda: b'{"a":' * 60 + b"1" + b"}" * 60, "limit is 50 levels"),
        (lambda: b'{"agents":[' + b"{}," * 10**6 + b"]}", "1,000 agents"),
        (lambda: {"agents": [{}] * 1001, "tasks": [{}]}, "1,001 agents; the limit is 1,000"),
        (lambda: {"agents": [{"capacity": [1] * 51}], "tasks": [{}]}, "the limit is 50"),
        (lambda: b"Name,Hands\n" + b"a,1\n" * 500_000, "1,000 agents"),
        (lambda: b"a," * 10**6, "50 resources"),
        (lambda: archive(**{"xl/workbook.xml": bytes(81 * 2**20)}), "limit is 80 MB"),
        (understated_bomb, "damaged"),
        (lambda: archive(**{"xl/workbook.xml": "<sheet />" * 101}), "101 sheets; the limit is 100"),
        (lambda: saved(harvest_book(), sheet1=(b"</row>", b"<c/>" * 110_000)), "limit is 100,000"),
    ],
)
def test_past_a_limit_the_refusal_names_it_and_takes_little_memory(make, limit):
    content = make()
    opened(saved(harvest_book()))  # So that imports do not count.
    tracemalloc.start()
    try:
        assert limit in refusal(content)
        assert tracemalloc.get_traced_memory()[1] < 16 * 2**20
    finally:
        tracemalloc.stop()


def places(data):
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield data, key
        yield from places(data[key])


@pytest.mark.parametrize("version", [1, 2])
def test_no_value_in_any_place_of_a_solution_crashes_the_reader(version):
    data = json.loads((SAMPLES / f"solution-v{version}.json").read_text("utf-8"))
    odd = [None, True, -1, 0.5, 10**400, float("nan"), "", "x\ud800", [], [[1]], {}, {"a": []}]
    outcomes = set()
    for holder, key in list(places(data)):
        original = holder[key]
        for value in odd:
            holder[key] = copy.deepcopy(value)
            try:
                solution_to_json(opened(data).solution).encode()
                outcomes.add("opened")
            except InputError as error:
                str(error).encode()
                outcomes.add("refused")
        holder[key] = original
    assert outcomes == {"opened", "refused"}


def test_no_slip_of_the_keyboard_crashes_the_reader():
    rng, outcomes = random.Random(0), set()
    for _ in range(800):
        texts = rng.choice([[AGENTS, TASKS, LINKS], [json.dumps(harvest_data())]])
        slipped = rng.randrange(len(texts))
        for _ in range(rng.randint(1, 4)):
            text, at = texts[slipped], rng.randrange(len(texts[slipped]) + 1)
            slip = rng.choice([*",;\n\"\t{[]}-.0/\\'", "", "", "Total", "Name", "reward"])
            texts[slipped] = text[:at] + slip + text[at + rng.choice([0, 1, 9, 30]) :]
        try:
            outcomes.add(opened(*texts).instance == HARVEST)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, False, "refused"}
