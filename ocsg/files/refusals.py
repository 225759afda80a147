"""Files that are refused at a glance: too many, too large, or of a kind that is not read."""

import re

from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_FILE_BYTES

_MOST_FILES = 12
_HEAD_BYTES = 2_000
_ACCEPTED = "Use JSON, CSV or an .xlsx workbook."
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": (
        "is an old Excel file (.xls), or a workbook with a password. "
        "Save it as an Excel workbook (.xlsx) without a password and open that."
    ),
    rb"%PDF": "is a PDF. Open the spreadsheet it was made from, as .xlsx or CSV.",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"is a picture. {_ACCEPTED}",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": "is compressed. Unpack it and open what it holds.",
    rb"\{\\rtf": "is rich text (RTF). Save it as plain text and open that.",
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table\b))": (
        f"is a web page or XML, such as a report, whatever its name. {_ACCEPTED}"
    ),
    rb'(?s:.*"format"\s*:\s*"ocsg-workspace")': (
        "is a whole workspace, not one problem. Open it on the dashboard's Workspace page."
    ),
}


def check_file_count(count: int) -> None:
    if not 1 <= count <= _MOST_FILES:
        raise InputError(
            f"{count:,} files were given. A problem is one JSON file, one workbook, "
            f"or 2 to {_MOST_FILES} CSV files."
        )


def check_file_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")


def refuse_other_kinds(name: str, content: bytes) -> None:
    for signature, advice in _OTHER_KINDS.items():
        if re.match(signature, content[:_HEAD_BYTES]):
            raise InputError(f"{name} {advice}")
