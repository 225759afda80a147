"""What several commands do alike."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from ocsg.files.json.instance import instance_to_json
from ocsg.files.reading import Reading, load_files, read_instance
from ocsg.files.writing import write
from ocsg.model.instance import Instance

PATH = click.Path(path_type=Path, readable=False)  # The readers word their own refusals.

problem_files = click.argument("files", nargs=-1, required=True, type=PATH)


def read_problem(files: Sequence[Path]) -> Reading:
    """Read one problem, and put its warnings on standard error."""
    reading = read_instance(load_files(files))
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
