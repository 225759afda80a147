"""A workbook is a zip archive of XML parts. This unpacks it within the limits."""

import io
import re
import zipfile

from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_FILE_BYTES

_MOST_PARTS = 2_000
_MOST_SHEETS = 100
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
# openpyxl holds a whole row in memory, at some 500 bytes a tag. A full row has 16,384 cells.
_MOST_TAGS_AT_ONCE = 100_000
_RELEASE = re.compile(rb"</(?:\w+:)?(?:row|si)>|<(?:\w+:)?row [^<>]*/>")
_NOT_NEEDED = re.compile(r"/(media|theme|drawings|pivotCache|externalLinks)/|calcChain|\.bin$")
_SHEET_DATA = re.compile(rb"<(\w+:)?sheetData\b")
_STRICT_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}
STYLES = "xl/styles.xml"


def unpack(name: str, content: bytes) -> dict[str, bytes]:
    if content.count(b"PK\x01\x02") > _MOST_PARTS:
        raise InputError(f"{name} has too many parts; the limit is {_MOST_PARTS:,}.")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        _check_kind(name, archive.namelist())
        if (size := sum(entry.file_size for entry in entries)) > MAX_FILE_BYTES:
            raise InputError(
                f"{name} unpacks to {size / 2**20:,.1f} MB; "
                f"the limit is {MAX_FILE_BYTES // 2**20} MB."
            )
        parts = {entry.filename: _part(archive, entry) for entry in entries}
    for path, part in list(parts.items()):
        if not _NOT_NEEDED.search(path) and _most_tags_at_once(part) > _MOST_TAGS_AT_ONCE:
            if path != STYLES:
                raise InputError(
                    f"{name} has a row or a part with too many entries; "
                    f"the limit is {_MOST_TAGS_AT_ONCE:,}."
                )
            del parts[path]
    sheets = sum(len(_SHEET.findall(part)) for path, part in parts.items() if "workbook" in path)
    if sheets > _MOST_SHEETS:
        raise InputError(f"{name} has {sheets:,} sheets; the limit is {_MOST_SHEETS}.")
    return parts


def pack(parts: dict[str, bytes], compression: int = zipfile.ZIP_STORED) -> io.BytesIO:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for path, part in parts.items():
            archive.writestr(path, part)
    return packed


def suited_to_openpyxl(part: bytes) -> bytes:
    if b"purl.oclc.org" in part[:2_000]:  # Excel's 'Strict Open XML', which openpyxl cannot read.
        for strict, usual in _STRICT_NAMESPACES.items():
            part = part.replace(strict, usual)
    # Where a sheet declares no size, openpyxl parses all of it just to look for one.
    data = _SHEET_DATA.search(part)
    if data and b"dimension " not in part[: data.start()]:
        size = b'<%sdimension ref="A1"/>' % (data[1] or b"")
        part = part.replace(data[0], size + data[0], 1)
    return part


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


def _most_tags_at_once(part: bytes) -> int:
    most, start = 0, 0
    for release in _RELEASE.finditer(part):
        if release.start() - start > _MOST_TAGS_AT_ONCE:
            most = max(most, part.count(b"<", start, release.start()))
        start = release.end()
    return max(most, part.count(b"<", start))
