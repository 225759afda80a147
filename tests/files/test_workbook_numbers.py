"""Formulas, the noise of floats, and number formats."""

import io
import zipfile

import pytest

from tests.support.files import HARVEST, harvest_book, opened, refusal, saved

ASKS_FOR_CALCULATION = b'fullCalcOnLoad="1"'
# The Hands of Ash and Birch; C2 holds 2, C3 holds 0, and F2 is empty.
HANDS = (
    b'<c r="B2" t="n"><v>1500</v></c>',
    b'<c r="B3" t="n"><v>4</v></c>',
)


def with_hands(ash, birch="<v>4</v>", calculation=b""):
    """The two cells hold this XML. `calculation` is what the workbook says about its results."""
    book = harvest_book()
    plain = saved(book)
    between = part(plain, "sheet1").partition(HANDS[0])[2].partition(HANDS[1])[0]
    cells = f'<c r="B2">{ash}</c>'.encode() + between + f'<c r="B3">{birch}</c>'.encode()
    return saved(
        book,
        sheet1=(HANDS[0] + between + HANDS[1], cells),
        workbook=(ASKS_FOR_CALCULATION, calculation),
    )


def part(content, name):
    return zipfile.ZipFile(io.BytesIO(content)).read(f"xl/worksheets/{name}.xml")


def hands(content):
    reading = opened(content)
    assert reading.warnings == ()
    return reading.instance.capacity[:2, 0].tolist()


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("<f>100*1.1</f><v>110.00000000000001</v>", 110),
        ("<v>110.00000000000001</v>", 110),  # Pasted as a value.
        ("<f>1000.1-1000</f><v>0.10000000000002274</v>", 0.1),
        ("<f>(0.3-0.1-0.2)</f><v>-2.7755575615628914E-17</v>", 0),
        ("<v>-2.7755575615628914E-17</v>", 0),
    ],
)
def test_the_noise_of_floats_is_dropped(cell, meant):
    assert hands(with_hands(cell)) == [meant, 4]


def test_noise_does_not_give_a_pair_two_costs():
    cost = b'<c r="C2" t="n"><v>1.5'
    content = saved(harvest_book(), sheet3=(cost, cost + b"000000000000002"))
    assert opened(content).instance == HARVEST


@pytest.mark.parametrize("calculation", [b"", ASKS_FOR_CALCULATION])
@pytest.mark.parametrize(
    "formula", ["100+10", "$C$2*5", "SUM(C2:C4)", "-MIN(Tasks!B2,'Tasks'!B3)/-2"]
)
def test_a_zero_that_was_never_calculated_is_refused_beside_real_results(formula, calculation):
    content = with_hands(f"<f>{formula}</f><v>0</v>", "<f>2+2</f><v>4</v>", calculation)
    assert "cell B2 (Ash, Hands): its formula has no saved result" in refusal(content)


@pytest.mark.parametrize("calculation", [b"", ASKS_FOR_CALCULATION])
@pytest.mark.parametrize("formula", ["C2-2", "C3*5", "F2", "SUM(F2:F4)", "0.3-0.1-0.2"])
def test_a_true_zero_is_read(formula, calculation):
    assert hands(with_hands(f"<f>{formula}</f><v>0</v>", calculation=calculation)) == [0, 4]


def test_a_zero_that_cannot_be_checked_is_trusted_as_far_as_the_rest_of_the_workbook():
    unchecked, calculated = "<f>VLOOKUP(A2,X:Y,2)</f><v>0</v>", "<f>2+2</f><v>4</v>"
    assert hands(with_hands(unchecked, calculated)) == [0, 4]
    assert "cell B2: its formula was saved as 0" in opened(with_hands(unchecked)).warnings[0]
    for content in (
        with_hands(unchecked, "<f>2+2</f><v>0</v>"),
        with_hands(unchecked, calculated, ASKS_FOR_CALCULATION),
        with_hands(unchecked, calculated, b'calcMode="manual" calcOnSave="0"'),
    ):
        assert "cell B2 (Ash, Hands): its formula has no saved result" in refusal(content)


def test_results_of_an_unfinished_calculation_are_refused():
    content = with_hands("<f>C2*5</f><v>7</v>", calculation=b'calcCompleted="0"')
    assert "cell B2 (Ash, Hands): its formula's saved result is out of date" in refusal(content)


@pytest.mark.parametrize(("result", "below"), [("<v/>", ""), ("<v>0</v>", "<v>0</v>")])
def test_an_array_formula_without_a_result_leaves_all_its_cells_unknown(result, below):
    formula = f'<f t="array" ref="B2:B3">C2:C3+1</f>{result}'
    content = with_hands(formula, below, ASKS_FOR_CALCULATION)
    assert "cell B3 (Birch, Hands): its formula has no saved result" in refusal(content)


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    empty = b'<c r="B2" t="str"><f>""</f><v></v></c>'
    assert hands(saved(harvest_book(), sheet1=(HANDS[0], empty))) == [0, 4]


@pytest.mark.parametrize(
    ("value", "number_format", "meant"),
    [(0.8, "0%", 0.8), (0.07, "0.0 %", 0.07), (11.25, "0%", 11.25), (80, '0"%"', 80)],
)
def test_a_cell_shown_as_a_percentage_is_its_share(value, number_format, meant):
    book = harvest_book()
    book["Agents"]["B2"], book["Agents"]["B2"].number_format = value, number_format
    assert hands(saved(book)) == [meant, 4]


def test_money_shown_as_a_percentage_is_doubted_and_says_nothing_of_decimal_marks():
    book = harvest_book()
    agents = book["Agents"]
    agents["B2"], agents["D2"], agents["D2"].number_format = "1.500", 0.01125, "0%"
    reading = opened(saved(book))
    assert (reading.instance.capacity[0, 0], reading.instance.unit_cost[0, 0]) == (1500, 0.01125)
    assert "is a percentage, and was read as 0.01125" in reading.warnings[-1]
