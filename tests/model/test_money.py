import pickle
from dataclasses import replace

import pandas as pd
import pytest

from ocsg import InputError, Instance
from ocsg.model.money import Money
from ocsg.model.reshaping import NEW, rearranged, subset


def problem(**changes):
    parts = {"capacity": [[4, 4]], "demand": [[2, 2]], "reward": [9], "resources": ["Water", "Oil"]}
    return Instance(**parts | changes)


@pytest.mark.parametrize(
    ("figures", "texts"),
    [
        ([528.35, 150.3, 64], ["528.35", "150.30", "64.00"]),
        ([1200, -64, 0.1 + 0.2 - 0.3], ["1,200", "-64", "0"]),
        ([715, 0.004], ["715.000", "0.004"]),
        ([2.5, -1e-13], ["2.50", "0.00"]),
        ([1e30, float("inf"), 3], ["1e+30", "inf", "3"]),
    ],
)
def test_figures_that_stand_together_have_one_number_of_decimals(figures, texts):
    assert list(map(Money().fitting(*figures, None), figures)) == texts


def test_a_figure_that_was_not_fitted_is_not_rounded_away():
    assert [Money()(0.4), Money("", 2)(0.0004)] == ["0.40", "0.0004"]


def test_a_symbol_goes_in_front_and_a_name_behind():
    assert [Money(name, 2)(-5.5) for name in ("$", "EUR", "k€")] == [
        "-$5.50",
        "-5.50 EUR",
        "-5.50 k€",
    ]
    assert [Money("€").signed(change) for change in (3, -3, 1e-13)] == ["+€3", "−€3", "€0"]
    assert [Money(name).heading("Reward") for name in ("€", "")] == ["Reward (€)", "Reward"]


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({}, "64"),
        ({"unit_cost": 1.5}, "64.00"),
        ({"demand": [[0.5, 2]]}, "64.00"),
        ({"demand": [[0.5, 2]], "unit_cost": 2}, "64"),
        ({"reward": [0.05], "unit_cost": 0.001}, "64.00000"),
    ],
)
def test_a_problem_has_decimals_if_any_of_its_plans_may(changes, text):
    assert problem(**changes).money(64) == text


def test_labels_change_neither_checksum_nor_equality():
    labelled = problem(currency="€", units=["litres", "kg"])
    assert (labelled, labelled.checksum) == (problem(), problem().checksum)


def test_units_follow_their_resources():
    labelled = problem(units=pd.Series({"Oil": " kg\n"}))
    assert labelled.units == ("", "kg") == replace(labelled, resources=["A", "B"]).units
    assert rearranged(labelled, "resources", [1, NEW], ["Fuel", "New"]).units == ("kg", "")
    assert subset(labelled, "resources", [0]).units == ()
    assert replace(labelled, resources=["Oil", "Water"]).units == ("kg", "")
    one = {"capacity": [[4]], "demand": [[2]], "unit_cost": 1, "resources": ["Oil"]}
    assert replace(pickle.loads(pickle.dumps(labelled)), **one).units == ("kg",)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"units": ["kg"]}, "1 units for 2 resources"),
        ({"units": "kg"}, "a unit per resource"),
        ({"units": {"Gas": "kg"}}, "no resource 'Gas'"),
        ({"units": ["kg", 3]}, "The unit of 'Oil' must be text"),
        ({"currency": "x" * 25}, "The currency has 25 characters"),
    ],
)
def test_a_bad_label_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        problem(**changes)
