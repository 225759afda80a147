"""`ocsg reproduce`."""

from pathlib import Path

import click

from ocsg.analysis.paper import plan_reproduction, views
from ocsg.analysis.paper.claims import RULE
from ocsg.analysis.paper.design import ENVIRONMENTS, FULL_RUNS, QUICK_RUNS, SWEEPS
from ocsg.analysis.paper.published import CREDIT
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import MEASURES, Measure
from ocsg.cli import studies
from ocsg.files.export.latex import reproduction_to_latex
from ocsg.solvers.readings import READINGS, READINGS_NOTE, Reading


@click.command("reproduce")
@click.option(
    "--sweep",
    "sweeps",
    type=click.Choice(list(SWEEPS), case_sensitive=False),
    multiple=True,
    help="All three unless given.",
)
@click.option("--runs", type=int, help=f"Runs per problem and algorithm; {FULL_RUNS} unless given.")
@click.option("--quick", is_flag=True, help=f"Fewer sizes, and {QUICK_RUNS} runs.")
@click.option("--seed", default=1, help="Picks the problems.")
@click.option(
    "--reading",
    type=click.Choice(READINGS, case_sensitive=False),
    default="plain",
    help=f"Of the two swarms. {READINGS_NOTE}",
)
@studies.study_options
def command(
    sweeps: tuple[str, ...],
    runs: int | None,
    quick: bool,
    seed: int,
    reading: Reading,
    workers: int | None,
    out: Path | None,
    summary: tuple[Path, ...],
) -> None:
    """Rerun the paper's experiments. Ctrl-C stops early and keeps the finished runs."""
    studies.check_outputs(out, summary)
    planned = plan_reproduction(
        sweeps or tuple(SWEEPS), runs, quick=quick, seed=seed, reading=reading
    )
    result = studies.run_with_progress(planned, workers)
    if result.trials:
        studies.save_outputs(result, out, summary, reproduction_to_latex)
        _print(result)
    studies.exit_if_stopped(result)


def _print(reproduction: Reproduction) -> None:
    for sweep in reproduction.sweeps:
        for measure in MEASURES:
            _print_table(reproduction, sweep, measure)
    stars = views.BOLD_NOTE.replace("Bold", "*")
    rebuilt = views.reconstruction_note(reproduction)
    for note in views.runs_text(reproduction), stars, CREDIT, rebuilt, RULE:
        click.echo(click.wrap_text(note))
    click.echo()
    for finding in reproduction.findings:
        text = f"{finding.claim.text} ({finding.evidence})"
        lead = f"{finding.outcome:<15}"
        click.echo(click.wrap_text(text, 100, lead, " " * len(lead)))
    click.echo(f"\n{views.tally(reproduction)}")


def _print_table(reproduction: Reproduction, sweep: str, measure: Measure) -> None:
    click.echo(views.title(sweep, measure))
    rows = []
    for size, cells in views.rows_of(reproduction, sweep, measure).items():
        ours = ("*" * cell.clearly_best + views.ours_text(cell, measure) for cell in cells)
        rows.append([str(size), "ours", *ours])
        rows.append(["", "paper", *(views.published_text(cell, measure) for cell in cells)])
    names = [name.replace(" ", "\n") for name in views.column_names(reproduction).values()]
    columns = [f"{where}\n{name}" for where in ENVIRONMENTS for name in names]
    studies.print_table([SWEEPS[sweep].symbol, "", *columns], rows, left=2)
