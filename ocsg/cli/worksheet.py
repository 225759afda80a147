"""`ocsg worksheet`."""

from pathlib import Path

import click

from ocsg.analysis.worksheet.sheets import DEFAULT_STUDENTS, make_sheets, seed_warning
from ocsg.cli.shared import PATH
from ocsg.files.export.worksheet import key_html, learn_address, link_warning, sheets_html
from ocsg.files.writing import check_destination, save_bytes
from ocsg.model.errors import InputError
from ocsg.model.phrases import counted

_DEFAULT_FILE = Path("worksheets.html")


@click.command("worksheet")
@click.option("--students", default=DEFAULT_STUDENTS, help="How many sheets; each is different.")
@click.option(
    "--link",
    metavar="ADDRESS",
    help="Print a link that opens each sheet's repair, answers included, in the dashboard there.",
)
@click.option("--seed", default="", help="From a key, to make its sheets again; else a new secret.")
@click.option(
    "--out",
    type=PATH,
    help=f"The .html file for the sheets, instead of {_DEFAULT_FILE}. The key goes beside it.",
)
def command(students: int, link: str | None, seed: str, out: Path | None) -> None:
    """Write worksheets to print for a class, and their key.

    A sheet asks for a repair, a plan's value, and one mutation, crossover and selection.
    """
    sheets_file = out or _DEFAULT_FILE
    check_destination(sheets_file, [".html"])
    key_file = sheets_file.with_stem(f"{sheets_file.stem}-key")
    check_destination(key_file, [".html"])
    # An earlier key may be the only record of sheets that have been handed out.
    if key_file.expanduser().exists():
        raise InputError(
            f"{key_file} exists already, and may be the key to sheets in use. Delete it, or choose "
            "another name with --out."
        )
    address = None if link is None else learn_address(link)
    sheet_set = make_sheets(students, seed)
    save_bytes(key_file, key_html(sheet_set).encode())
    save_bytes(sheets_file, sheets_html(sheet_set, address).encode())
    for warning in filter(None, (seed_warning(seed), address and link_warning(address))):
        click.echo(f"Warning: {warning}", err=True)
    click.echo(
        f"Wrote {sheets_file}, with {counted(students, 'sheet')} of two pages, and {key_file}, "
        "which is for you only. Open them in a browser to print.",
        err=True,
    )
