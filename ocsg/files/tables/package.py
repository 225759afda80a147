"""A workbook is a zip archive of XML parts. This unpacks it within the limits."""

import io
import re
import zipfile

from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_FILE_BYTES

_MOST_PARTS = 2_000
_MOST_SHEETS = 100
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
# XML takes some 60 bytes a cell, so a list of 200,000 pairs unpacks to between 30 and 50 MB.
_MOST_UNPACKED_BYTES = 4 * MAX_FILE_BYTES


def unpack(name: str, content: bytes) -> dict[str, bytes]:
    if content.count(b"PK\x01\x02") > _MOST_PARTS:
        raise InputError(f"{name} has too many parts; the limit is {_MOST_PARTS:,}.")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        _check_kind(name, archive.namelist())
        if (size := sum(entry.file_size for entry in entries)) > _MOST_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to {size / 2**20:,.1f} MB; "
                f"the limit is {_MOST_UNPACKED_BYTES // 2**20} MB."
            )
        parts = {entry.filename: _part(archive, entry) for entry in entries}
    sheets = sum(len(_SHEET.findall(part)) for path, part in parts.items() if "workbook" in path)
    if sheets > _MOST_SHEETS:
        raise InputError(f"{name} has {sheets:,} sheets; the limit is {_MOST_SHEETS}.")
    return parts


def pack(parts: dict[str, bytes]) -> io.BytesIO:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, part in parts.items():
            archive.writestr(path, part)
    return packed


def _check_kind(name: str, paths: list[str]) -> None:
    if "content.xml" in paths:
        kind = "an OpenDocument file"
    elif "xl/workbook.bin" in paths:
        kind = "a binary workbook (.xlsb)"
    elif any(path.startswith("Index/") for path in paths):
        kind = "a Numbers file"
    elif not any(path.startswith("xl/") for path in paths):
        raise InputError(
            f"{name} is a zip archive or a document, not a workbook. If it holds the problem's "
            "files, unpack it and open those."
        )
    else:
        return
    raise InputError(f"{name} is {kind}. Save it as an Excel workbook (.xlsx) and open that.")


def _part(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """The declared size may be a lie, and zipfile only keeps to it when asked for so many bytes."""
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(entry) as source:
        return source.read(entry.file_size)
