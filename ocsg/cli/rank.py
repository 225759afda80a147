"""`ocsg rank`."""

import signal
import sys
from pathlib import Path

import click

from ocsg.analysis.assignment import results
from ocsg.analysis.assignment.ranking import rank_submissions
from ocsg.analysis.assignment.supervision import Limits
from ocsg.analysis.benchmark import DEFAULT_RUNS, views
from ocsg.analysis.benchmark.caveats import caveats, reading_notes
from ocsg.cli import studies
from ocsg.cli.shared import PATH, progress_bar
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.problem_sets import load_problems
from ocsg.files.problem_sets.folder import files_read
from ocsg.files.submissions import find_submissions
from ocsg.files.writing import save_bytes
from ocsg.model.phrases import counted
from ocsg.solvers.interface import PAPER_EVALUATIONS

_DEFAULT_GROUP = "paper"


@click.command("rank")
@click.argument("submissions", type=PATH)
@click.option("--problems", "folder", type=PATH, help="A folder of problems, as for benchmark.")
@click.option(
    "--only",
    multiple=True,
    metavar="A,B",
    help=f"Some of the problems, as for benchmark. Of its set, '{_DEFAULT_GROUP}' unless given.",
)
@click.option("--runs", default=DEFAULT_RUNS, help="Seeds per submission and problem.")
@click.option("--seed", default=1, help="The first seed.")
@click.option("--evaluations", default=PAPER_EVALUATIONS, help="For each run, DE's too.")
@click.option(
    "--max-seconds",
    type=float,
    default=Limits.seconds,
    help="A submission fails if a run, or loading its file, takes longer.",
)
@click.option("--max-memory", default=Limits.memory_mb, metavar="MB", help="Or if it uses more.")
@click.option("--workers", type=int, help="Submissions at a time; one per core unless given.")
@click.option("--out", type=PATH, help="Write a .csv with a row per submission.")
@click.option("--gaps", type=PATH, help="Write a .csv with a row per problem and submission.")
def command(
    submissions: Path,
    folder: Path | None,
    only: tuple[str, ...],
    runs: int,
    seed: int,
    evaluations: int,
    max_seconds: float,
    max_memory: int,
    workers: int | None,
    out: Path | None,
    gaps: Path | None,
) -> None:
    """Rank students' solvers against DE.

    SUBMISSIONS is a folder with a .py file or a folder for each student, or one .py file.
    `ocsg starter solver` writes the file to start from. One that is broken or never ends fails
    alone, with a reason.

    This runs the students' code with your rights: it can read, change and send your files.
    """
    limits, found = Limits(max_seconds, max_memory), find_submissions(submissions)
    problems, warnings = load_problems(
        folder, ",".join(only) or (None if folder else _DEFAULT_GROUP)
    )
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    studies.check_outputs(out, (), files_read(folder) if folder else (), more_tables=[gaps])
    click.echo(f"Running {counted(len(found), 'submission')}, with your rights.", err=True)
    with progress_bar("Compiling; only the first time is slow") as show:
        ranking = rank_submissions(
            found,
            problems,
            runs=runs,
            seed=seed,
            evaluations=evaluations,
            limits=limits,
            workers=workers,
            watch=show,
        )
    _print(ranking)
    for path, table in (out, ranking.table), (gaps, ranking.benchmark.problem_table):
        if path:
            save_bytes(path, table_to_csv(table(), reading_notes(ranking.benchmark)))
            click.echo(f"Wrote {path}.", err=True)
    if ranking.unfinished:
        missing = counted(len(ranking.unfinished), "submission")
        click.echo(f"Stopped, with {missing} not finished.", err=True)
        sys.exit(128 + signal.SIGINT)


def _print(ranking: results.Ranking) -> None:
    benchmark = ranking.benchmark
    if len(benchmark.entries) > 1:
        studies.print_text(views.setup_text(benchmark), views.gap_note(benchmark))
        studies.print_table(results.HEADINGS, ranking.readable_rows(), left=3)
        studies.print_text(results.NOTE, *caveats(benchmark), *reading_notes(benchmark))
    if ranking.failures:
        click.echo(f"{counted(len(ranking.failures), 'submission')} failed:")
    for name, reason in ranking.failures.items():
        click.echo(f"  {name}\n    {reason}")
