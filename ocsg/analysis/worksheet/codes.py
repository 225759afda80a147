"""The short code that names a case, made to be typed from paper."""

from ocsg.analysis.worksheet.dice import Dice
from ocsg.model.errors import InputError

# No 0 or 1, which look like letters, and no vowels, which would spell words. Their number, 29,
# is prime, so the last character shows up any one wrong character and any two swapped.
_CHARACTERS = "23456789BCDFGHJKLMNPQRSTVWXYZ"
_LENGTH = 6


def code_from(text: str) -> str:
    """The code that any text, such as a seed, leads to. The text cannot be read back from it."""
    dice = Dice(f"code/{text}")
    digits = [dice.between(0, len(_CHARACTERS) - 1) for _ in range(_LENGTH - 1)]
    return _with_check(digits)


def read_code(typed: str) -> str:
    """The code in its printed form. Small letters and spaces around it are forgiven."""
    code = typed.strip().upper()
    if len(code) == _LENGTH and set(code) <= set(_CHARACTERS):
        digits = [_CHARACTERS.index(character) for character in code[:-1]]
        if code == _with_check(digits):
            return code
    raise InputError(
        f"That is not the code of a case. A code has {_LENGTH} letters and digits: "
        "check each against the sheet."
    )


def _with_check(digits: list[int]) -> str:
    check = sum(place * digit for place, digit in enumerate(digits, start=1)) % len(_CHARACTERS)
    return "".join(_CHARACTERS[digit] for digit in [*digits, check])
