"""A workspace's best bounds as JSON data."""

import math
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from ocsg.analysis.best_bounds import MOST_BOUNDS, BestBounds, Subject
from ocsg.analysis.what_if.worth import Worth
from ocsg.files.json.strict import Record, validated


class _Bound(Record, extra="forbid"):
    checksum: str = Field(max_length=64)
    agents: int
    tasks: int
    resources: int
    disjoint: bool
    bound: float = Field(ge=-1e300, le=1e300)


_BOUNDS: TypeAdapter[list[_Bound]] = TypeAdapter(
    Annotated[list[_Bound], Field(max_length=MOST_BOUNDS)]
)


def to_data(bounds: BestBounds) -> list[dict[str, Any]]:
    return [
        {
            "checksum": subject.checksum,
            **dict(zip(("agents", "tasks", "resources"), subject.shape, strict=True)),
            "disjoint": subject.disjoint,
            "bound": float(worth.bound),
        }
        for subject, worth in bounds.known.items()
        if math.isfinite(worth.bound)
    ]


def from_data(data: Any) -> BestBounds:
    return BestBounds().with_facts(
        (Subject(b.checksum, (b.agents, b.tasks, b.resources), b.disjoint), Worth(bound=b.bound))
        for b in validated(_BOUNDS, data, "The saved bounds")
    )
