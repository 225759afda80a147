"""What is known about each problem of the benchmark set. `benchmarks/records.py` improves it."""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ocsg.analysis.statistics import rounded_for_ties
from ocsg.files.json.layout import plain_numbers
from ocsg.files.json.strict import Record, validated
from ocsg.model.history import Frame
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

RECORDS_FILE = Path(__file__).with_name("records.json")


class BestKnown(Record):
    checksum: str  # Of the problem that the rest is about.
    value: float
    bound: float  # Proved: no plan is worth more.
    # A plan of that value, without its zeros: places in the flattened tensor, and their amounts.
    cells: list[int]
    amounts: list[int | float]

    @classmethod
    def of(cls, solution: Solution, bound: float) -> "BestKnown":
        plan = Frame.of(0, solution.contributions)
        return cls(
            checksum=solution.instance.checksum,
            value=rounded_for_ties(solution.value),
            bound=rounded_for_ties(bound),
            cells=plan.cells.tolist(),
            amounts=plain_numbers(plan.amounts),
        )

    def solution(self, instance: Instance) -> Solution:
        tensor = np.zeros(instance.shape)
        tensor.flat[self.cells] = self.amounts
        return Solution(instance=instance, contributions=tensor)

    def joined_with(self, other: "BestKnown") -> "BestKnown":
        """The better plan and the lower bound of the two. A tie keeps this plan."""
        best, bound = other if other.value > self.value else self, min(self.bound, other.bound)
        if self.checksum != other.checksum:
            raise ValueError("The two records are about different problems.")
        if best.value > bound:
            raise ValueError(f"A plan worth {best.value} disproves the bound of {bound}.")
        return best.model_copy(update={"bound": bound})


def read_records(path: Path = RECORDS_FILE) -> dict[str, BestKnown]:
    return validated(dict[str, BestKnown], json.loads(path.read_bytes()), path.name)


def records_to_json(records: Mapping[str, BestKnown]) -> str:
    """A line per problem, so that a diff shows which have changed."""
    lines = (f"{json.dumps(name)}: {record.model_dump_json()}" for name, record in records.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
