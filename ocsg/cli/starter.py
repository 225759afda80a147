"""`ocsg starter`."""

from pathlib import Path

import click

from ocsg.cli.shared import PATH
from ocsg.files.export.starter_solver import STARTER_FILE, STARTER_SOLVER
from ocsg.files.export.starters import STARTERS, starter_workbook
from ocsg.files.writing import check_destination, save_bytes
from ocsg.model.errors import InputError

_ABOUT = {**STARTERS, "solver": "A Python file, for the assignment that `ocsg rank` marks."}
# Click keeps the lines of a paragraph that starts with \b.
_KINDS = "\b\n" + "\n".join(f"{name:<10} {about}" for name, about in _ABOUT.items())


@click.command("starter", epilog=_KINDS)
@click.argument("kind", type=click.Choice(list(_ABOUT), case_sensitive=False))
@click.option("--out", type=PATH, help="The file to write, instead of KIND.xlsx or solver.py.")
def command(kind: str, out: Path | None) -> None:
    """Write a small workbook to fill with your own figures, or a solver to improve."""
    usual = Path(STARTER_FILE if kind == "solver" else f"{kind}.xlsx")
    target = out or usual
    if out is None and target.exists():  # It may be a starter that has since been filled in.
        raise InputError(f"{target} exists already. Name the file to write with --out.")
    check_destination(target, [usual.suffix])
    if kind == "solver":
        save_bytes(target, STARTER_SOLVER.encode())
        click.echo(f"Wrote {target}. Its first lines say what to do.", err=True)
    else:
        save_bytes(target, starter_workbook(kind))
        click.echo(f"Wrote {target}. Its About sheet says how to fill it in.", err=True)
