"""What saved comparisons and reproductions share."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from ocsg.files.json.strict import Record
from ocsg.model.errors import InputError

Count = Annotated[int, Field(ge=0, lt=2**63)]
Figure = Annotated[float, Field(ge=0, le=1e40)]


class SavedTrial(Record):
    number: Count
    evaluations: Count
    seconds: Figure
    repair_seconds: Figure | None


def check_numbers(trials: Sequence[SavedTrial], total: int, what: str) -> None:
    numbers = [trial.number for trial in trials]
    if numbers != sorted(set(numbers)) or any(number >= total for number in numbers):
        raise InputError(
            f"The saved {what}: its runs must be numbered upwards, each once, below {total:,}."
        )
