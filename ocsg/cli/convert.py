"""`ocsg convert`."""

from pathlib import Path

import click

from ocsg.cli.shared import PATH, problem_files, put_instance, read_problem
from ocsg.files.tables.choices import Choices


@click.command("convert")
@problem_files
@click.option("--out", type=PATH, help="Write .json or .xlsx instead of printing.")
def command(files: tuple[Path, ...], choices: Choices, out: Path | None) -> None:
    """Check a problem and print it as clean JSON, or write a workbook.

    FILES is one JSON file, one workbook, or a CSV file per table in any order.
    """
    put_instance(read_problem(files, choices).instance, out)
