import pytest

from ocsg import InputError
from ocsg.ui.compare.controls import _values
from ocsg.ui.number_field import check_typed, read_number


@pytest.mark.parametrize(
    ("text", "ends", "number"),
    [("0,6", (0, 2), 0.6), ("1,125", (0, 2), 1.125), ("−12,5", (-100, 100), -12.5)],
)
def test_a_decimal_comma_is_a_decimal_mark(text, ends, number):
    assert read_number(text, "F", *ends) == number


@pytest.mark.parametrize(
    ("text", "fault"),
    [("2,500", "could mean 2.5 or 2500"), ("1e9", "above 9,000"), ("0", "below 1"), ("x", "not a")],
)
def test_a_doubtful_or_unfit_number_is_refused(text, fault):
    with pytest.raises(InputError, match=f"^Limit: .*{fault}"):
        read_number(text, "Limit", 1, 9_000)


def test_faults_are_found_among_the_settings():
    with pytest.raises(InputError, match=r"^F: bad\.$"):
        check_typed({"settings": {"de": {"f": InputError("F: bad."), "cr": 0.9}}})


@pytest.mark.parametrize("text", ["0.2,0.6, 1", "0,2; 0,6; 1", "0,2, 0,6, 1"])
def test_a_grid_takes_either_decimal_mark(text):
    assert _values(text, "F") == [0.2, 0.6, 1]
