"""What saved comparisons and reproductions share."""

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ocsg.model.errors import InputError

Count = Annotated[int, Field(ge=0, lt=2**63)]
Figure = Annotated[float, Field(ge=0, le=1e40)]


class Saved(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, strict=True)


class SavedTrial(Saved):
    number: Count
    evaluations: Count
    seconds: Figure
    repair_seconds: Figure | None


Model = TypeVar("Model", bound=Saved)


def validated(model: type[Model], data: Any, what: str) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(
            *(
                f"{', '.join(map(str, [f'The saved {what}', *fault['loc']]))}: {fault['msg']}."
                for fault in error.errors()
            )
        ) from None


def check_numbers(trials: Sequence[SavedTrial], total: int, what: str) -> None:
    numbers = [trial.number for trial in trials]
    if numbers != sorted(set(numbers)) or any(number >= total for number in numbers):
        raise InputError(
            f"The saved {what}: its runs must be numbered upwards, each once, below {total:,}."
        )
