"""Tables that invite a wrong reading: each is read rightly, or gets a warning with the cause."""

import pytest

from tests.support.tables import assert_holds, planned, said

PEOPLE, JOBS = "Name,Hours,Rate|A,20,30|B,15,50", "Job,Hours,Fee|X,10,1000|Y,20,1500"
DEPOTS, SITES = "Depot,Stock|A,20|B,15", "Site,Need|X,10|Y,20"


def test_costs_that_repeat_are_no_names():
    reading = planned(a=PEOPLE, b=JOBS, costs=",X,Y|A,10,11|B,3,10")
    assert_holds(reading, delivery_cost=[[10, 11], [3, 10]], communication=0)


def test_chosen_resources_pair_by_their_words_and_not_by_their_places():
    headings = "Holz da", "Stahl da", "Stahl nötig", "Holz nötig"
    reading = planned(
        {"columns": dict.fromkeys(headings, "resource")},
        a="Name,Holz da,Stahl da|A,9,7",
        b="Name,Stahl nötig,Holz nötig,Reward|X,1,2,9",
    )
    assert_holds(reading, capacity=[9, 7], demand=[2, 1])


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"c": "From,To,Cost per truck|A,X,4|B,Y,5"}, "'Cost per truck' seems to be for a batch"),
        ({"cost per truckload": ",X,Y|A,1,2|B,3,4"}, "seems to be for a batch"),
        ({"a": "Depot,Stock,Price per 100|A,40,9"}, "seems to be for a batch"),
        ({"a": "Depot,Stock (000s)|A,40"}, "in thousands and 'Need' in ones"),
        ({"c": "From,To,Miles|A,X,4|B,Y,5", "d": "Price per km,2"}, "'Miles' seems to be in miles"),
        ({"a": PEOPLE.replace("Rate", "Rate (cents)"), "b": JOBS}, "in cents"),
        ({"a": PEOPLE + "|Team North,35,", "b": JOBS}, "is the sum of the rows above"),
    ],
)
def test_what_may_be_misread_is_named(tables, words):
    assert words in said(planned(**{"a": DEPOTS, "b": SITES} | tables))


def test_different_units_are_named_even_where_the_pair_was_chosen():
    choices = {"columns": {"Demand (kg)": "resource"}}
    reading = planned(choices, a="Depot,Stock (t)|A,2", b="Site,Demand (kg)|X,1")
    assert "in tonnes and 'Demand (kg)' in kilograms" in said(reading)


@pytest.mark.parametrize(
    ("agents", "tasks", "fields"),
    [
        (DEPOTS, "Store,Stock,Demand|X,3,10|Y,4,20", {"demand": [10, 20]}),
        ("Name,Min hours,Max hours|A,1,20|B,2,15", JOBS, {"capacity": [20, 15]}),
        ("Name,Hours,Price,Discount price|A,20,9,8", JOBS, {"unit_cost": 9}),
        (
            "Name,Boxes,Tables,Price per table,Price per box|A,9,9,7,2",
            "Name,Boxes,Tables|X,1,1",
            {"unit_cost": [2, 7]},
        ),
        (PEOPLE + "|Average,17.5,40", JOBS, {"agents": ("A", "B")}),
        (PEOPLE, "Job,Hours,Fee,Not required|X,1,9,yes|Y,1,9,no", {"required": [0, 1]}),
    ],
)
def test_the_likelier_of_two_readings(agents, tasks, fields):
    assert_holds(planned(a=agents, b=tasks), **fields)
