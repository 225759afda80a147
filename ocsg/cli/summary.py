"""A solution, for reading in a terminal."""

from itertools import compress

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ocsg.analysis.reading_notes import HEADING, reading_notes
from ocsg.analysis.rule_summary import rules_sentence
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_RESOURCES
from ocsg.model.phrases import duration, listed
from ocsg.model.quantities import resource_headings
from ocsg.model.solution import Solution
from ocsg.solvers.repeat import repeat_flags


def print_summary(solution: Solution) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 120
    instance = solution.instance
    resources = listed(resource_headings(instance), most=MAX_RESOURCES)
    console.print(f"{instance.name or 'Problem'}: {instance.size_text} ({resources})")
    if rules := rules_sentence(instance):
        console.print(rules)
    aim = aim_of(instance)
    guarantee = f", {solution.guarantee}" if solution.guarantee else ""
    console.print(
        f"{aim.label} {aim.text(solution.value, instance.money)}{guarantee}", style="bold"
    )
    if instance.has_rules and (costs := _costs(solution)):
        console.print(costs)
    console.print(
        f"{solution.score.served.sum()} of {len(instance.tasks)} tasks served; "
        f"{solution.evaluations:,} evaluations in {duration(solution.seconds)}"
        + ("; stopped early" if solution.stopped else "")
    )
    print_reading_notes(instance)
    console.print(_coalitions(solution))
    console.print(f"Repeat with: {repeat_flags(solution)}", soft_wrap=True)


def print_reading_notes(instance: Instance) -> None:
    if notes := reading_notes(instance):
        click.echo(f"{HEADING}:" + "".join(f"\n- {note}" for note in notes))


def _costs(solution: Solution) -> str:
    """Fixed costs belong to no task, so the table alone would not add up to the value."""
    paid = [cost for cost in solution.score.costs if cost.total]
    items = listed([f"{solution.instance.money(cost.total)} for {cost.subject}" for cost in paid])
    return items and f"Costs: {items}"


def _coalitions(solution: Solution) -> Table:
    """Not made from `coalition_table`, since importing pandas takes longer than a small run."""
    instance, accounts = solution.instance, solution.score
    aim, money = aim_of(instance), instance.money
    columns = [(cost.subject.capitalize(), cost.amounts) for cost in accounts.task_costs]
    if aim is LEAST_COST:
        columns += [(money.heading("Cost"), -accounts.values)]
    else:
        value = money.heading("Value"), accounts.values
        columns = [("Reward", accounts.reward), *columns, ("Net", accounts.net), value]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("Task", overflow="fold")
    table.add_column("Members", overflow="fold")
    for heading, _ in columns:
        table.add_column(Text(heading), justify="right", no_wrap=True)
    for place, task in enumerate(instance.tasks):
        if accounts.served[place]:
            members = listed(list(compress(instance.agents, accounts.members[:, place])))
            sums = (money.bare(amounts[place]) for _, amounts in columns)
            table.add_row(Text(task), Text(members or "needs nobody"), *sums)
        else:
            table.add_row(Text(task), "not served")
    return table
