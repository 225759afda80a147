"""Each sheet is solved from its printed figures alone, and compared with the printed key."""

import re
from fractions import Fraction
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from ocsg.analysis.worksheet.cases import case_of
from ocsg.analysis.worksheet.sheets import make_sheets
from ocsg.files.export.worksheet import (
    key_html,
    learn_address,
    link_warning,
    sheets_and_key_zip,
    sheets_html,
)
from ocsg.model.errors import InputError
from tests.support import by_hand

AGENTS, RESOURCES = ["Ada", "Ben", "Cleo", "Dan"], ["Labour", "Wood"]
SEED = "a long secret"


class Paper:
    def __init__(self, article):
        self.root = ElementTree.fromstring(article)
        self.text = " ".join(" ".join(self.root.itertext()).split())

    @classmethod
    def all_in(cls, html):
        return list(map(cls, re.findall(r"<article.*?</article>", html, re.DOTALL)))

    def rows(self, table):
        (body,) = (t.find("tbody") for t in self.root.iter("table") if table in t.get("class"))
        return [[cell.text or "" for cell in row] for row in body]

    def table(self, name):
        """By each row's label: its numbers. Of a worked sum only the result counts."""
        return {label: list(map(result, cells)) for label, *cells in self.rows(name)}

    def find(self, pattern):
        return re.search(pattern, self.text)[1]


def result(text):
    last = text.replace("−", "-").split()[-1] if text else None
    return last if last in (None, "yes", "no") else Fraction(last)


def by_agent(row):
    return [row[place : place + 2] for place in range(0, 8, 2)]


def check_repair(sheet, key):
    given, answers = sheet.table("repair"), key.table("repair")
    order = sheet.find(r"in the order (\w+, \w+, \w+)").split(", ")
    offers = [given[f"Offers to {task}"] for task in order]
    tensor = [list(rows) for rows in zip(*map(by_agent, offers), strict=True)]
    needs = [row[8:] for row in offers]
    plan, moves = by_hand.repair(by_agent(given["Holds"]), needs, tensor, range(3))

    left = given["Holds"]
    for place, task in enumerate(order):
        gives = [amount for agent in plan for amount in agent[place]]
        left = [before - amount for before, amount in zip(left, gives, strict=True)]
        assert (answers[f"Gives to {task}"], answers[f"Left after {task}"]) == (gives, left)
    assert [row[:5] for row in key.rows("steps") if len(row) == 6] == [
        [order[task], kind.capitalize(), AGENTS[agent], RESOURCES[resource], f"{was} → {now}"]
        for kind, task, resource, agent, was, now in moves
    ]
    assert {move[0] for move in moves} == {"cap", "top-up", "outsider", "trim"}
    assert any(kind == "trim" and now > 0 for kind, *_, now in moves)
    assert len(moves) < sheet.text.count("→") - 2  # Two of the arrows are in headings.


def checked_value(sheet, key, plan):
    given, answers = sheet.table(plan), key.table(plan)
    pairs = re.findall(r"(\w+)–(\w+) (\d+)", sheet.text)
    pair_costs = {(AGENTS.index(one), AGENTS.index(other)): int(cost) for one, other, cost in pairs}
    unit_costs, total = by_agent(given.pop("Unit cost")), 0
    for task, row in given.items():
        working = by_hand.task_value(by_agent(row), unit_costs, pair_costs, reward=row[8])
        assert tuple(answers[task][9:]) == working
        total += working[-1]
    assert int(key.find(rf"{plan}'s value is [\d +]+= (\d+)")) == total
    return total


def check_mutation_and_crossover(sheet, key):
    given, answers = sheet.table("breeding"), key.table("breeding")
    f, cr = (Fraction(sheet.find(rf"{name} = (\d\.\d+)")) for name in ("F", "Cr"))
    rows = [given[label] for label in ("Donor A", "Donor B", "Donor C", "Limit")]
    cells = [by_hand.mutant_cell(*column, f) for column in zip(*rows, strict=True)]
    exact, rounded, mutant = map(list, zip(*cells, strict=True))
    assert answers["A + 0.6 × (B − C)"] == exact
    assert (answers["Rounded"], answers["Mutant"]) == (rounded, mutant)
    assert min(rounded) < 0
    assert any(whole > limit for whole, limit in zip(rounded, given["Limit"], strict=True))

    assert cr not in given["Draw"]
    columns = zip(mutant, given["Target"], given["Draw"], strict=True)
    trial = [new if draw < cr else old for new, old, draw in columns]
    assert answers["Trial"] == trial
    task = sheet.find(r"the cells of (\w+)")
    assert given["Target"] == sheet.table("target")[task][:8]
    assert trial not in (mutant, given["Target"], sheet.table("trial")[task][:8])


def test_200_sheets_solved_from_paper_give_the_key_with_no_tie():
    sheet_set = make_sheets(200, SEED)
    sheets, keys = Paper.all_in(sheets_html(sheet_set)), Paper.all_in(key_html(sheet_set))
    winners = []
    for sheet, key in zip(sheets, keys, strict=True):
        assert sheet.find(r"Sheet (\d+)") == key.find(r"sheet (\d+)")
        check_repair(sheet, key)
        check_mutation_and_crossover(sheet, key)
        target, trial = (checked_value(sheet, key, plan) for plan in ("target", "trial"))
        assert target != trial
        winners.append("trial" if trial > target else "target")
        assert key.find(r"so the (\w+) goes on") == winners[-1]
    assert len({str(sheet.rows("repair")) for sheet in sheets}) == 200
    assert 50 < winners.count("trial") < 150  # Guessing does not pay.


def test_sheets_without_a_link_hold_no_code_seed_or_answer():
    sheet_set = make_sheets(3, SEED)
    html = sheets_html(sheet_set)
    for secret in SEED, "case=", *(sheet.case.code for sheet in sheet_set.sheets):
        assert secret not in html
        assert secret in key_html(sheet_set)
    assert set(re.findall(r'class="asked">([^<]*)', html)) == {""}


def test_a_link_opens_the_case_on_its_sheet():
    html = sheets_html(make_sheets(2, SEED), "http://school.example/learn")
    assert SEED not in html
    for sheet in Paper.all_in(html):
        case = case_of(sheet.find(r"http://school.example/learn\?case=(\w+)"))
        for task, name in enumerate(case.instance.tasks):
            offers = sheet.table("repair")[f"Offers to {name}"]
            assert by_agent(offers) == case.tensor[:, task].tolist()


def test_each_set_is_new_unless_the_seed_on_its_key_is_given():
    first, second = make_sheets(2), make_sheets(2)
    assert first.sheets[0].case.code != second.sheets[0].case.code
    larger = make_sheets(3, re.search(r'class="seed">(\d+)', key_html(first))[1])
    texts = [[paper.text for paper in Paper.all_in(key_html(s))] for s in (first, larger)]
    assert texts[0] == texts[1][:2]


def test_a_seed_gives_the_same_sheets_in_every_release():
    """A teacher may need the key again, for sheets that were printed long ago."""
    sheet_set = make_sheets(3, SEED)
    figures = [
        (s.case.code, s.challenge.target_value, s.challenge.trial_value) for s in sheet_set.sheets
    ]
    assert (sheet_set.label, figures) == (
        "1944",
        [("436TCB", 41, 47), ("7S42FT", 64, 72), ("4FNH7D", 40, 41)],
    )


def test_the_download_holds_the_sheets_and_their_own_key():
    sheet_set = make_sheets(1, "<b>seed</b>")
    archive = ZipFile(BytesIO(sheets_and_key_zip(sheet_set)))
    sheets, key = (archive.read(name).decode() for name in archive.namelist())
    assert (sheets, key) == (sheets_html(sheet_set), key_html(sheet_set))
    assert "&lt;b&gt;seed" in key


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        (" school.example:8501 ", "http://school.example:8501/learn"),
        ("https://school.example/ocsg/", "https://school.example/ocsg/learn"),
        ("http://me:word@school.example/learn?w=token#top", "http://school.example/learn"),
        ("http://school.example:8501/solve?w=token", "http://school.example:8501/learn"),
    ],
)
def test_an_address_is_tidied_and_loses_its_secrets(typed, address):
    assert learn_address(typed) == address
    assert not link_warning(address)


@pytest.mark.parametrize(
    "typed", ["", "my school", "javascript:print()", "ftp://a.example", "http://[", "a" * 90]
)
def test_what_is_no_address_is_refused(typed):
    with pytest.raises(InputError, match="address"):
        learn_address(typed)
