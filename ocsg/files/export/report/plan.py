"""The sections about the plan itself."""

import numpy as np

from ocsg.analysis.plan_story import amounts, explain
from ocsg.charts.flow import flow_caption, flow_diagram
from ocsg.charts.waterfall import waterfall
from ocsg.files.export.report.blocks import (
    Block,
    Chart,
    Section,
    TableBlock,
    Text,
    cells_of,
    leading_terms,
    notes,
)
from ocsg.files.export.report.heatmaps import heatmap_blocks
from ocsg.model.phrases import number
from ocsg.model.solution import Solution

_MOST_MEMBER_ROWS = 1_000
_GLOSSARY = (
    "Agents hold resources, and tasks need them. The agents that serve a task together are its "
    "coalition, and one agent may be in several. A task's value is its reward, less the cost of "
    "the resources it uses and of communication between its members."
)


def headline(solution: Solution) -> dict[str, str]:
    """The few figures at the top of the page."""
    instance, accounts = solution.instance, solution.score
    jobs, supply = accounts.members.sum(axis=1), instance.capacity.sum()
    return {
        "Value of the plan": number(solution.value),
        "Tasks served": f"{accounts.served.sum():,} of {len(instance.tasks):,}",
        "Agents on several tasks": f"{(jobs > 1).sum():,} of {len(jobs):,}",
        "Supply in use": f"{solution.contributions.sum() / max(supply, 1):.0%}",
    }


def opening_sections(solution: Solution, best_known: float) -> list[Section]:
    """`best_known` is the highest value that any study reached on the same problem."""
    story, anyone_gives = explain(solution), solution.score.members.any()
    words: list[Block] = []
    if anyone_gives:
        words.append(Chart(flow_diagram(solution), flow_caption(solution)))
    words += leading_terms(story.served, "most valuable coalitions")
    if story.unserved:
        words.append(Text("Tasks left unserved", "heading"))
        words += leading_terms(story.unserved, "best-paid unserved tasks")
    summary = [Text(story.summary[0], "lead"), Text(" ".join(story.summary[1:]))]
    return [
        Section("Summary", [*summary, Text(_how_good(solution, best_known)), *notes(_GLOSSARY)]),
        Section("Who works with whom", words),
        Section("Where the value comes from", _accounts(solution)),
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
    if len(members) > len(rows):
        blocks += notes(
            f"These are the first {len(rows):,} of {len(members):,} rows. "
            "The plan's workbook and CSV file have them all."
        )
    return Section("The plan in full", blocks)


def _gift(solution: Solution, agent: int, task: int) -> str:
    units, resources = solution.contributions[agent, task], solution.instance.resources
    return ", ".join(f"{units[k]:,} {resources[k]}" for k in np.flatnonzero(units))


def _how_good(solution: Solution, best_known: float) -> str:
    rivals = "plan without overlap" if solution.disjoint else "plan"
    if solution.proved_optimal:
        return f"It is proved optimal: no {rivals} is worth more."
    if best_known > solution.value and number(best_known) != number(solution.value):
        return f"It is not the best plan: the studies below found one worth {number(best_known)}."
    if solution.bound is not None:
        bound = number(solution.bound)
        return f"It is {solution.guarantee}: no {rivals} is worth more than {bound}."
    return "It is the best plan that this run found. A better one may exist."


def _accounts(solution: Solution) -> list[Block]:
    accounts, tasks = solution.score, solution.instance.tasks
    if not accounts.served.any():
        return []
    columns = {
        "Reward": accounts.reward,
        **{cost.label: cost.amounts for cost in accounts.task_costs},
        "Net": accounts.net,
        "Value": accounts.values,
    }
    rows = [
        [tasks[j], accounts.members[:, j].sum(), *(column[j] for column in columns.values())]
        for j in np.flatnonzero(accounts.served)
    ]
    rows.append(["All served tasks", "", *(column.sum() for column in columns.values())])
    has_loss = (accounts.net < 0).any()
    return [
        Chart(waterfall(solution), "From the rewards, through the costs, to the value."),
        TableBlock(["Task", "Members", *columns], cells_of(rows), has_total=True),
        *notes("A coalition that makes a loss has a value of 0." if has_loss else ""),
    ]


def _supply(solution: Solution) -> list[Block]:
    instance = solution.instance
    columns = {
        "Resource": instance.resources,
        "Agents hold": instance.capacity.sum(axis=0),
        "All tasks need": instance.demand.sum(axis=0),
        "The plan uses": solution.contributions.sum(axis=(0, 1)),
        "Left over": solution.remainders.sum(axis=0),
    }
    short = amounts(instance, instance.shortage)
    return [
        Text("Supply and demand", "heading"),
        TableBlock(list(columns), cells_of(zip(*columns.values(), strict=True))),
        *notes(f"To serve every task, supply falls short by {short}." if short else ""),
    ]
