import math

import pytest

from tests.support.tables import assert_holds, planned, refused, said

STAFF, JOBS = "Ada,30,80|Bo,40,55", "Audit,45,4000|Shop,30,1900"


@pytest.mark.parametrize(
    ("agents", "tasks", "resource"),
    [
        ("Employee,Available hours,Hourly rate", "Job,Hours required,Fee", "Hours"),
        ("Who,Capacity,Rate", "What,Demand,NPV", "Units"),
        ("Depot,Stock (t),Price per tonne", "Site,Need (tonnes),Revenue (€)", "Tonnes"),
        ("Consultant,Availability,Day rate", "Client,Days,Contract value", "Days"),
        ("name,max_hours,cost_per_hour", "name,estimatedHours,profit", "Hours"),
        ("员工,可用工时,时薪", "项目名称,所需工时,合同金额", "工时"),
    ],
)
def test_everyday_headings_need_no_warning_in_either_order(agents, tasks, resource):
    for tables in (
        {"a": f"{agents}|{STAFF}", "b": f"{tasks}|{JOBS}"},
        {"a": f"{tasks}|{JOBS}", "b": f"{agents}|{STAFF}"},
    ):
        reading = planned(**tables)
        assert_holds(reading, resources=(resource,), agents=("Ada", "Bo"), capacity=[30, 40])
        assert_holds(reading, unit_cost=[80, 55], demand=[45, 30], reward=[4000, 1900])
        assert reading.warnings == reading.instance.reading_notes == ()


@pytest.mark.parametrize("heading", ["Priority", "Skill level", "X", "Latitude", "Zone", "优先级"])
def test_what_describes_a_row_is_no_resource_and_is_named(heading):
    reading = planned(
        a=f"Name,Hours,Rate,{heading}|Ada,30,80,1", b=f"Name,Hours,Reward,{heading}|Audit,9,900,4"
    )
    assert reading.instance.resources == ("Hours",)
    assert heading in said(reading)
    assert heading in " ".join(reading.instance.reading_notes)


def test_an_unknown_column_in_both_tables_is_a_resource_in_doubt():
    reading = planned(
        a="Name,Hours,Rate,Stufe|Ada,30,8,1", b="Name,Hours,Reward,Stufe|Audit,9,90,4"
    )
    assert reading.instance.resources == ("Hours", "Stufe")
    assert '--column "b.csv:Stufe=ignore"' in said(reading)


def test_amounts_in_different_units_are_not_paired():
    message = refused(a="Name,Hours,Rate|Ada,30,80", b="Name,Days,Fee|Audit,4,900")
    assert "must be in the same unit" in message


def test_a_price_in_another_unit_is_doubted():
    reading = planned(a="Name,Hours,Day rate|Ada,30,800", b="Name,Hours,Fee|Audit,4,900")
    assert "is a price for days, but was read as one for hours" in said(reading)


@pytest.mark.parametrize(
    ("agents", "tasks", "cost", "words"),
    [
        ("Name,Hours|Ada,9", "Name,Hours,Reward|Audit,4,90", 1, "--unit-cost 0"),
        ("Name,Hours|Ada,9", "Name,Hours,Revenue|Audit,4,90", 0, "a unit costs 0"),
        ("Name,Hours,Fixed cost|Ada,9,5", "Name,Hours,Reward|Audit,4,90", 0, "a unit costs 0"),
        ("Name,Hours,Rate|Ada,9,7|Bo,9,", "Name,Hours,Reward|Audit,4,90", 7, "the highest"),
        ("Name,Hours,Unit cost|Ada,9,7|Bo,9,-", "Name,Hours,Reward|Audit,4,90", 7, "cell C3"),
    ],
)
def test_a_cost_that_is_not_given_is_never_filled_in_silence(agents, tasks, cost, words):
    reading = planned(a=agents, b=tasks)
    assert_holds(reading, unit_cost=cost)
    assert words in said(reading)
    chosen = planned({"unit_cost": 2.5}, a=agents, b=tasks)
    assert (chosen.instance.unit_cost[-1, 0], chosen.warnings) == (2.5, ())
    assert "2.5" in chosen.instance.reading_notes[0]


def test_rules_in_everyday_words():
    reading = planned(
        a="Person,FTE,Cost per FTE,Max projects,Onboarding cost,Available"
        "|Ada,80%,9,1,5,yes|Bo,0.5,7,,0,no",
        b="Project,FTE,Value,Type,Max people|Audit,1.25,16,Must,2|Shop,50%,9,Optional,",
    )
    assert_holds(reading, capacity=[0.8, 0.5], demand=[1.25, 0.5], required=[1, 0])
    assert_holds(reading, max_tasks=[1, math.inf], max_members=[2, math.inf], fixed_cost=[5, 0])
    assert_holds(reading, allowed=[[1, 1], [0, 0]])
    assert reading.warnings == ()


def test_without_rewards_all_is_required():
    reading = planned(a="Depot,Stock,Price|East,9,2", b="Site,Need|Dam,4|Town,3")
    assert_holds(reading, required=1, reward=0)
    assert "every task must be served" in reading.instance.reading_notes[0]


def test_a_task_s_own_cost_is_taken_off_revenue_but_not_off_profit():
    agents = "Name,Hours,Rate|Ada,9,2"
    reading = planned(a=agents, b="Name,Hours,Revenue,Cost|Audit,4,90,20|Shop,1,5,8")
    assert_holds(reading, reward=[70, 0], allowed=[1, 0])
    assert "'Shop' loses 3" in said(reading)
    assert_holds(planned(a=agents, b="Name,Hours,Revenue,Cost,Profit|Audit,4,90,20,70"), reward=70)


def test_a_reward_per_unit_counts_for_the_whole_demand():
    reading = planned(a="Name,Hours,Rate|Ada,9,2", b="Name,Hours,Fee per hour|Audit,4,25")
    assert_holds(reading, reward=100)


def test_a_lowest_level_forbids_those_below_it():
    reading = planned(
        a="Name,Hours,Rate,Level|Ada,9,2,3|Bo,9,1,1",
        b="Name,Hours,Fee,Min level|Audit,4,90,2|Shop,4,90,1",
    )
    assert_holds(reading, allowed=[[1, 1], [0, 1]], resources=("Hours",))


def test_a_list_on_its_side():
    reading = planned(a="Name,Ada,Max|Hours,30,40|Rate,80,55", b=f"Job,Hours,Fee|{JOBS}")
    assert_holds(reading, agents=("Ada", "Max"), capacity=[30, 40], unit_cost=[80, 55])


@pytest.mark.parametrize(
    ("agents", "tasks"),
    [
        ("Plant,Weekly output (pallets),Price", "Customer,Order (pallets)"),
        ("Tutor,Lessons offered,Cost per lesson", "Ward,Lessons to give"),
    ],
)
def test_amounts_pair_although_their_words_differ(agents, tasks):
    reading = planned(a=f"{agents}|{STAFF}", b=f"{tasks}|Stroke unit,5|Clinic,4|Day ward,2")
    assert_holds(reading, capacity=[30, 40], demand=[5, 4, 2], unit_cost=[80, 55])


def test_a_trade_s_own_words_for_limits_and_fees_are_read_with_a_doubt():
    reading = planned(
        a="Code no,Lawyer,Hours,Rate,Max cases,Signing fee,Does|L1,Ada,9,2,1,50,Lease; Sale",
        b="Matter,Hours,Fee,Max lawyers|Lease,4,90,2|Sale,4,90,1|Will,1,9,1||Fees exclude VAT.",
    )
    assert_holds(reading, agents=("Ada",), tasks=("Lease", "Sale", "Will"), allowed=[1, 1, 0])
    assert_holds(reading, max_tasks=1, max_members=[2, 1, 1], fixed_cost=50, unit_cost=2)
    assert all(word in said(reading) for word in ("Max cases", "Signing fee", "Does", "a note"))


@pytest.mark.parametrize("heading", ["FTE", "FTE %"])
def test_a_percent_sign_in_the_heading_counts_as_one_in_each_cell(heading):
    need = "50" if "%" in heading else "0.5"
    reading = planned(
        a="Name,Availability (%),Cost per FTE|Ada,80,9", b=f"Name,{heading},Fee|Audit,{need},90"
    )
    assert_holds(reading, capacity=0.8, demand=0.5)
    assert "is in percent" in said(reading)


@pytest.mark.parametrize(
    ("agents", "tasks", "words"),
    [
        ("Name,Availability,Rate", "Name,FTE,Fee", "seem to differ in scale"),
        ("Name,Hours,Rate (€)", "Name,Hours,Fee (k€)", "'Fee (k€)' in thousands"),
        ("Name,Hours,Rate (EUR)", "Name,Hours,Fee ($)", "in euros and 'Fee ($)' in dollars"),
    ],
)
def test_numbers_on_different_scales_are_doubted(agents, tasks, words):
    assert words in said(planned(a=f"{agents}|Ada,80,9", b=f"{tasks}|Audit,0.5,90"))
