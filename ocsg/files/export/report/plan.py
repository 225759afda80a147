"""The sections about the plan itself."""

import numpy as np

from ocsg.analysis.plan_story import explain
from ocsg.analysis.rule_summary import rule_count
from ocsg.analysis.supply import amounts
from ocsg.charts.flow import flow_caption, flow_diagram
from ocsg.files.export.report.accounts import accounts_section
from ocsg.files.export.report.blocks import (
    Block,
    Chart,
    Section,
    TableBlock,
    Text,
    leading_terms,
    notes,
)
from ocsg.files.export.report.heatmaps import heatmap_blocks
from ocsg.files.export.report.rules import rules_section
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.phrases import amount, listed
from ocsg.model.quantities import quantity, resource_headings
from ocsg.model.solution import Solution

_MOST_MEMBER_ROWS = 1_000
_GLOSSARY = (
    "Agents hold resources, and tasks need them. The agents that serve a task together are its "
    "coalition, and one agent may be in several."
)


def headline(solution: Solution) -> dict[str, str]:
    """The few figures at the top of the page."""
    instance, accounts = solution.instance, solution.score
    jobs, aim = accounts.members.sum(axis=1), aim_of(instance)
    return {
        f"{aim.label} of the plan": aim.text(solution.value, instance.money),
        "Tasks served": f"{accounts.served.sum():,} of {len(instance.tasks):,}",
        "Agents on several tasks": f"{(jobs > 1).sum():,} of {len(jobs):,}",
        "Supply in use": f"{solution.supply_in_use:.0%}",
    }


def opening_sections(solution: Solution, best_known: float) -> list[Section]:
    """`best_known` is the highest value that any study reached on the same problem."""
    story, anyone_gives = explain(solution), solution.score.members.any()
    least_cost = aim_of(solution.instance) is LEAST_COST
    words: list[Block] = []
    if anyone_gives:
        words.append(Chart(flow_diagram(solution), flow_caption(solution)))
    words += leading_terms(
        story.served, f"{'costliest' if least_cost else 'most valuable'} coalitions"
    )
    if story.unserved:
        words.append(Text("Tasks left unserved", "heading"))
        words += leading_terms(story.unserved, "best-paid unserved tasks")
    summary = [Text(story.summary[0], "lead"), Text(" ".join(story.summary[1:]))]
    summary += [Text(_how_good(solution, best_known)), Text(_glossary(solution), "note")]
    return [
        Section("Summary", summary),
        Section("Who works with whom", words),
        accounts_section(solution),
        rules_section(solution.instance),
        Section("Who gives what", [*heatmap_blocks(solution), *_supply(solution)]),
    ]


def plan_in_full(solution: Solution) -> Section:
    """A row per member of each coalition."""
    instance = solution.instance
    members = np.argwhere(solution.score.members.T)
    rows = [
        [instance.tasks[j], instance.agents[i], _gift(solution, i, j)]
        for j, i in members[:_MOST_MEMBER_ROWS]
    ]
    blocks: list[Block] = [TableBlock(["Task", "Agent", "Gives"], rows, 3)] if rows else []
    if len(members) == len(rows):
        return Section("The plan in full", blocks)
    blocks += notes(
        f"These are the first {len(rows):,} of {len(members):,} rows. "
        "The plan's workbook and CSV file have them all."
    )
    return Section("The plan's first rows", blocks)


def _gift(solution: Solution, agent: int, task: int) -> str:
    units = solution.contributions[agent, task]
    return ", ".join(
        quantity(solution.instance, k, units[k]) for k in np.flatnonzero(units).tolist()
    )


def _glossary(solution: Solution) -> str:
    instance, accounts = solution.instance, solution.score
    if aim_of(instance) is LEAST_COST:
        aim = "No task has a reward, so the aim is the least total cost."
    elif instance.has_rules:
        costs = listed([cost.subject for cost in accounts.task_costs])
        aim = f"A task's value is its reward, less what it costs for {costs}."
    else:
        aim = (
            "A task's value is its reward, less the cost of the resources it uses and of "
            "communication between its members."
        )
    return f"{_GLOSSARY} {aim}"


def _how_good(solution: Solution, best_known: float) -> str:
    rivals = "plan without overlap" if solution.disjoint else "plan"
    if rule_count(solution.instance):
        rivals += " that keeps the rules"
    aim, money = aim_of(solution.instance), solution.instance.money
    better, worth = (
        ("costs less", "that costs") if aim is LEAST_COST else ("is worth more", "worth")
    )
    if solution.proved_optimal:
        return f"It is proved optimal: no {rivals} {better}."
    if best_known > solution.value and money(best_known) != money(solution.value):
        found = aim.text(best_known, money)
        return f"It is not the best plan: the studies below found one {worth} {found}."
    if solution.bound is not None:
        bound = aim.text(solution.bound, money)
        return f"It is {solution.guarantee}: no {rivals} {better} than {bound}."
    return "It is the best plan that this run found. A better one may exist."


def _supply(solution: Solution) -> list[Block]:
    instance = solution.instance
    columns = {
        "Agents hold": instance.capacity.sum(axis=0),
        "All tasks need": instance.demand.sum(axis=0),
        "The plan uses": solution.contributions.sum(axis=(0, 1)),
        "Left over": solution.remainders.sum(axis=0),
    }
    short = amounts(instance, instance.shortage)
    rows = [
        [resource, *(amount(column[k]) for column in columns.values())]
        for k, resource in enumerate(resource_headings(instance))
    ]
    totals = "Some agents have a total over all resources, so not all that they hold can be given."
    return [
        Text("Supply and demand", "heading"),
        TableBlock(["Resource", *columns], rows),
        *notes(totals * instance.uses("total")),
        *notes(f"To serve every task, supply falls short by {short}." if short else ""),
    ]
