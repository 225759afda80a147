"""What the sheets of a workbook share: their list, their texts and their number formats."""

import posixpath
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ocsg.files.tables.grid import Unreadable
from ocsg.files.tables.xlsx.streaming import elements, namespace
from ocsg.files.text.numerals import FormattedPercentage, is_currency

_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_LOCAL_SIGN = re.compile(r"\[\$([^\]-]*)[^\]]*\]")
_LAYOUT_IN_FORMAT = re.compile(r'[_*].|\[[^\]]*\]|[\\"#0?,.\s]')
_LONGEST_FORMAT = 255  # As much as Excel allows.
# Built-in formats of the Chinese, Japanese and Korean editions, which openpyxl does not list.
_ASIAN_DATES = {str(number): "yyyy-mm-dd" for number in (*range(27, 37), *range(50, 59))}
_BUILT_IN = {str(number): code for number, code in BUILTIN_FORMATS.items()} | _ASIAN_DATES
_TRUE, _FALSE = ("1", "true"), ("0", "false")

Format = Callable[[float], Any]


@dataclass(frozen=True)
class Book:
    sheets: dict[str, bytes]  # The XML of each, by its title.
    texts: list[str]
    formats: dict[str | None, Format]  # By style, for those that make a date or a percentage.
    currencies: dict[str | None, str]  # By style, for those that show one.
    awaits_calculation: bool  # Its writer may have saved 0 for each result that it did not know.
    is_out_of_date: bool  # It was saved in the middle of a calculation, or before one that is due.


def read_book(parts: dict[str, bytes]) -> Book:
    parts = {path.lower(): xml for path, xml in parts.items()}  # To Excel, case does not matter.
    main = next(path for _, kind, path in _links(parts, "") if kind == "officeDocument")
    links = list(_links(parts, main))
    by_kind = {kind: parts[path] for _, kind, path in links if path in parts}
    worksheets = {key: path for key, kind, path in links if kind == "worksheet"}
    sheets, parts_left = {}, dict(parts)  # Two sheets in one part are damage, not twice the work.
    for sheet in elements(parts[main], "sheets/sheet"):
        key = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if key in worksheets:
            sheets[sheet.attrib["name"]] = parts_left.pop(worksheets[key])
    texts = by_kind.get("sharedStrings") or b"<sst/>"
    counts_from_1904 = _settings(parts[main], "workbookPr").get("date1904") in _TRUE
    calculation = _settings(parts[main], "calcPr")
    is_manual = calculation.get("calcMode") == "manual" and calculation.get("calcOnSave") in _FALSE
    return Book(
        sheets,
        [text_of(entry) for entry in elements(texts, "si")],
        *_styles(by_kind.get("styles", b"<none/>"), counts_from_1904),
        awaits_calculation=is_manual or calculation.get("fullCalcOnLoad") in _TRUE,
        is_out_of_date=calculation.get("calcCompleted") in _FALSE,
    )


def text_of(entry: Element) -> str:
    """It may come in runs of different fonts. A guide to its pronunciation is left out."""
    if len(entry) == 1 and not len(entry[0]):
        return unescaped(entry[0].text or "")
    space = namespace(entry)
    runs = [entry, *entry.findall(f"{space}r")]
    return unescaped("".join(run.findtext(f"{space}t", "") for run in runs))


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_" in text else text


def date_cell(moment: Any) -> Unreadable:
    text = str(moment).removesuffix(" 00:00:00")
    return Unreadable(text, f"it holds a date or a time ({text}), not a number")


def _links(parts: dict[str, bytes], source: str) -> Iterator[tuple[str, str, str]]:
    """The key, kind and path of each part that `source` refers to."""
    folder, name = posixpath.split(source)
    for link in elements(parts[posixpath.join(folder, "_rels", f"{name}.rels")], "Relationship"):
        path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        yield link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], path.lower()


def _settings(workbook: bytes, name: str) -> dict[str, str]:
    return next((element.attrib for element in elements(workbook, name)), {})


def _styles(
    styles: bytes, counts_from_1904: bool
) -> tuple[dict[str | None, Format], dict[str | None, str]]:
    """The formats and the currencies."""
    formats: dict[str | None, Format] = {}
    currencies: dict[str | None, str] = {}
    with suppress(ParseError):  # The numbers can be read without their styles.
        own = {
            entry.get("numFmtId", ""): entry.get("formatCode", "")
            for entry in elements(styles, "numFmts/numFmt")
        }
        meanings = {key: _format(code, counts_from_1904) for key, code in (_BUILT_IN | own).items()}
        # A built-in format shows the currency of whichever computer opens the workbook.
        signs = {key: _currency(code) for key, code in own.items()}
        for place, style in enumerate(elements(styles, "cellXfs/xf")):
            if meaning := meanings.get(style.get("numFmtId", "0")):
                formats[str(place)] = meaning
            elif sign := signs.get(style.get("numFmtId", "0")):
                currencies[str(place)] = sign
    return formats | ({None: formats["0"]} if "0" in formats else {}), currencies


def _currency(code: str) -> str:
    """'€' for '#,##0.00 "€"' and '[$€-407] 0'; nothing if the format says more, as in '0 "k€"'."""
    positive = _LOCAL_SIGN.sub(r"\1", code[:_LONGEST_FORMAT].split(";")[0])
    words = _LAYOUT_IN_FORMAT.sub("", positive)
    return words.upper() if is_currency(words) else ""


def _format(code: str, counts_from_1904: bool) -> Format | None:
    code = code[:_LONGEST_FORMAT]
    if is_date_format(code):
        epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH
        return partial(_as_date, epoch, is_timedelta_format(code))
    return FormattedPercentage.of if "%" in _LITERAL_IN_FORMAT.sub("", code) else None


def _as_date(epoch: Any, is_duration: bool, days: float) -> Unreadable:
    try:
        return date_cell(from_excel(days, epoch, is_duration))
    except (OverflowError, ValueError):
        return Unreadable(str(days), "it is formatted as a date; format it as a number")
