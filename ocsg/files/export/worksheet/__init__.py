"""Worksheets and their key, as two HTML files to print. Both fit A4 and Letter."""

import re
from io import BytesIO
from typing import Any
from urllib.parse import urlsplit
from zipfile import ZIP_DEFLATED, ZipFile

from ocsg.analysis.worksheet.cases import MOST_CHANGES
from ocsg.analysis.worksheet.challenge import CR, F
from ocsg.analysis.worksheet.sheets import SheetSet
from ocsg.analysis.worksheet.working import repair_steps, selection_sentence, value_sum
from ocsg.files.export.templates import templates_in
from ocsg.files.export.worksheet.tables import tables_of
from ocsg.model.errors import InputError
from ocsg.model.phrases import number

# The end of an address that was copied from the browser.
_PAGE = re.compile(r"/(problem|solve|inspect|what.if|compare|paper|learn|workspace)$")
_LONGEST_ADDRESS = 80  # It must fit on a line of the sheet.
_MOVE_LINES = MOST_CHANGES + 2  # The number of lines must not tell how many moves there are.


def sheets_html(sheet_set: SheetSet, link: str | None = None) -> str:
    """`link` is from `learn_address`. Without it the file holds no code, and never the seed."""
    pages = [
        {
            "number": sheet.number,
            "instance": sheet.case.instance,
            "order": [sheet.case.instance.tasks[task] for task in sheet.case.order],
            "task": sheet.case.instance.tasks[sheet.challenge.task],
            "link": link and f"{link}?case={sheet.case.code}",
            "tables": tables_of(sheet, solved=False),
        }
        for sheet in sheet_set.sheets
    ]
    return _render("sheets.html", label=sheet_set.label, sheets=pages, move_lines=_MOVE_LINES)


def key_html(sheet_set: SheetSet) -> str:
    pages = [
        {
            "number": sheet.number,
            "instance": sheet.case.instance,
            "code": sheet.case.code,
            "challenge": sheet.challenge,
            "tables": tables_of(sheet, solved=True),
            "steps": repair_steps(sheet.case),
            "target_value": value_sum(sheet.case.instance, sheet.challenge.target),
            "trial_value": value_sum(sheet.case.instance, sheet.challenge.trial),
            "selection": selection_sentence(sheet.challenge),
        }
        for sheet in sheet_set.sheets
    ]
    return _render("key.html", label=sheet_set.label, seed=sheet_set.seed, sheets=pages)


def sheets_and_key_zip(sheet_set: SheetSet, link: str | None = None) -> bytes:
    """One download, so that nobody ends up with the sheets of one set and the key of another."""
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        archive.writestr(f"worksheets-{sheet_set.label}.html", sheets_html(sheet_set, link))
        archive.writestr(f"worksheets-{sheet_set.label}-key.html", key_html(sheet_set))
    return packed.getvalue()


def learn_address(dashboard: str) -> str:
    """Of the Learn page, from the address of the dashboard or any of its pages.

    A pasted address may hold a password, or the token of the teacher's workspace. Both are dropped.
    """
    typed = dashboard.strip()
    try:
        parts = urlsplit(typed if "://" in typed else f"http://{typed}")
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or re.search(r"\s", typed) or not typed.isprintable():
        raise InputError(
            "The link needs the address at which students reach the dashboard, such as "
            "http://classroom.example:8501."
        )
    host, path = parts.netloc.rpartition("@")[2], _PAGE.sub("", parts.path.rstrip("/"))
    address = f"{parts.scheme}://{host}{path}/learn"
    if len(address) > _LONGEST_ADDRESS:
        raise InputError(f"The link's address may have {_LONGEST_ADDRESS} characters at most.")
    return address


def link_warning(link: str) -> str:
    """Empty, unless the address means the reader's own computer."""
    host = urlsplit(link).hostname or ""
    if host not in ("localhost", "::1", "0.0.0.0") and not host.startswith("127."):
        return ""
    return f"A link to {host} works only for students who run ocsg on their own computer."


def _render(template: str, **values: Any) -> str:
    environment = templates_in(__name__)
    environment.filters["number"] = number
    return environment.get_template(template).render(f=F, cr=CR, **values)
