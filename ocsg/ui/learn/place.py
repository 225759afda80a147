"""Where someone is in the lessons: all that a link holds but the step, which the browser keeps."""

import math
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.analysis.lesson.experiments import WATCHED
from ocsg.model.arrays import Ints
from ocsg.model.limits import MAX_AMOUNT, MAX_SEED

Shape = tuple[int, int, int]
_TENSOR = r"^([0-9]{1,10}(-[0-9]{1,10})*)?$"


class Place(BaseModel):
    """Each field is a parameter of the page's URL."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    lesson: Literal["problem", "encoding", "repair", "generation", "population", "limits"] = (
        "problem"
    )
    example: Literal["tiny", "short", "own"] = "tiny"
    seed: int = Field(1, ge=0, le=MAX_SEED)
    draft: str = Field("", pattern=_TENSOR, max_length=2_000)  # Typed in the first lesson.
    tensor: str = Field("", pattern=_TENSOR, max_length=2_000)  # Typed to be repaired.
    cell: int = Field(-1, ge=-1)  # The one being followed; -1 leaves the choice to the lesson.
    f: float = Field(PAPER.f, ge=0, le=2)
    cr: float = Field(PAPER.cr, ge=0, le=1)
    generation: int = Field(1, ge=1, le=WATCHED[-1])
    target: int = Field(1, ge=1, le=PAPER.population)
    experiment: Literal["paper", "small-f", "no-crossover", "no-evolution"] = "paper"
    tour: Literal["full", "short"] = "full"

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> "Place":
        """A field that makes no sense takes its default; the others are kept."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            bad = {fault["loc"][0] for fault in error.errors()}
            return cls.model_validate({key: given[key] for key in given if key not in bad})

    def cell_in(self, shape: Shape, otherwise: int) -> Shape:
        flat = self.cell if 0 <= self.cell < math.prod(shape) else otherwise
        agent, task, resource = map(int, np.unravel_index(flat, shape))
        return agent, task, resource


def tensor_text(tensor: Ints) -> str:
    return "-".join(map(str, tensor.flat))


def tensor_from(text: str, shape: Shape) -> Ints | None:
    """None unless the text is a tensor of this shape."""
    cells = [min(int(cell), MAX_AMOUNT) for cell in text.split("-") if cell]
    return np.array(cells, np.int64).reshape(shape) if len(cells) == math.prod(shape) else None
