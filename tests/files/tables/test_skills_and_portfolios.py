import math

import pytest

from tests.support.tables import assert_holds, planned, refused, said

PROJECTS = "Project,Design,Code,Revenue|Shop,2,4,3000|App,3,0,3100"
PEOPLE = "Name,Days,Skills,Day rate|Ada,5,Design; Code,300|Bo,4,code,200"


@pytest.mark.parametrize(
    ("people", "projects"),
    [
        (PEOPLE, PROJECTS),
        (PEOPLE.replace("; ", " and "), PROJECTS.replace("Design,Code", "Design days,Code days")),
        ("Name,Days,Design,Code,Day rate|Ada,5,x,x,300|Bo,4,,x,200", PROJECTS),
        ("Name,Days,Design,Code,Day rate|Ada,5,1,1,300|Bo,4,0,1,200", PROJECTS),
        ("Name,Design,Code,Total days,Day rate|Ada,5,5,5,300|Bo,0,4,,200", PROJECTS),
        (PEOPLE, "Project,Skill,Days,Revenue|Shop,Design,2,3000|,Code,4,|App,Design,3,3100"),
    ],
)
def test_one_amount_is_shared_by_a_person_s_skills(people, projects):
    reading = planned(a=people, b=projects)
    assert_holds(reading, resources=("Design", "Code"), capacity=[[5, 5], [0, 4]])
    assert_holds(reading, total=[5, math.inf], unit_cost=[[300, 300], [200, 200]])
    assert_holds(reading, demand=[[2, 4], [3, 0]], reward=[3000, 3100])


def test_ones_and_zeros_are_amounts_where_tasks_need_the_hours_too():
    people = "Name,Available hours,Crane,Rate|Ada,9,1,2|Bo,9,0,2"
    reading = planned(a=people, b="Name,Hours needed,Crane,Fee|Roof,4,1,90")
    assert_holds(reading, resources=("Hours", "Crane"), capacity=[[9, 1], [9, 0]])


def test_a_skill_that_nobody_has_is_still_needed():
    reading = planned(a=PEOPLE, b="Project,Design,Code,Legal,Revenue|Shop,2,4,1,3000")
    assert_holds(reading, demand=[2, 4, 1], capacity=[[5, 5, 0], [0, 4, 0]])
    assert "a skill that nobody has" in said(reading)


def test_a_misspelt_skill_is_named():
    reading = planned(a=PEOPLE.replace("code", "Coed"), b=PROJECTS)
    assert "no task needs 'Coed'. Did you mean 'Code'?" in said(reading)


def test_a_skill_that_a_task_asks_for_says_who_may_serve_it():
    tasks = "Project,Days,Skill needed,Fee|Shop,2,Design,9|App,3,Code,9|Site,3,,9"
    assert_holds(planned(a=PEOPLE, b=tasks), capacity=[5, 4], allowed=[[1, 1, 1], [0, 1, 1]])


def test_a_row_for_each_of_the_goods():
    reading = planned(
        a="Depot,Item,Stock,Price|East,Rice,9,2|East,Oil,4,7|West,Oil,5,6",
        b="Site,Item,Need|Dam,Rice,3|Dam,Oil,1|Town,Oil,2",
    )
    assert_holds(reading, resources=("Rice", "Oil"), capacity=[[9, 4], [0, 5]], total=math.inf)
    assert_holds(reading, demand=[[3, 1], [0, 2]], unit_cost=[[2, 7], [6, 6]])


TASKS = "Name,Days,Fee|R&D,2,9|Shop,2,9|App,2,9"


@pytest.mark.parametrize(
    ("people", "tasks"),
    [
        ('Name,Days,Rate,Can work on|Ada,5,1,"R&D, shop"|Bo,4,1,all', TASKS),
        ("Name,Days,Rate,Cannot do|Ada,5,1,App|Bo,4,1,", TASKS),
        ("Name,Days,Rate,R&D,Shop,App|Ada,5,1,Y,Y,N|Bo,4,1,Y,Y,Y", TASKS),
        (
            "Name,Days,Rate|Ada,5,1|Bo,4,1",
            "Name,Days,Fee,Eligible staff|R&D,2,9,Ada/Bo|Shop,2,9,anyone|App,2,9,Bo",
        ),
    ],
)
def test_lists_of_who_may_serve_what(people, tasks):
    reading = planned(a=people, b=tasks)
    assert_holds(reading, allowed=[[1, 1, 0], [1, 1, 1]])
    assert reading.warnings == ()


def test_an_unknown_name_in_such_a_list_is_a_fault():
    message = refused(a="Name,Days,Can work on|Ada,5,Shop; Ap|Bo,1,App", b=TASKS)
    assert "cell C2 (Ada, Can work on): 'Ap' is not in the Tasks table. Did you mean" in message


@pytest.mark.parametrize(
    "tables",
    [
        {"a": "Project,Year 1,Year 2,NPV|A,20,15,45|B,25,30,70|Budget,55,50,"},
        {"a": "Project,Year 1,Year 2,NPV|A,20,15,45|B,25,30,70|Total,45,45,115|Available,55,50,"},
        {"a": "Projekt,Year 1,Year 2,Nutzen|A,20,15,45|B,25,30,70|Budget,55,50,"},
        {"a": ",A,B,Budget|Year 1,20,25,55|Year 2,15,30,50|NPV,45,70,"},
        {
            "a": "Project,Year 1,Year 2,NPV|A,20,15,45|B,25,30,70",
            "b": "Year,Budget|Year 1,55|Year 2,50",
        },
    ],
)
def test_a_portfolio_and_its_budgets(tables):
    reading = planned(**tables)
    assert_holds(reading, resources=("Year 1", "Year 2"), demand=[[20, 15], [25, 30]])
    assert_holds(reading, reward=[45, 70], unit_cost=0, required=0)
    assert reading.instance.capacity.sum(axis=0).tolist() == [55, 50]


def test_a_row_of_funds_is_a_resource_where_budgets_stand_in_a_column():
    reading = planned(a="Project,A,B,Limit|Funds,40,25,50|People,6,9,12|NPV,90,72,")
    assert_holds(reading, resources=("Funds", "People"), capacity=[50, 12], reward=[90, 72])


def test_a_budget_pays_for_a_cost():
    reading = planned(a="Project,Cost,Benefit|A,20,45|B,25,70", b="Fund,Budget|Capital,30")
    assert_holds(reading, capacity=30, demand=[20, 25], reward=[45, 70], unit_cost=0)
