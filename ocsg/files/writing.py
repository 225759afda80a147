"""From a problem or a solution to a file, in the format that its suffix names."""

import os
import secrets
import shutil
from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ocsg.files.json.instance import instance_to_json
from ocsg.files.json.solution import solution_to_json
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

INSTANCE_SUFFIXES = (".json", ".xlsx")
SOLUTION_SUFFIXES = (".json", ".xlsx", ".csv", ".html")


def write(item: Instance | Solution, path: str | PathLike[str]) -> None:
    """Save a problem as .json or .xlsx, or a solution as .json, .xlsx, .csv or an .html report."""
    suffix = Path(path).suffix.lower()
    if isinstance(item, Instance):
        check_destination(path, INSTANCE_SUFFIXES)
        save_bytes(path, instance_bytes(item, suffix))
    elif isinstance(item, Solution):
        check_destination(path, SOLUTION_SUFFIXES)
        save_bytes(path, solution_bytes(item, suffix))
    else:
        raise InputError(f"Only a problem or a solution can be saved, not a {type(item).__name__}.")


# The imports wait until they are needed: openpyxl, pandas and Plotly are slow to load.
def instance_bytes(instance: Instance, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from ocsg.files.export.instance_workbook import instance_to_workbook

        return instance_to_workbook(instance)
    return instance_to_json(instance).encode()


def solution_bytes(
    solution: Solution, suffix: str, studies: Mapping[str, Any] | None = None
) -> bytes:
    """`studies` are a workspace's results, of which the report shows those that it knows."""
    if suffix == ".html":
        from ocsg.files.export.report import report_html

        return report_html(solution, studies).encode()
    if suffix == ".xlsx":
        from ocsg.files.export.plan_workbook import plan_to_workbook

        return plan_to_workbook(solution)
    if suffix == ".csv":
        from ocsg.files.export.plan_csv import plan_to_csv

        return plan_to_csv(solution)
    return solution_to_json(solution).encode()


def check_destination(path: str | PathLike[str], suffixes: Collection[str]) -> None:
    """Raise now what saving would raise later, so that no long run is lost to a mistyped path."""
    target = Path(path).expanduser()
    try:
        if target.is_dir():
            cause = "it is a folder"
        elif target.suffix.lower() not in suffixes:
            cause = f"its name must end in {' or '.join(suffixes)}"
        elif not target.parent.is_dir():
            cause = f"the folder {target.parent} does not exist"
        elif not all(os.access(p, os.W_OK) for p in (target, target.parent) if p.exists()):
            cause = "permission is denied"
        else:
            return
    except OSError as error:
        cause = str(error.strerror).lower()
    raise InputError(f"{path} cannot be written: {cause}.")


def save_bytes(path: str | PathLike[str], data: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file whole."""
    target = Path(path).expanduser().resolve()
    draft = target.with_name(f".ocsg-{secrets.token_hex(6)}.part")
    try:
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        cause = str(error.strerror).lower()
        raise InputError(f"{path} cannot be written: {cause}.{hint}") from None
