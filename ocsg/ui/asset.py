"""The dashboard's style sheet, scripts and icon."""

from functools import cache
from importlib.resources import files


@cache
def asset(name: str) -> str:
    return (files("ocsg.ui") / "assets" / name).read_text("utf-8")
