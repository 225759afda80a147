"""Strict JSON, laid out for people: a line per agent, task or row."""

import json
from typing import Any

import numpy as np

from ocsg.model.arrays import Floats

# Past this a whole float is shorter, and as exact, with its exponent.
_LARGEST_PLAIN_INTEGER = 1e15
_LONGEST_SPACED_LIST = 100


def plain_numbers(values: Floats | float) -> Any:
    """Python numbers or lists of them; whole ones as int, and None where there is no number."""
    array = np.asarray(values, dtype=np.float64)
    whole = (array == np.floor(array)) & (np.abs(array) < _LARGEST_PLAIN_INTEGER)
    plain = array.astype(object)
    plain[whole] = array[whole].astype(np.int64)
    plain[~np.isfinite(array)] = None
    return plain.tolist()


def format_json(data: Any) -> str:
    return _laid_out(data, "") + "\n"


def _laid_out(data: Any, margin: str) -> str:
    inner = margin + "  "
    if isinstance(data, dict) and (not margin or any(map(_is_block, data.values()))):
        lines = [f"{_line(key)}: {_laid_out(item, inner)}" for key, item in data.items()]
        brackets = "{}"
    elif isinstance(data, list) and _is_block(data):
        lines = [_line(i) if isinstance(i, list) else _laid_out(i, inner) for i in data]
        brackets = "[]"
    else:
        return _line(data)
    body = ",\n".join(inner + line for line in lines)
    return f"{brackets[0]}\n{body}\n{margin}{brackets[1]}"


def _is_block(data: Any) -> bool:
    if isinstance(data, list):
        return bool(data) and isinstance(data[0], list | dict)
    return isinstance(data, dict) and bool(data)


def _line(data: Any) -> str:
    tight = isinstance(data, list) and len(data) > _LONGEST_SPACED_LIST
    separators = ("," if tight else ", ", ": ")
    return json.dumps(data, ensure_ascii=False, allow_nan=False, separators=separators)
