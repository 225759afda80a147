from dataclasses import replace

import pandas as pd
import pytest

from ocsg import InputError
from ocsg.ui.number_field import read_number
from ocsg.ui.problem import edits
from ocsg.ui.problem.kinds import ADDITIONS
from ocsg.ui.problem.lost_in_paste import losses
from ocsg.ui.problem.pair_edits import PairGrid, pin_sheet
from ocsg.ui.problem.typed_cells import read_frame, text_frame

CREW, CREW_COST = "c0", "c2"


def typed_into(sheet, *new_rows, **first_row):
    given = text_frame(sheet)
    edited = given.copy()
    for key, text in first_row.items():
        edited.loc[0, key] = text
    return read_frame(sheet, given, pd.concat([edited, pd.DataFrame(new_rows)], ignore_index=True))


def agents_after(instance, *new_rows, **first_row):
    sheet = edits.agent_sheet(instance, [ADDITIONS["max_tasks"]])
    frame, warnings = typed_into(sheet, *new_rows, **first_row)
    return edits.with_agents(instance, frame), warnings


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *[("2,5", 2.5), ("1,75", 1.75), ("1.330,00", 1330), ("1,330.00", 1330), ("1 200", 1200)],
        *[("€ 4.00", 4), ("80%", 0.8), ("１２", 12), ("-", 0), ("", 0), (None, 0)],
    ],
)
def test_an_amount_is_read_as_in_files(two_sites, text, meant):
    edited, warnings = agents_after(two_sites, c0=text)
    assert (edited.capacity[0, 0], warnings) == (meant, ())


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({CREW: "12 crews"}, "'North', Crew: '12 crews' is not a number"),
        ({CREW: "nan"}, "'nan' is not a number"),
        ({CREW_COST: "80%"}, "'North', Crew cost: '80%' is a percentage"),
        ({"max_tasks": "100%"}, "a count is needed"),
    ],
)
def test_what_is_no_number_is_refused_by_its_place(two_sites, cells, words):
    with pytest.raises(InputError, match=words):
        agents_after(two_sites, **cells)


@pytest.mark.parametrize(
    ("cells", "meant", "words"),
    [
        ({CREW: "1.125"}, 1.125, "read as 1.125"),
        ({CREW: "1,125"}, 1125, "read as 1125"),
        ({CREW: "1.125", CREW_COST: "2,5"}, 1125, "read as 1125"),
        ({CREW: "0.12345"}, 0.123, "rounded to 3 decimals"),
    ],
)
def test_a_doubtful_number_is_always_pointed_out(two_sites, cells, meant, words):
    edited, (warning,) = agents_after(two_sites, **cells)
    assert edited.capacity[0, 0] == meant
    assert words in warning


def test_untouched_cells_keep_every_digit_whatever_mark_is_typed_elsewhere(two_sites):
    instance = replace(two_sites, unit_cost=[[1 / 3, 1.125]] * 3, max_tasks=1)
    edited, warnings = agents_after(instance, c0="2,5", max_tasks="no limit")
    assert (edited.unit_cost.tolist(), warnings) == ([[1 / 3, 1.125]] * 3, ())
    assert edited.max_tasks.tolist() == [float("inf"), 1, 1]


def test_a_new_row_counts_once_something_is_typed_in_it(two_sites):
    untouched = {"name": None, CREW: "0", CREW_COST: "1"}
    edited, (warning,) = agents_after(
        two_sites, untouched, {CREW: "1,5"}, {"name": "West"}, {"name": " "}
    )
    assert warning.startswith("Row 4 counts once")
    assert edited.agents[3:] == ("A5", "West")
    assert edited.capacity[3:].tolist() == [[1.5, 0], [0, 0]]


def test_a_dash_in_place_of_a_cost_forbids_the_pair(two_sites):
    grid = PairGrid(ADDITIONS["delivery_cost"], range(2))
    edited = grid.applied(two_sites, typed_into(grid.sheet(two_sites), c0="1,5", c1="–")[0])
    assert edited.allowed.tolist() == [[True, False], [True, True], [True, True]]
    assert edited.delivery_cost[0].tolist() == [[1.5, 1.5], [0, 0]]


def test_one_cost_for_every_pair_is_read_or_refused():
    assert read_number("2,5", "Cost") == 2.5
    with pytest.raises(InputError, match=r"could mean 1\.25 or 1250"):
        read_number("1,250", "Cost")


def test_what_a_paste_loses_is_named(two_sites):
    ticks = [*PairGrid(ADDITIONS["allowed"], range(2)).sheet(two_sites).columns.values()]
    assert not list(losses("North\tYes\t0\r\nSouth\t\tTRUE\t\r\n", ticks, 2))
    rows, columns, words = losses("North\tx\tmaybe\t1\nSouth\t1\t1", ticks, 1)
    assert ("last row" in rows, "last column" in columns) == (True, True)
    assert "'x' and 'maybe'" in words
    (names,) = losses("Nort\tDam\t2", [*pin_sheet(two_sites).columns.values()], None)
    assert "Not pasted: 'Nort'." in names
