import random

from ocsg.files.reading import open_files
from ocsg.files.tables.choices import Choices
from ocsg.files.tables.review import review_tables
from ocsg.files.tables.roles import ROLES, TableKind
from tests.support.tables import as_files

PROBLEMS = (
    {"a": ",Dam,Town,Supply|East,4,6,40|West,5,-,70|Demand,30,45,"},
    {"a": "Project,Year 1,Year 2,NPV|A,20,15,45|B,25,30,70|Budget,55,50,"},
    {
        "a": "Name,Days,Skills,Rate,Can work on|Ada,5,Design; Code,3,Shop|Bo,4,Code,2,",
        "b": "Project,Design,Code,Fee,Required|Shop,2,4,30,yes|App,3,0,31,no",
        "c": "One,Other,Cost|Ada,Bo,2",
    },
    {
        "a": "ID,Depot,X,Y,Item,Stock|D1,East,1,2,Oil,40|D2,West,3,4,Oil,70",
        "b": "Site,X,Y,Item,Need|Dam,0,0,Oil,30|Town,5,5,Oil,45",
        "c": "From,To,Cost,km|East,Dam,4,1|West,Town,3,2",
        "allowed": ",Dam,Town|East,x,x|West,,x",
    },
)
CELLS = ("", "", "-", "x", "0", "-1", "1e400", "50%", "Total", "Supply", "Budget", "Cost", "Ada")


def bent(text, rng):
    rows = [row.split(",") for row in text.split("|")]
    for _ in range(rng.randrange(3)):
        row, column = rng.choice(rows), rng.randrange(len(rows[0]))
        row[column] = rng.choice(CELLS)
    rows = rng.choice(
        [rows, rows, rows, list(zip(*rows, strict=True)), rows[1:], rows[:1], rows * 2]
    )
    return "|".join(map(",".join, rows))


def test_any_table_with_any_choice_gives_a_problem_or_a_message(seeds=range(100)):
    outcomes = set()
    for seed in seeds:
        rng = random.Random(seed)
        texts = {name: bent(text, rng) for name, text in rng.choice(PROBLEMS).items()}
        tables = open_files(as_files(texts))
        kinds = {name: rng.choice(list(TableKind)) for name in texts if rng.random() < 0.1}
        layout = review_tables(tables, Choices(kinds)).layout
        roles = {
            source.key_of(own, column): rng.choice(ROLES[own.kind])
            for source in (layout.sources if layout else [])
            for own in source.shown_lists
            for column in own.table.columns
            if rng.random() < 0.15
        }
        review = review_tables(tables, Choices(kinds, roles, None, rng.choice([None, 2])))
        assert (review.instance is None) == bool(review.errors), seed
        outcomes.add(review.instance is None)
    assert outcomes == {True, False}
