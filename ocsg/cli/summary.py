"""A solution, for reading in a terminal."""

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
    aim, money = aim_of(solution.instance), solution.instance.money
    costs = {cost.key: cost.subject.capitalize() for cost in solution.score.task_costs}
    headings = {"reward": "Reward", **costs, "net": "Net", "value": "Value"}
    if aim is LEAST_COST:
        headings = {**costs, "value": "Cost"}
    headings["value"] = money.heading(headings["value"])
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    table.add_column("Task", overflow="fold")
    table.add_column("Members", overflow="fold")
    for heading in headings.values():
        table.add_column(Text(heading), justify="right", no_wrap=True)
    for row in solution.coalition_table().to_dict("records"):
        members = (listed(row["members"]) or "needs nobody") if row["served"] else "not served"
        row["value"] *= aim.sign
        sums = (money.bare(row[column]) if row["served"] else "" for column in headings)
        table.add_row(Text(row["task"]), Text(members), *sums)
    return table
