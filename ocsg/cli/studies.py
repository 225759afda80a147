"""What the commands for studies do alike: run with a progress bar, print and save."""

import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ocsg.analysis.study import AnyStudy, Study, run_study
from ocsg.cli.shared import PATH, progress_bar
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.writing import check_destination, save_bytes
from ocsg.model.errors import InputError

_WIDEST = 400


def study_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option(
            "--summary", type=PATH, multiple=True, help="Write the summary: .csv or .tex."
        ),
        click.option("--out", type=PATH, help="Write a .csv with a row per run."),
        click.option("--workers", type=int, help="Runs at a time; one per core unless given."),
    ):
        command = option(command)
    return command


def check_outputs(
    out: Path | None,
    summaries: Sequence[Path],
    inputs: Sequence[Path] = (),
    more_tables: Sequence[Path | None] = (),
) -> None:
    taken = {path.resolve(): "is part of the problem" for path in inputs}
    tables = [(path, [".csv"]) for path in (out, *more_tables)]
    for path, suffixes in [*tables, *((path, [".csv", ".tex"]) for path in summaries)]:
        if path is None:
            continue
        check_destination(path, suffixes)
        if (place := path.expanduser().resolve()) in taken:
            raise InputError(f"{path} {taken[place]}. Choose another name.")
        taken[place] = "is named for two outputs"


def run_with_progress(study: AnyStudy, workers: int | None) -> AnyStudy:
    with progress_bar("Compiling; only the first time is slow") as show:
        return run_study(
            study, workers, lambda now: show(len(now.trials) / now.total, now.progress_text)
        )


def save_outputs(
    study: AnyStudy,
    out: Path | None,
    summaries: Sequence[Path],
    latex: Callable[[AnyStudy], str],
    reading_notes: Sequence[str] = (),
) -> None:
    files = {} if out is None else {out: table_to_csv(study.run_table(), reading_notes)}
    for path in summaries:
        if path.suffix.lower() == ".tex":
            files[path] = latex(study).encode()
        else:
            files[path] = table_to_csv(study.summary_table(), reading_notes)
    for path, data in files.items():
        save_bytes(path, data)
        click.echo(f"Wrote {path}.", err=True)


def exit_if_stopped(study: Study) -> None:
    if not study.complete:
        click.echo(f"Stopped after {study.progress_text}.", err=True)
        sys.exit(128 + signal.SIGINT)


def print_text(*sentences: str) -> None:
    click.echo(click.wrap_text(" ".join(sentences)) + "\n")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """The first `left` columns are text. No figure is cut or wrapped to fit the terminal."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for place, heading in enumerate(headings):
        table.add_column(Text(heading), justify="left" if place < left else "right")
    for row in rows:
        table.add_row(*map(Text, row))
    Console(width=_WIDEST).print(table)
    click.echo()
