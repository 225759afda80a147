"""Several names in one cell: 'Design; Code', 'Audit, Shop'."""

import re
from collections.abc import Callable

from ocsg.files.text.names import folded

_SEPARATOR = re.compile(r"(\s*[,;/|+&\n，；、]\s*|\s+and\s+)")
_ALL = frozenset(
    {"all", "any", "anything", "anyone", "everyone", "*", "全部", "所有", "任意", "不限"}
)
_NONE = frozenset({"none", "nothing", "nobody", "-", "–", "—", "无"})
_ASIDE = re.compile(r"[(\[（][^()\[\]]*[)\]）]")
_MOST_PIECES_IN_A_NAME = 4


def names_in(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """A known name stays whole although it holds a separator, as 'R&D' and 'UI/UX' do."""
    if is_known(text):
        return [text]
    if folded(text) in _NONE:
        return []
    pieces = _SEPARATOR.split(text)  # With the separators at the odd places.
    names, start = [], 0
    while start < len(pieces):
        ends = range(min(start + 2 * _MOST_PIECES_IN_A_NAME - 1, len(pieces)), start, -2)
        end = next((end for end in ends if is_known("".join(pieces[start:end]))), start + 1)
        name = "".join(pieces[start:end]).strip().removeprefix("and ")
        spaced = name.split()
        names += spaced if not is_known(name) and all(map(is_known, spaced)) else [name]
        start = end + 1
    return names


def without_asides(name: str) -> str:
    """'Code' for 'Code (senior)'."""
    return _ASIDE.sub("", name).strip()


def means_all(text: str) -> bool:
    return folded(text) in _ALL or bool(re.fullmatch(r"(all|any) \w+", text.lower()))
