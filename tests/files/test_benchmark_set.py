"""The benchmark set that ships: its recipes and its records."""

from collections import Counter
from functools import partial

import numpy as np
import pytest

import ocsg
from ocsg.files.problem_sets import load_problems, shipped
from ocsg.files.problem_sets.recipes import GROUPS, RECIPES, group_of
from ocsg.files.problem_sets.records import RECORDS_FILE, read_records, records_to_json
from ocsg.solvers.bounds import cheap_bound
from tests.support.ruled import value_by_hand

RECORDS = read_records()


def test_every_recipe_has_a_record_and_a_group():
    assert list(RECORDS) == list(RECIPES)
    assert Counter(map(group_of, RECIPES)) == dict(zip(GROUPS, (8, 4, 5, 3), strict=True))
    assert records_to_json(RECORDS) == RECORDS_FILE.read_text()


@pytest.mark.parametrize("name", RECIPES)
def test_the_generator_has_not_drifted_and_the_stored_plan_has_the_stored_value(name):
    instance, record = RECIPES[name](), RECORDS[name]
    assert instance.checksum == record.checksum
    assert name.endswith("-" + "x".join(map(str, instance.shape)))
    assert instance.has_rules == ("rules" in name)
    plan = np.zeros(instance.shape)
    plan.flat[record.cells] = record.amounts
    assert value_by_hand(instance, plan) == pytest.approx(record.value, abs=1e-6)
    assert record.value <= record.bound <= cheap_bound(instance) + 1e-6


def test_a_problem_that_is_generated_otherwise_is_refused(monkeypatch):
    name = "shortage-12x8x2"
    monkeypatch.setitem(RECIPES, name, partial(RECIPES[name], seed=1))
    with pytest.raises(ocsg.InputError, match=f"{name} is not generated here as it was"):
        shipped.shipped_problem.__wrapped__(name)


def test_a_record_only_improves():
    record = RECORDS["large-100x20x4"]
    worse = record.model_copy(update={"value": 1, "cells": [], "bound": record.bound - 1})
    for joined in record.joined_with(worse), worse.joined_with(record):
        assert joined == record.model_copy(update={"bound": record.bound - 1})
    with pytest.raises(ValueError, match="disproves"):
        record.joined_with(worse.model_copy(update={"bound": 2}))
    with pytest.raises(ValueError, match="different problems"):
        record.joined_with(RECORDS["shortage-12x8x2"])


def test_a_record_keeps_its_plan():
    (problem,), _ = load_problems(only="rules-staffing")
    record = RECORDS[problem.name]
    assert record.of(record.solution(problem.instance), record.bound) == record
    assert (problem.best_known, problem.bound) == (record.value, record.bound)


@pytest.mark.parametrize(
    ("only", "names"),
    [
        ("Rules-Shipping", ["rules-shipping-10x6x2", "rules-shipping-20x40x1"]),
        ("*-30x4x2", ["paper-tight-30x4x2", "paper-ample-30x4x2"]),
        ("large-rules, shortage-12x8x2", ["shortage-12x8x2", "large-rules-80x20x3"]),
        (["large-100x20x4"], ["large-100x20x4"]),
    ],
)
def test_only_picks_by_group_name_or_pattern(only, names):
    assert [problem.name for problem in load_problems(only=only)[0]] == names


def test_a_name_that_matches_nothing_is_refused():
    with pytest.raises(ocsg.InputError, match=r"'pap'.*paper, shortage, rules and large"):
        load_problems(only="paper,pap")
