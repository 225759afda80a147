"""JSON as people save it, with comments and trailing commas, parsed within bounded memory."""

import io
import json
import re
from typing import Any

from ocsg.files.text.diagnostics import shown
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AGENTS, MAX_RESOURCES, MAX_TASKS

MAX_DEPTH = 50
# What a solution at the limits can hold, with room to spare. Parsed, "[]," takes 20 times its size.
_MOST_MARKS = {"{": (50_000, "objects"), "[": (600_000, "lists"), ",": (4_000_000, "values")}
_HEAD = 100_000

_COMMENT = r"(?://|\#)[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
_GAP = rf"(?:\s++|{_COMMENT})*+"
_OPENING = re.compile(rf"{_GAP}(?:\{{|\[\s*[\[{{\]\"]|\[[\d\s,.]*\]\s*\Z)")
_TOKEN = re.compile(
    rf"""(?P<text>"(?:[^"\\\n]++|\\.)*+"?)
    |(?P<ignored>(?:{_COMMENT}){_GAP}|[,，](?={_GAP}[\]}}])|[\xa0\u3000\u200b]+)
    |'(?P<single>(?:[^'\\\n]++|\\.)*+)'?
    |[“„](?P<curly>[^“”„\n]*+)[”“]
    |(?<!\w)(?P<key>[^\W\d]\w*+)(?=\s*+:)
    |(?P<word>\b(?:True|False|None)\b|[，：])""",
    re.VERBOSE,
)
_WORDS = {"True": "true", "False": "false", "None": "null", "，": ",", "：": ":"}
_CAUSES = {
    "Expecting ','": "a comma or a closing bracket is missing",
    "Expecting ':'": "a colon is missing",
    "Expecting property": "a key in double quotes should come here",
    "Expecting value": "a number, a text in quotes, a list or an object should come here",
    "Extra data": "there is more after the closing bracket",
    "Invalid control": "a closing quote is missing, or a text holds a line break or a tab",
    "Invalid \\": "a backslash in a text must be doubled",
}


def looks_like_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def parse_json_text(name: str, text: str, most_problems: int = 1) -> Any:
    """`most_problems` is how many problems or solutions at the limits the file may hold."""
    try:
        _check_bulk(text, most_problems)
        try:
            data = json.loads(text, object_pairs_hook=_object)
        except json.JSONDecodeError:
            data = json.loads(_made_strict(text), object_pairs_hook=_object)
        _check_depth(data)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, {_explained(error)}.") from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply; the limit is {MAX_DEPTH} levels.") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except ValueError:
        raise InputError(f"{name} holds a number with thousands of digits.") from None
    return data


def _check_bulk(text: str, most_problems: int) -> None:
    for mark, (most, kind) in _MOST_MARKS.items():
        if (count := text.count(mark)) > most * most_problems:
            head = text[:_HEAD]
            if sum(map(head.count, "[{")) - sum(map(head.count, "]}")) > MAX_DEPTH:
                raise RecursionError
            raise InputError(
                f"It holds about {count:,} {kind}, far more than fit the limits of "
                f"{MAX_AGENTS:,} agents, {MAX_TASKS:,} tasks and {MAX_RESOURCES:,} resources."
            )


def _check_depth(data: Any) -> None:
    level = [data] if isinstance(data, list | dict) else []
    for _ in range(MAX_DEPTH):
        level = [
            item
            for parent in level
            for item in (parent.values() if isinstance(parent, dict) else parent)
            if type(item) in (list, dict)
        ]
    if level:
        raise RecursionError


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The standard parser would keep the last of two equal keys and say nothing."""
    result = dict(pairs)
    if len(result) < len(pairs):
        for key, value in pairs:
            if value is not result[key] and value != result[key]:
                owner = f" in {shown(result['name'])}" if "name" in result else " in one object"
                raise InputError(f"The key {shown(key)} is given twice{owner}; keep one.")
    return result


def _made_strict(text: str) -> str:
    """Every line stays where it is, so that a message can name it."""
    strict, done = io.StringIO(), 0
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup
        if kind == "text":
            continue
        strict.write(text[done : token.start()])
        done = token.end()
        if kind == "ignored":
            strict.write("\n" * token[0].count("\n") + " " * len(token[0].rpartition("\n")[2]))
        elif kind == "word":
            strict.write(_WORDS[token[0]])
        else:
            inner = token[str(kind)].replace("\\'", "'").replace('\\"', '"').replace('"', '\\"')
            strict.write(f'"{inner}"')
    return strict.getvalue() + text[done:]


def _explained(error: json.JSONDecodeError) -> str:
    text, place = error.doc, error.pos
    if error.msg.startswith("Unterminated") or not text[place:].strip():
        last_line = text.rstrip().count("\n") + 1
        return f"line {last_line}: the JSON ends too early: it is cut off, or lacks a bracket"
    cause = next((c for start, c in _CAUSES.items() if error.msg.startswith(start)), error.msg)
    start = max(place - 20, text.rfind("\n", 0, place) + 1)
    near = text[start : place + 20].partition("\n")[0].strip()
    return f"line {error.lineno}, column {error.colno}, near {shown(near)}: {cause}"
