"""Names as people type them: tidied, matched in any letter case, and guessed when misspelt."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

# Control characters, halves of surrogate pairs and invisible marks; no workbook can hold the first.
_UNWANTED = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\ud800-\udfff\ufeff\ufffe\uffff]")
_FILLERS = re.compile(r"[\s_\-]+")
_LONGEST_COMPARED = 60
_MOST_SUGGESTIONS = 20


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", _UNWANTED.sub("", text).replace("\xa0", " ")).strip()


def folded(name: str) -> str:
    """The same for 'Unit cost', 'unit_cost' and 'unitCost'."""
    return _FILLERS.sub("", unicodedata.normalize("NFKC", name).casefold()) or name


def suggestion(name: str, known: Iterable[str], cutoff: float = 0.7) -> str:
    """A sentence that offers the nearest known name; empty if none is near."""
    by_key = {other[:_LONGEST_COMPARED].casefold(): other for other in known}
    near = difflib.get_close_matches(name[:_LONGEST_COMPARED].casefold(), by_key, 1, cutoff)
    return f" Did you mean '{by_key[near[0]]}'?" if near else ""


class Lookup:
    """Finds a name's place: as spelt, or else in any spelling that fits one name only."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._suggestions = 0
        self._exact = {name: place for place, name in enumerate(names)}
        counts = Counter(map(folded, self._exact))
        self._loose = {folded(n): p for n, p in self._exact.items() if counts[folded(n)] == 1}

    def find(self, name: str) -> int | None:
        if name in self._exact:
            return self._exact[name]
        name = tidy(name)
        return self._exact.get(name, self._loose.get(folded(name)))

    def suggestion(self, name: str) -> str:
        """For the first few unknown names only: each is compared with every known one."""
        self._suggestions += 1
        return suggestion(name, self.names) if self._suggestions <= _MOST_SUGGESTIONS else ""
