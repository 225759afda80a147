"""Checks the JSON that ocsg writes for itself. `lenient` reads what people write."""

from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from ocsg.model.errors import InputError

Shape = TypeVar("Shape")


class Record(BaseModel):
    """Types must match and numbers be finite. Unknown keys are passed over."""

    model_config = ConfigDict(allow_inf_nan=False, strict=True)


def validated(shape: type[Shape] | TypeAdapter[Shape], data: Any, place: str) -> Shape:
    """Each fault is worded as "`place`, path.to.key: cause." """
    adapter = shape if isinstance(shape, TypeAdapter) else TypeAdapter(shape)
    try:
        return adapter.validate_python(data)
    except ValidationError as error:
        raise InputError(*(_worded(place, fault) for fault in error.errors())) from None


def _worded(place: str, fault: Any) -> str:
    path = ".".join(map(str, fault["loc"]))
    # Pydantic would name the record's class, which means nothing to the file's owner.
    cause = "Input should be an object" if fault["type"] == "model_type" else fault["msg"]
    return f"{place}, {path}: {cause}." if path else f"{place}: {cause}."
