"""`ocsg generate`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ocsg.cli.shared import PATH, put_instance
from ocsg.model.generator import ADDITIONS, DEFAULT_RANGES, generate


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
@click.option(
    "--add",
    multiple=True,
    metavar="NAMES",
    help=f"Rules and costs to add, set apart by commas: all, or any of {', '.join(ADDITIONS)}.",
)
@click.option("--least-cost", is_flag=True, help="Require every task, and give none a reward.")
@click.option("--decimals", default=0, help="How many decimals an amount has, up to 3.")
@click.option("--out", type=PATH, help="Write .json or .xlsx instead of printing.")
def command(out: Path | None, add: tuple[str, ...], **recipe: Any) -> None:
    """Print a random problem. It always has a valid plan."""
    names = [name for listed in add for name in listed.replace(",", " ").split()]
    put_instance(generate(add=names, **recipe), out)
