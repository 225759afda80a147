"""`ocsg starter`."""

from pathlib import Path

import click

from ocsg.cli.shared import PATH
from ocsg.files.export.starters import STARTERS, starter_workbook
from ocsg.files.writing import check_destination, save_bytes
from ocsg.model.errors import InputError

# Click keeps the lines of a paragraph that starts with \b.
_KINDS = "\b\n" + "\n".join(f"{name:<10} {about}" for name, about in STARTERS.items())


@click.command("starter", epilog=_KINDS)
@click.argument("kind", type=click.Choice(list(STARTERS), case_sensitive=False))
@click.option("--out", type=PATH, help="The .xlsx file to write, instead of KIND.xlsx.")
def command(kind: str, out: Path | None) -> None:
    """Write a small workbook to fill with your own figures."""
    target = out or Path(f"{kind}.xlsx")
    if out is None and target.exists():  # It may be a starter that has since been filled in.
        raise InputError(f"{target} exists already. Name the file to write with --out.")
    check_destination(target, [".xlsx"])
    save_bytes(target, starter_workbook(kind))
    click.echo(f"Wrote {target}. Its About sheet says how to fill it in.", err=True)
