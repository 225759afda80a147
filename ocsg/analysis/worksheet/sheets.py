"""A sheet for each student of a class, all from one seed that only the key shows."""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice

from ocsg.analysis.worksheet.cases import Case, case_of
from ocsg.analysis.worksheet.challenge import Challenge, challenge_for
from ocsg.analysis.worksheet.codes import code_from
from ocsg.analysis.worksheet.dice import Dice
from ocsg.model.errors import InputError

DEFAULT_STUDENTS, MOST_STUDENTS = 30, 500
_SEED_DIGITS = 12  # Whoever finds the seed can print the key, so there are too many to try.


@dataclass(frozen=True)
class Sheet:
    number: int  # From 1.
    case: Case
    challenge: Challenge  # On the case's problem, but it needs no answer from the repair.


@dataclass(frozen=True)
class SheetSet:
    seed: str
    sheets: tuple[Sheet, ...]

    @property
    def label(self) -> str:
        """Printed on the sheets and the key, to tell that they belong together."""
        return str(Dice(f"label/{self.seed}").between(1000, 9999))


def make_sheets(students: int, seed: str = "") -> SheetSet:
    """Without a seed, a set that nobody has seen. With more students the first sheets stay."""
    if not 1 <= students <= MOST_STUDENTS:
        raise InputError(f"students: {students:,} is not from 1 to {MOST_STUDENTS}.")
    seed = " ".join(seed.split()) or _new_seed()
    if not seed.isprintable():
        raise InputError("The seed has a character that cannot be printed on the key.")
    cases = map(case_of, islice(_different_codes(seed), students))
    sheets = (
        Sheet(number, case, challenge_for(case.instance, Dice(f"challenge/{seed}/{number}")))
        for number, case in enumerate(cases, start=1)
    )
    return SheetSet(seed, tuple(sheets))


def seed_warning(seed: str) -> str:
    """Empty, unless a chosen seed is short."""
    if not 0 < len(seed.strip()) < _SEED_DIGITS:
        return ""
    return "A student who guesses this short seed can print the key. Leave it out for a secret one."


def _new_seed() -> str:
    return "".join(secrets.choice("123456789") for _ in range(_SEED_DIGITS))


def _different_codes(seed: str) -> Iterator[str]:
    given = set()
    for attempt in count():
        if (code := code_from(f"sheet/{seed}/{attempt}")) not in given:
            given.add(code)
            yield code
