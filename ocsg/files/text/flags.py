"""Yes and no as people write them."""

import re
from typing import Any

from ocsg.files.text.names import folded, tidy
from ocsg.files.text.numerals import is_percentage, readings

_YES = frozenset(
    """true yes y t x ok must musthave mustdo mandatory required compulsory obligatory essential
    allowed permitted eligible can checked ✓ ✔ ✅ ☑ √ 🗸 ○ 〇 ⭕
    是 是的 对 對 真 有 要 必须 必須 必需 必做 必选 必選 必要 需要 可 可以 能 行 允许 允許
    ja wahr oui vrai sí si sì sim verdadero""".split()  # noqa: SIM905
)
_NO = frozenset(
    """false no n f optional nicetohave forbidden prohibited ineligible cannot can't unchecked
    ✗ ✘ × ✕ ✖ ❌ ❎ ☐ 🚫 否 不 非 假 错 錯 无 無 没有 沒有 不必 不用 可选 可選 选做 選做 禁止
    nein falsch non faux falso não""".split()  # noqa: SIM905
)
_NEGATION = re.compile("^(?:not|non|不|非)")
_EMOJI_STYLE = "\ufe0f"
_DASHES = ("-", "–", "—")


def is_dash(value: Any) -> bool:
    return isinstance(value, str) and tidy(value).removeprefix("'") in _DASHES


def flag_in(value: Any) -> bool | None:
    """None if it says neither. The letter x ticks a box; the sign × and a dash are a no."""
    if isinstance(value, str):
        word = folded(tidy(value).removeprefix("'")).rstrip(f"{_EMOJI_STYLE}.!。")
        if word in _YES:
            return True
        if word in _NO or is_dash(value) or _is_negated_yes(word):
            return False
        if is_percentage(value):
            return None
        value = next(iter(readings(value).values()), None)
    return bool(value) if isinstance(value, int | float) and value in (0, 1) else None


def _is_negated_yes(word: str) -> bool:
    """'Not required' and '不可以', but not the name 'Nott'."""
    rest = _NEGATION.sub("", word)
    return rest in _YES and (len(rest) > 1 or not rest.isascii())
