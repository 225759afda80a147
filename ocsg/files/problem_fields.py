"""Where each of a problem's fields goes in a file. The field's axes decide."""

from ocsg.model.fields import Axis, Field, fields_of
from ocsg.model.instance import Instance

FIELDS = {field.name: field for field in fields_of(Instance)}
PAIR_COSTS = (FIELDS["delivery_cost"], FIELDS["joining_cost"])


def optional_columns(axis: Axis) -> tuple[Field, ...]:
    """The rules and costs that hold one value per agent, or one per task."""
    return tuple(field for field in FIELDS.values() if field.since > 1 and field.axes == (axis,))
