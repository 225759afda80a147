"""`ocsg solve`."""

import math
import signal
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from ocsg.cli.shared import PATH, problem_files, progress_bar, read_problem
from ocsg.cli.summary import print_summary
from ocsg.files.json.solution import solution_to_json
from ocsg.files.tables.choices import Choices
from ocsg.files.writing import SOLUTION_SUFFIXES, check_destination, write
from ocsg.model.aim import aim_of
from ocsg.model.errors import InputError
from ocsg.model.solution import Solution
from ocsg.solvers.choice import chosen_solver
from ocsg.solvers.own.solver import any_own_solver
from ocsg.solvers.registry import DEFAULT_SOLVER, SOLVER_NAMES, all_solvers
from ocsg.solvers.run import Run
from ocsg.solvers.setting_specs import SettingSpec, setting_specs


@click.command("solve")
@problem_files
@click.option(
    "--solver",
    metavar="NAME",
    default=DEFAULT_SOLVER,
    help=f"{', '.join(SOLVER_NAMES)}, or FILE.py:NAME for one of your own. de is the paper's; use "
    "search or exact for real decisions.",
)
@click.option("--seed", default=1, help="The same seed and settings give the same result.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Stop after this long.")
@click.option("--start", type=PATH, help="A saved solution for search or exact to start from.")
@click.option("--json", "as_json", is_flag=True, help="Print only the solution, as JSON.")
@click.option("--out", type=PATH, multiple=True, help="Write .json, .xlsx, .csv or .html.")
def command(
    files: tuple[Path, ...],
    choices: Choices,
    solver: str,
    seed: int,
    time_limit: float | None,
    start: Path | None,
    as_json: bool,
    out: tuple[Path, ...],
    **settings: Any,
) -> None:
    """Solve a problem. Ctrl-C stops early and keeps the best plan so far.

    FILES is one JSON file, one workbook, or several CSV tables in any order. Without a plan
    that keeps the problem's rules, the exit code is 3.
    """
    instance = read_problem(files, choices).instance
    for path in out:
        check_destination(path, SOLUTION_SUFFIXES)
        if path.exists() and any(path.samefile(file) for file in files):
            raise InputError(f"{path} is the problem being solved. Choose another name for --out.")
    given = {name: value for name, value in settings.items() if value is not None}
    name = solver.lower() if solver.lower() in SOLVER_NAMES else solver
    with redirect_stdout(sys.stderr):  # What a user's function prints must not spoil the JSON.
        chosen = chosen_solver(name)
        run = Run(instance, chosen, given, seed=seed, time_limit=time_limit, start=_start(start))
        solution = _complete(run)
    for note in solution.notes:
        click.echo(f"Note: {note}", err=True)
    if as_json:
        click.echo(solution_to_json(solution).rstrip("\n"))
    else:
        print_summary(solution)
    for path in out:
        write(solution, path)
        click.echo(f"Wrote {path}.", err=True)
    if solution.stopped:
        sys.exit(128 + signal.SIGINT)


def _start(path: Path | None) -> Solution | None:
    if path is None:
        return None
    if (solution := read_problem([path]).solution) is None:
        raise InputError(f"{path} is a problem; --start needs a saved solution.")
    return solution


def _complete(run: Run) -> Solution:
    with progress_bar("Compiling; only the first time is slow") as show:

        def watch() -> None:
            if len(run.history):
                show(run.progress, _best_so_far(run))

        run.solver.prepare_for(run.instance)  # Ctrl-C before this has ended leaves nothing to keep.
        try:
            return run.complete(watch)
        except KeyboardInterrupt:
            if run.has_plan:
                return run.solution()
    click.echo("Stopped before a valid plan was found.", err=True)
    sys.exit(128 + signal.SIGINT)


def _best_so_far(run: Run) -> str:
    best, aim = run.history["best"][-1], aim_of(run.instance)
    if math.isnan(best):
        return "No valid plan yet"
    return f"Best {aim.noun} {aim.text(best, run.instance.money)}"


def _setting_options() -> list[click.Option]:
    """One flag per setting name, whichever solvers share it."""
    by_name: dict[str, dict[str, SettingSpec]] = {}
    for solver in [*all_solvers(), any_own_solver()]:
        for spec in setting_specs(solver):
            by_name.setdefault(spec.name, {})[solver.name] = spec
    return [_option(specs) for specs in by_name.values()]


def _option(specs: dict[str, SettingSpec]) -> click.Option:
    spec = next(iter(specs.values()))
    users = (name + (f" ({own.default})" if own.default else "") for name, own in specs.items())
    return click.Option(
        [spec.flag],
        type=None if spec.kind is bool else spec.kind,
        is_flag=spec.kind is bool,
        default=None,
        help=f"{spec.help.replace('Leave it empty', 'Leave it out')} For {', '.join(users)}.",
    )


command.params += _setting_options()
