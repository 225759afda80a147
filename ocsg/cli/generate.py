"""`ocsg generate`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ocsg.cli.shared import PATH, put_instance
from ocsg.model.generator import DEFAULT_RANGES, generate


def _range(name: str, what: str) -> Callable[..., Any]:
    return click.option(
        f"--{name.replace('_', '-')}",
        type=(int, int) if name == "demand" else (float, float),
        default=DEFAULT_RANGES[name],
        metavar="LOW HIGH",
        help=f"The range of {what}.",
    )


@click.command("generate")
@click.option("--agents", type=int, required=True, help="How many agents.")
@click.option("--tasks", type=int, required=True, help="How many tasks.")
@click.option("--resources", type=int, required=True, help="How many kinds of resource.")
@click.option("--supply", default=1.0, help="Total supply over total demand; 1 is tight.")
@click.option("--seed", default=1, help="The same seed gives the same problem.")
@_range("demand", "a task's demand for a resource")
@_range("reward", "rewards")
@_range("communication", "a pair's communication cost")
@_range("unit_cost", "unit costs")
@click.option("--out", type=PATH, help="Write .json or .xlsx instead of printing.")
def command(out: Path | None, **recipe: Any) -> None:
    """Print a random problem."""
    put_instance(generate(**recipe), out)
