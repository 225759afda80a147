"""`ocsg compare`."""

from pathlib import Path

import click

from ocsg.analysis.best_bounds import BestBounds
from ocsg.analysis.comparison import DEFAULT_RUNS, DEFAULT_SOLVERS, plan_comparison
from ocsg.analysis.comparison.entries import (
    MISFIT_SECONDS,
    Budget,
    grid_requests,
    numbers_in,
)
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.views import SUMMARY_NOTE, grid_of, readable_summary, setup_text
from ocsg.cli import studies
from ocsg.cli.shared import problem_files, read_problem
from ocsg.cli.summary import print_reading_notes
from ocsg.files.export.latex import comparison_to_latex
from ocsg.files.tables.choices import Choices
from ocsg.model.errors import InputError, NoPlanError
from ocsg.solvers.interface import PAPER_EVALUATIONS


@click.command("compare")
@problem_files
@click.option(
    "--solvers",
    multiple=True,
    metavar="A,B",
    help=f"Names, each with any settings after colons: de,de:f=0.4:cr=0.5,search. A solver of "
    f"your own is FILE.py:NAME. Unless given: "
    f"{', '.join(DEFAULT_SOLVERS)}. A swarm without settings runs its plain reading; "
    "virtual-coalition:plain=false is the tuned one.",
)
@click.option("--runs", default=DEFAULT_RUNS, help="Seeds per solver.")
@click.option("--seed", default=1, help="The first seed.")
@click.option(
    "--evaluations",
    type=int,
    help=f"Equal evaluations a run; the paper's {PAPER_EVALUATIONS} unless given. Fits de, random, "
    "the swarms and your own. search gets as many iterations, and exact "
    f"{MISFIT_SECONDS:g} seconds.",
)
@click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    help="Equal time a run instead. Fits all solvers.",
)
@click.option(
    "--grid",
    nargs=2,
    metavar="F,F CR,CR",
    help="Instead of --solvers, de at every pair of these values: --grid 0.2,0.6,1 0.1,0.5,0.9.",
)
@studies.study_options
def command(
    files: tuple[Path, ...],
    choices: Choices,
    solvers: tuple[str, ...],
    runs: int,
    seed: int,
    evaluations: int | None,
    time_limit: float | None,
    grid: tuple[str, str] | None,
    workers: int | None,
    out: Path | None,
    summary: tuple[Path, ...],
) -> None:
    """Compare solvers over many seeds. Ctrl-C stops early and keeps the finished runs.

    FILES is one problem: a JSON file, a workbook, or several CSV tables. Give a saved solution
    instead, and gaps are measured against the bound that it has proved.
    """
    if grid and solvers:
        raise InputError("Give --solvers or --grid, not both.")
    read = read_problem(files, choices)
    instance = read.instance
    studies.check_outputs(out, summary, files)
    requests = (
        grid_requests(numbers_in(grid[0], "F"), numbers_in(grid[1], "Cr"))
        if grid
        else ",".join(solvers or DEFAULT_SOLVERS)
    )
    planned = plan_comparison(instance, requests, runs, Budget(evaluations, time_limit), seed)
    for caveat in planned.caveats:
        click.echo(f"Note: {caveat}", err=True)
    result = studies.run_with_progress(planned, workers)
    result = BestBounds().including([read.solution, result]).on_study(result)
    if len(result.failures) == len(result.entries):
        raise InputError(*result.failures.values())
    if result.trials:
        studies.save_outputs(result, out, summary, comparison_to_latex, instance.reading_notes)
        for caveat in result.caveats:
            if caveat not in planned.caveats:
                click.echo(f"Note: {caveat}", err=True)
        if result.standings:
            _print(result)
            print_reading_notes(instance)
    studies.exit_if_stopped(result)
    if not any(trial.plan for trial in result.trials):
        proved = any(trial.rules_out_all_plans for trial in result.trials)
        raise NoPlanError("No valid plan exists." if proved else "No run found a valid plan.")


def _print(comparison: Comparison) -> None:
    click.echo(f"{setup_text(comparison)}\n")
    table = readable_summary(comparison).set_index("Solver")
    # Two tables, so that each fits a terminal.
    effort = ["Budget", "Time", "Repair time", "p", "Effect"]
    for columns in ["Runs", *table.columns.drop(["Runs", *effort])], effort:
        studies.print_table(["Solver", *columns], table[columns].itertuples())
    if grid := grid_of(comparison):
        studies.print_table(
            [grid.money.heading(f"Mean {grid.aim.noun}"), *(f"F {f:g}" for f in grid.f_values)],
            (
                [f"Cr {cr:g}", *(grid.text(row, column) for column in range(len(grid.f_values)))]
                for row, cr in enumerate(grid.cr_values)
            ),
        )
    click.echo(f"{click.wrap_text(SUMMARY_NOTE)}\n\n{comparison.verdict}")
