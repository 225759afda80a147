"""Where someone is in the lessons: all that a link holds but the step, which the browser keeps."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.analysis.lesson.experiments import WATCHED
from ocsg.model.arrays import Ints
from ocsg.model.limits import MAX_AMOUNT, MAX_SEED

Shape = tuple[int, int, int]
_NUMBERS = r"^([0-9]{1,10}(-[0-9]{1,10})*)?$"
_LONGEST_CODE = 20  # A longer one is cut, not dropped, so that it is reported as wrong.


class Place(BaseModel):
    """Each field is a parameter of the page's URL."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    lesson: Literal[
        "problem", "encoding", "repair", "generation", "population", "limits", "practice"
    ] = "problem"
    example: Literal["tiny", "short", "own"] = "tiny"
    seed: int = Field(1, ge=0, le=MAX_SEED)
    draft: str = Field("", pattern=_NUMBERS, max_length=2_000)  # Typed in the first lesson.
    tensor: str = Field("", pattern=_NUMBERS, max_length=2_000)  # Typed to be repaired.
    cell: int = Field(-1, ge=-1)  # The one being followed; -1 leaves the choice to the lesson.
    f: float = Field(PAPER.f, ge=0, le=2)
    cr: float = Field(PAPER.cr, ge=0, le=1)
    generation: int = Field(1, ge=1, le=WATCHED[-1])
    target: int = Field(1, ge=1, le=PAPER.population)
    experiment: Literal["paper", "small-f", "no-crossover", "no-evolution"] = "paper"
    tour: Literal["full", "short"] = "full"
    case: str = ""  # The code of a worksheet's case, to practise on.
    moves: str = Field("", pattern=_NUMBERS, max_length=4_000)  # Agent and amount of each one made.
    answer: str = Field("", pattern=_NUMBERS, max_length=30)  # Agent and amount of the latest try.
    slips: int = Field(0, ge=0)  # Wrong tries before that one.

    @field_validator("case")
    @classmethod
    def _tidy(cls, code: str) -> str:
        return code.strip().upper()[:_LONGEST_CODE]

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> "Place":
        """A field that makes no sense takes its default; the others are kept."""
        if given.get("case"):
            given = {"lesson": "practice", **given}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            bad = {fault["loc"][0] for fault in error.errors()}
            return cls.model_validate({key: given[key] for key in given if key not in bad})

    def cell_in(self, shape: Shape, otherwise: int) -> Shape:
        flat = self.cell if 0 <= self.cell < math.prod(shape) else otherwise
        agent, task, resource = map(int, np.unravel_index(flat, shape))
        return agent, task, resource

    @property
    def on_a_case(self) -> bool:
        return self.lesson == "practice" and bool(self.case)


def numbers_text(numbers: Iterable[int]) -> str:
    return "-".join(map(str, numbers))


def numbers_from(text: str) -> list[int]:
    return [min(int(number), MAX_AMOUNT) for number in text.split("-") if number]


def tensor_text(tensor: Ints) -> str:
    return numbers_text(tensor.ravel().tolist())


def tensor_from(text: str, shape: Shape) -> Ints | None:
    """None unless the text is a tensor of this shape."""
    cells = numbers_from(text)
    return np.array(cells, np.int64).reshape(shape) if len(cells) == math.prod(shape) else None
