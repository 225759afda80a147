"""A plan's heatmaps, cut into pictures that fit the width of a page."""

import math

import numpy as np

from ocsg.charts.heatmap import plan_heatmaps
from ocsg.charts.window import Window
from ocsg.files.export.report.blocks import Block, Chart, Text, notes
from ocsg.model.aim import aim_of
from ocsg.model.arrays import Ints
from ocsg.model.solution import Solution

_COLUMNS = 18  # Cells across a picture, where each panel's totals take a cell and a half.
_CHARACTERS_PER_CELL = 6.5
_MOST_DIGITS = 5  # The chart shortens a longer amount.
_MOST_TASKS = 16
_MOST_AGENTS = 32
# Of a large plan: so many make two panels side by side, and two pictures to a printed page.
_FEW_TASKS, _FEW_AGENTS = 7, 20
_MOST_PICTURES = 8


def heatmap_blocks(solution: Solution) -> list[Block]:
    instance, plan = solution.instance, solution.contributions
    if not plan.any():
        return []
    agents, tasks = _selection(solution)
    # Under each column stands a text such as 32.5/32.5.
    digits = min(max(len(f"{need:g}") for need in instance.demand[tasks].flat), _MOST_DIGITS)
    room = min(1.0, _CHARACTERS_PER_CELL / (2 * digits + 1))
    task_groups = _even_groups(tasks, int(_MOST_TASKS * room))
    panels = max(1, int(_COLUMNS * room / (len(task_groups[0]) + 1.5)))
    resources = np.arange(len(instance.resources))[: panels * (_MOST_PICTURES // len(task_groups))]
    windows = [Window(agents, t, r) for r in _even_groups(resources, panels) for t in task_groups]
    if excerpt := Window(agents, tasks, resources).excerpt(instance.shape):
        excerpt += " The edges count the whole plan."
    return [
        Text(
            "A panel per resource. Each cell is the number of units that an agent gives to a task; "
            "the edges set them against what the agent has and what the task needs."
        ),
        *notes(excerpt),
        *(Chart(plan_heatmaps(instance, plan, window), "") for window in windows),
    ]


def _selection(solution: Solution) -> tuple[Ints, Ints]:
    """Everything if it fits; otherwise the coalitions that weigh most, and their members."""
    members = solution.score.members
    agent_count, task_count = members.shape
    if agent_count <= _MOST_AGENTS and task_count <= 2 * _MOST_TASKS:
        return np.arange(agent_count), np.arange(task_count)
    ranked = np.argsort(-aim_of(solution.instance).sign * solution.score.net, kind="stable")
    ranked = ranked[members[:, ranked].any(axis=0)]
    agents_so_far = np.logical_or.accumulate(members[:, ranked], axis=1).sum(axis=0)
    few_agents = agent_count <= _MOST_AGENTS
    room, most = (_MOST_AGENTS, _MOST_TASKS) if few_agents else (_FEW_AGENTS, _FEW_TASKS)
    tasks = ranked[: np.clip((agents_so_far <= room).sum(), 1, most)]
    given = solution.contributions[:, tasks].sum(axis=(1, 2))
    agents = np.argsort(-given, kind="stable")[: min(np.count_nonzero(given), _MOST_AGENTS)]
    return np.sort(agents), np.sort(tasks)


def _even_groups(items: Ints, most: int) -> list[Ints]:
    return np.array_split(items, math.ceil(len(items) / most))
