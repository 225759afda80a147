import pytest
from hypothesis import given
from hypothesis import strategies as st

from ocsg.files.text.diagnostics import Diagnostics
from ocsg.files.text.flags import flag_in
from ocsg.files.text.numerals import NumberReader, plain_number, readings


def read(text, usual=".", others=(), amount=False):
    diagnostics = Diagnostics()
    number = NumberReader(diagnostics, usual, lambda: others).read(text, "Here", amount=amount)
    return number, diagnostics


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(" 12 ", 12), ("+12", 12), ("12.", 12), (".5", 0.5), ("1.2E+3", 1200), ("1,5e1", 15)],
        *[("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\xa0234,5", 1234.5), ("1'234.5", 1234.5)],
        *[("1,234,567", 1234567), ("1.234.567", 1234567), ("1,23,456", 123456), ("12,5", 12.5)],
        *[("0,125", 0.125), ("1234,567", 1234.567), ("１２．５", 12.5), ("−3", -3), ("'7", 7)],
        *[("$1,200.50", 1200.5), ("12,50 €", 12.5), ("-$4", -4), ("80元", 80), ("EUR 5", 5)],
    ],
)
def test_a_number_with_one_meaning_needs_no_convention(text, number):
    found, diagnostics = read(text, usual=None)
    assert (found, diagnostics.errors, diagnostics.warnings) == (number, [], ())


@pytest.mark.parametrize(
    "text",
    [
        "6 kg",
        "5%%",
        "$5%",
        "1,2,3",
        "1.2.3",
        "1_000",
        "nan",
        "inf",
        "0x10",
        "5²",
        "1/2",
        "3-4",
        "1 2",
        True,
    ],
)
def test_anything_else_is_an_error(text):
    found, diagnostics = read(text)
    assert found is None
    assert "is not a number" in diagnostics.errors[0]


@pytest.mark.parametrize(
    ("text", "usual", "others", "amount", "number", "warned"),
    [
        ("1.234", None, ["2,5"], False, 1234, False),
        ("1.234", None, ["2.5"], False, 1.234, False),
        ("1,234", ".", ["2,5"], False, 1.234, False),
        ("1.234", ".", [], False, 1.234, False),
        ("1.234", ".", [], True, 1.234, False),
        ("1,234", ".", [], True, 1234, False),
        ("1,234", ".", [], False, 1234, True),
        ("1.234", None, [], True, 1234, True),
    ],
)
def test_a_number_with_two_meanings_follows_its_file(text, usual, others, amount, number, warned):
    found, diagnostics = read(text, usual, others, amount)
    assert (found, bool(diagnostics.warnings), diagnostics.errors) == (number, warned, [])


@pytest.mark.parametrize(("usual", "others"), [(None, []), (".", ["2,5", "2.5"])])
def test_it_is_refused_when_the_file_does_not_say(usual, others):
    _, diagnostics = read("1.234", usual, others)
    assert diagnostics.errors == ["Here: '1.234' could mean 1.234 or 1234. Write 1.2340 or 1234."]


@given(st.from_regex(r"[0-2]{0,4}[.,]?[0-2]{0,5}", fullmatch=True))
def test_the_quick_way_agrees_with_the_full_one(text):
    if (quick := plain_number(text)) is not None:
        assert set(readings(text).values()) == {quick}


def test_mixed_currencies_are_pointed_out():
    diagnostics = Diagnostics()
    reader = NumberReader(diagnostics)
    assert [reader.read(text, "Here") for text in ("$5", "$6", "7 €")] == [5, 6, 7]
    assert "'7 €' is in €" in diagnostics.warnings[0]


@pytest.mark.parametrize(
    ("text", "share"),
    [
        ("80%", 0.8),
        ("80 %", 0.8),
        ("12,5%", 0.125),
        ("８０％", 0.8),
        ("33.300%", 0.333),
        ("7%", 0.07),
    ],
)
def test_a_percentage_is_an_amount_but_no_money(text, share):
    found, diagnostics = read(text, usual=None, amount=True)
    assert (found, diagnostics.errors, diagnostics.warnings) == (share, [], ())
    found, diagnostics = read(text)
    assert found is None
    assert "is a percentage" in diagnostics.errors[0]


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        (True, "Must|mandatory|T|✅|✔️|√|x|必须|可以|Yes.|1"),
        (False, "Optional|F|×|❌|可选|不可以|非必须|不|Not required|nice to have|-|0"),
        (None, "maybe|不限|不确定|Nott|100%|2|"),
    ],
)
def test_yes_and_no_in_their_usual_spellings(flag, words):
    assert {word: flag_in(word) for word in words.split("|")} == dict.fromkeys(
        words.split("|"), flag
    )
