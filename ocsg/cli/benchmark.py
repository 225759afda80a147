"""`ocsg benchmark`."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import click

from ocsg.analysis.benchmark import DEFAULT_RUNS, plan_benchmark, views
from ocsg.analysis.benchmark.caveats import caveats, failure_notes, reading_notes, surprises
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison import DEFAULT_SOLVERS
from ocsg.analysis.comparison.entries import Budget
from ocsg.cli import studies
from ocsg.cli.shared import PATH
from ocsg.files.export.csv_table import table_to_csv
from ocsg.files.export.latex import benchmark_to_latex
from ocsg.files.problem_sets import load_problems
from ocsg.files.problem_sets.folder import files_read, write_folder
from ocsg.files.problem_sets.recipes import GROUPS
from ocsg.files.writing import save_bytes
from ocsg.model.errors import InputError, NoPlanError
from ocsg.model.phrases import counted
from ocsg.solvers.interface import PAPER_EVALUATIONS

_HEADING_WIDTH = 14


@click.command("benchmark")
@click.argument("folder", required=False, type=PATH)
@click.option(
    "--solvers",
    multiple=True,
    metavar="A,B",
    help="As for compare: de,de:f=0.4,search,FILE.py:NAME. Unless given: "
    f"{', '.join(DEFAULT_SOLVERS)}.",
)
@click.option(
    "--only",
    multiple=True,
    metavar="A,B",
    help=f"Some of the problems: groups ({', '.join(GROUPS)}), names, or patterns such as "
    "'*-30x4x2'.",
)
@click.option("--runs", default=DEFAULT_RUNS, help="Seeds per solver and problem.")
@click.option("--seed", default=1, help="The first seed.")
@click.option(
    "--evaluations",
    type=int,
    help=f"Equal evaluations a run; the paper's {PAPER_EVALUATIONS} unless given.",
)
@click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    help="Equal time a run instead. The fair choice with search or exact.",
)
@studies.study_options
@click.option("--gaps", type=PATH, help="Write a .csv with a row per problem and solver.")
@click.option("--list", "listing", is_flag=True, help="Only list the problems.")
@click.option("--export", type=PATH, help="Only write the problems into this new folder.")
def command(
    folder: Path | None,
    solvers: tuple[str, ...],
    only: tuple[str, ...],
    runs: int,
    seed: int,
    evaluations: int | None,
    time_limit: float | None,
    workers: int | None,
    out: Path | None,
    summary: tuple[Path, ...],
    gaps: Path | None,
    listing: bool,
    export: Path | None,
) -> None:
    """Rank solvers over many problems. Ctrl-C stops early and keeps the finished runs.

    The problems are the benchmark set, or those in FOLDER: JSON files, workbooks, or a folder of
    CSV tables each. A references.csv there, with the columns name and best_known, gives the values
    that gaps are measured against; without one they are measured against the best run.
    """
    problems, warnings = load_problems(folder, ",".join(only) or None)
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    if listing:
        _print_columns(views.readable_problems(problems), left=2)
    if export:
        write_folder(export, problems)
        click.echo(f"Wrote {counted(len(problems), 'problem')} to {export}.", err=True)
    if listing or export:
        return
    studies.check_outputs(out, summary, files_read(folder) if folder else (), more_tables=[gaps])
    requests = ",".join(solvers or DEFAULT_SOLVERS)
    planned = plan_benchmark(problems, requests, runs, Budget(evaluations, time_limit), seed)
    noted = caveats(planned)
    _note(noted)
    result = studies.run_with_progress(planned, workers)
    if not result.taking_part:
        raise InputError(*failure_notes(result))
    if result.trials:
        assumed = reading_notes(result)
        studies.save_outputs(result, out, summary, benchmark_to_latex, assumed)
        if gaps:
            save_bytes(gaps, table_to_csv(result.problem_table(), assumed))
            click.echo(f"Wrote {gaps}.", err=True)
        _note([caveat for caveat in caveats(result) if caveat not in noted])
        _print(result)
    studies.exit_if_stopped(result)
    if not any(trial.plan for trial in result.trials):
        raise NoPlanError("No run found a valid plan.")


def _note(notes: Sequence[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}", err=True)


def _print(benchmark: Benchmark) -> None:
    studies.print_text(views.setup_text(benchmark), views.gap_note(benchmark))
    _print_columns(views.readable_gaps(benchmark))
    if benchmark.placings:
        _print_columns(views.readable_summary(benchmark))
        studies.print_text(views.SUMMARY_NOTE)
        studies.print_text(views.friedman_text(benchmark))
    for note in *reading_notes(benchmark), *surprises(benchmark):
        studies.print_text(note)
    click.echo(benchmark.verdict)


def _print_columns(columns: views.Columns, left: int = 1) -> None:
    headings = ["\n".join(textwrap.wrap(heading, _HEADING_WIDTH)) for heading, _ in columns]
    studies.print_table(headings, zip(*(cells for _, cells in columns), strict=True), left)
