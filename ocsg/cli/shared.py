"""What several commands do alike."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from ocsg.files.json.instance import instance_to_json
from ocsg.files.reading import Reading, load_files, read_instance
from ocsg.files.tables.choices import Choices
from ocsg.files.text.diagnostics import shown
from ocsg.files.writing import write
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance

PATH = click.Path(path_type=Path, readable=False)  # The readers word their own refusals.

_READING_OPTIONS = (
    click.argument("files", nargs=-1, required=True, type=PATH),
    click.option(
        "--column",
        multiple=True,
        metavar="HEADING=ROLE",
        help='What a column holds, in place of the guess: "Rate=unit cost", "staff:Age=ignore".',
    ),
    click.option(
        "--table",
        multiple=True,
        metavar="NAME=KIND",
        help='What a sheet or file holds, in place of the guess: "Sheet3=joining cost".',
    ),
    click.option("--unit-cost", type=float, help="The cost of a unit where the tables give none."),
    click.option(
        "--price-per-distance",
        type=float,
        help="Turns coordinates or distances into a delivery cost per unit.",
    ),
    click.option("--encoding", help="Of CSV files that are not Unicode, such as cp1250 or cp949."),
)


def problem_files(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command its `files`, and the `choices` on how to read them."""

    @wraps(command)
    def with_choices(
        column: Sequence[str],
        table: Sequence[str],
        unit_cost: float | None,
        price_per_distance: float | None,
        encoding: str | None,
        **others: Any,
    ) -> None:
        tables, columns = _by_name("--table", table), _by_name("--column", column)
        command(choices=Choices(tables, columns, unit_cost, price_per_distance, encoding), **others)

    decorated: Callable[..., None] = with_choices
    for option in reversed(_READING_OPTIONS):
        decorated = option(decorated)
    return decorated


def _by_name(flag: str, given: Sequence[str]) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in given]
    for name, _, rest in pairs:
        if not name:
            example = "Rate=unit cost" if flag == "--column" else "Sheet1=agents"
            raise InputError(
                f'{flag} {shown(rest)} needs a name and "=", as in {flag} "{example}".'
            )
    return {name.strip(): value for name, _, value in pairs}


def read_problem(files: Sequence[Path], choices: Choices | None = None) -> Reading:
    """Read one problem, and put its warnings on standard error."""
    reading = read_instance(load_files(files), choices)
    for warning in reading.warnings:
        click.echo(f"Warning: {warning}", err=True)
    return reading


def put_instance(instance: Instance, out: Path | None) -> None:
    if out is None:
        click.echo(instance_to_json(instance).rstrip("\n"))
    else:
        write(instance, out)
        click.echo(f"Wrote {out}: {instance.size_text}.", err=True)


@contextmanager
def progress_bar(text: str) -> Iterator[Callable[[float, str], None]]:
    """Gives `show(share, text)`. The bar is on standard error, and only on a terminal."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    with Progress(
        *columns,
        TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    ) as progress:
        task = progress.add_task(text, total=1)
        yield lambda share, text: progress.update(task, completed=share, description=text)
