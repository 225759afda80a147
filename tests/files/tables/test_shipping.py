import pytest

from tests.support.tables import assert_holds, planned, refused, said

DEPOTS, SITES = "Depot,Stock|East,40|West,70", "Site,Need|Dam,30|Town,45|Farm,25"
LISTS = {"a": DEPOTS, "b": SITES}
ROUTES = "East,Dam,4|East,Town,6|East,Farm,9|West,Dam,5|West,Town,3"


@pytest.mark.parametrize(
    "tables",
    [
        {"a": ",Dam,Town,Farm,Supply|East,4,6,9,40|West,5,3,-,70|Demand,30,45,25,"},
        {"a": ",East,West,Demand|Dam,4,5,30|Town,6,3,45|Farm,9,M,25|Supply,40,70,"},
        {"a": "Supply,Dam,Town,Farm,|40,4,6,9,East|70,5,3,-,West|,30,45,25,Demand"},
        {"a": "运价,Dam,Town,Farm,产量|East,4,6,9,40|West,5,3,—,70|销量,30,45,25,"},
        {"a": f"{DEPOTS}||{SITES}||Freight|From,To,Cost|{ROUTES}"},
        {"a": "Depot,Dam,Town,Farm,Stock|East,4,6,9,40|West,5,3,n/a,70", "b": SITES},
        LISTS | {"costs": ",Dam,Town,Farm|East,4,6,9|West,5,3,-"},
        LISTS | {"c": ",West,East|Farm,,9|Town,3,6|Dam,5,4"},
        LISTS | {"c": f"From,To,Cost per unit|{ROUTES}"},
        LISTS | {"c": ROUTES},
        LISTS | {"c": "Price,Site,Depot|4,Dam,East|6,Town,East|9,Farm,East|5,Dam,West|3,Town,West"},
        {
            "a": "ID,Depot,Stock|D1,East,40|D2,West,70",
            "b": SITES,
            "c": "From,To,Cost|" + ROUTES.replace("East", "D1").replace("West", "D2"),
        },
    ],
)
def test_one_transport_problem_in_many_layouts(tables):
    reading = planned(**tables)
    assert_holds(reading, agents=("East", "West"), tasks=("Dam", "Town", "Farm"), unit_cost=0)
    assert_holds(reading, capacity=[40, 70], demand=[30, 45, 25], required=1)
    assert_holds(reading, delivery_cost=[[4, 6, 9], [5, 3, 0]], allowed=[[1, 1, 1], [1, 1, 0]])


def test_names_may_be_numbers_that_costs_equal():
    reading = planned(
        a="Plant,Capacity|1,45|2,60|3,30",
        b="Customer,Demand|101,35|102,50",
        c=",1,2,3|101,4,6,2|102,9,8,5",
    )
    assert_holds(reading, delivery_cost=[[4, 9], [6, 8], [2, 5]], communication=0)


def test_a_bare_table_of_costs_is_an_assignment_problem():
    reading = planned(costs=",Wash,Dry|Ada,4,6|Bo,5,3")
    assert_holds(reading, capacity=1, demand=1, required=1, delivery_cost=[[4, 6], [5, 3]])
    assert "each agent holds 1" in said(reading)


def test_a_gap_among_costs_is_named():
    reading = planned(**LISTS, costs=",Dam,Town,Farm|East,4,6,9|West,5,3,")
    assert "missing for West to Farm, and was read as not allowed" in said(reading)
    reading = planned(**LISTS, costs=",Dam,Town,Farm|East,4,6,9|West,5,3,n/a")
    assert "cell D3 (West to Farm): 'n/a' was read as not allowed" in said(reading)


@pytest.mark.parametrize(
    ("name", "cells", "fields"),
    [
        ("setup costs", "4,6,9", {"joining_cost": [[4, 6, 9]] * 2, "delivery_cost": 0}),
        ("distances", "4,6,9", {"delivery_cost": [[4, 6, 9]] * 2}),
        ("eligible", "yes,no,yes", {"allowed": [[1, 0, 1]] * 2}),
        ("conflicts", "x,,", {"allowed": [[0, 1, 1]] * 2}),
        ("preference scores", "4,6,9", {"delivery_cost": 0}),
    ],
)
def test_a_matrix_holds_what_its_name_says(name, cells, fields):
    assert_holds(planned(**LISTS, **{name: f",Dam,Town,Farm|East,{cells}|West,{cells}"}), **fields)


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        (
            ROUTES + "|West,Twon,1",
            "cell B7: 'Twon' is not in the Tasks table. Did you mean 'Town'?",
        ),
        (ROUTES + "|East,Dam,1", "cell A7: this pair is also in row 2"),
        (ROUTES.replace("Farm,9", "Farm,soon"), "cell C4 (East to Farm): 'soon' is not a number"),
    ],
)
def test_faults_in_a_list_of_pairs(routes, words):
    assert words in refused(**LISTS, c=f"From,To,Cost|{routes}")


def test_a_list_of_pairs_may_be_longer_than_any_list_of_agents():
    depots, sites = range(50), range(40)
    reading = planned(
        a="Depot,Stock|" + "|".join(f"D{i},9" for i in depots),
        b="Site,Need|" + "|".join(f"S{j},1" for j in sites),
        c="From,To,Cost|" + "|".join(f"D{i},S{j},{100 * i + j}" for i in depots for j in sites),
    )
    assert_holds(reading, delivery_cost=[[100 * i + j for j in sites] for i in depots])


def test_a_list_of_pairs_of_agents_is_communication():
    reading = planned(
        a="Name,Hours,Rate|Ada,9,1|Bo,9,1|Cy,9,1",
        b="Name,Hours,Fee|Audit,9,90",
        c="One,Other,Cost|Ada,Bo,9|Cy,Ada,4",
    )
    assert_holds(reading, communication=[[0, 9, 4], [9, 0, 0], [4, 0, 0]])
    assert "no cost for 'Bo' and 'Cy'" in said(reading)


PLACES = {"a": "Depot,X,Y,Stock|East,-1,0,9", "b": "Site,X,Y,Need|Dam,2,4,3|Town,-1,1,3"}


@pytest.mark.parametrize(
    ("choices", "tables"),
    [
        ({"price_per_distance": 2}, PLACES),
        ({}, PLACES | {"a": "Depot,X,Y,Stock,Cost per km|East,-1,0,9,2"}),
        ({}, PLACES | {"a": PLACES["a"] + "||Price per km,2"}),
        ({}, PLACES | {"c": "Setting,Value|Cost per unit per km,2"}),
        ({"price_per_distance": 2}, PLACES | {"c": "From,To,km|East,Dam,5|East,Town,1"}),
    ],
)
def test_a_price_per_distance_fills_the_delivery_costs(choices, tables):
    assert_holds(planned(choices, **tables), delivery_cost=[10, 2], resources=("Units",))


def test_coordinates_without_a_price_are_named_with_the_flag():
    reading = planned(**PLACES)
    assert_holds(reading, delivery_cost=0)
    assert "--price-per-distance" in said(reading)


def test_a_quarter_of_the_way_round_the_globe_is_10_000_km():
    reading = planned(
        {"price_per_distance": 1}, a="Depot,Lat,Lon,Stock|A,0,-45,9", b="Site,Lat,Lon,Need|B,0,45,1"
    )
    assert reading.instance.delivery_cost.item() == pytest.approx(10_007.6, abs=0.1)
