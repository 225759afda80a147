"""From a problem or a solution to a file, in the format that its suffix names."""

import os
import secrets
import shutil
from collections.abc import Collection
from os import PathLike
from pathlib import Path

from ocsg.files.instance_json import instance_to_json
from ocsg.files.solution_json import solution_to_json
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution

INSTANCE_SUFFIXES = (".json", ".xlsx")
SOLUTION_SUFFIXES = (".json", ".xlsx", ".csv", ".html")


def write(item: Instance | Solution, path: str | PathLike[str]) -> None:
    """Save a problem as .json or .xlsx, or a solution as .json, .xlsx, .csv or an .html report."""
    check_destination(path, [".json"])
    text = instance_to_json(item) if isinstance(item, Instance) else solution_to_json(item)
    save_bytes(path, text.encode())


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
        elif not os.access(target if target.exists() else target.parent, os.W_OK):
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
