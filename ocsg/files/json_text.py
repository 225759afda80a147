import json
from typing import Any

from ocsg.model.errors import InputError


def parse_json(name: str, content: bytes) -> Any:
    try:
        return json.loads(content)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
