"""The kinds of rule and cost that a problem may have, and where each is edited."""

from dataclasses import dataclass, replace
from typing import Any

from ocsg.model.fields import Field, fields_of
from ocsg.model.instance import Instance


@dataclass(frozen=True)
class Addition:
    name: str  # Of its field in `Instance`.
    heading: str
    table: str  # "Agents" or "Tasks" if it is a column there; otherwise its own.
    meaning: str

    @property
    def field(self) -> Field:
        return next(field for field in fields_of(Instance) if field.name == self.name)

    def replaced(self, instance: Instance, given: Any) -> Instance:
        """The problem with an array in this field, or with one value throughout."""
        return replace(instance, **{self.name: given})


RULES = (
    Addition("required", "Required", "Tasks", "tasks that must be served"),
    Addition("allowed", "Allowed", "Allowed", "who may serve what"),
    Addition("pins", "Pins", "Pins", "the least that an agent gives to a task"),
    Addition("max_members", "Max members", "Tasks", "the most agents on a task"),
    Addition("max_tasks", "Max tasks", "Agents", "the most tasks that an agent joins"),
    Addition("total", "Total", "Agents", "the most an agent gives, all resources together"),
)
COSTS = (
    Addition("fixed_cost", "Fixed cost", "Agents", "paid once if an agent gives anything"),
    Addition("delivery_cost", "Delivery cost", "Delivery", "per unit, from an agent to a task"),
    Addition("joining_cost", "Joining cost", "Joining", "paid once if an agent joins a task"),
)
ADDITIONS = {addition.name: addition for addition in RULES + COSTS}
