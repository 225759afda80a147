"""Who gives how much to which task, as bands from the agents to the tasks."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import INK, MUTED, figure, plain, short_names, task_colour, translucent
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.arrays import Amounts, Floats
from ocsg.model.phrases import counted, listed
from ocsg.model.quantities import quantity
from ocsg.model.solution import Solution

MOST_AGENTS = 16
MOST_TASKS = 8  # As many as have a colour of their own.
_PAD = 10


def flow_diagram(plan: Solution, tasks: Sequence[int] | None = None) -> go.Figure:
    """A band is as wide as the units given, all resources together.

    It shows `tasks`, or else `leading_tasks`. Past MOST_AGENTS, the smallest givers share a node.
    """
    instance = plan.instance
    shown = np.array(leading_tasks(plan) if tasks is None else tasks, dtype=np.int64)
    shown = shown[plan.score.members[:, shown].any(axis=0)]
    names, given = _givers(instance.agents, plan.contributions[:, shown])
    units = given.sum(axis=2)
    sources, targets = np.nonzero(units)
    labels = [*names, *(instance.tasks[j] for j in shown)]

    def words(amounts: Amounts) -> str:
        parts = [quantity(instance, k, amounts[k]) for k in np.flatnonzero(amounts).tolist()]
        return plain(listed(parts, 5))

    totals = [*given.sum(axis=1), *given.sum(axis=0)]
    is_part = len(shown) < plan.score.members.any(axis=0).sum()
    verbs = ["gives the tasks shown" if is_part else "gives"] * len(names) + ["gets"] * len(shown)
    trace = {
        "type": "sankey",
        "arrangement": "fixed",
        "textfont": {"color": INK, "size": 13, "shadow": "none"},
        "node": {
            "label": list(map(plain, short_names(labels, 26))),
            "color": [MUTED] * len(names) + [task_colour(j) for j in shown],
            "customdata": [
                f"{plain(label)} {verb} {words(total)}"
                for label, verb, total in zip(labels, verbs, totals, strict=True)
            ],
            "hovertemplate": "%{customdata}<extra></extra>",
            "line": {"width": 0},
            "pad": _PAD,
            "thickness": 14,
        },
        "link": {
            "source": sources.tolist(),
            "target": (targets + len(names)).tolist(),
            "value": units[sources, targets].tolist(),
            "color": [translucent(task_colour(shown[j]), 0.33) for j in targets],
            "customdata": [
                f"{plain(names[i])} → {plain(labels[len(names) + j])}<br>{words(given[i, j])}"
                for i, j in zip(sources, targets, strict=True)
            ],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
    }
    heading = {"xref": "paper", "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return figure(
        [trace],
        height=max(330, 50 + 28 * len(names)),
        annotations=[
            heading | {"text": "<b>Agents</b>", "x": 0, "xanchor": "left"},
            heading | {"text": "<b>Tasks</b>", "x": 1, "xanchor": "right"},
        ],
        xaxis={"visible": False},
        yaxis={"visible": False},
    )


def leading_tasks(plan: Solution) -> list[int]:
    """The tasks with members; of many, the largest in money whose members can all be named."""
    members, weights = plan.score.members, aim_of(plan.instance).sign * plan.score.net
    ranked = [int(j) for j in np.argsort(-weights, kind="stable") if members[:, j].any()]
    if len(ranked) > MOST_TASKS:
        agents_so_far = np.logical_or.accumulate(members[:, ranked], axis=1).sum(axis=0)
        ranked = ranked[: np.clip((agents_so_far <= MOST_AGENTS).sum(), 2, MOST_TASKS)]
    return sorted(ranked)


def flow_caption(plan: Solution, tasks: Sequence[int] | None = None) -> str:
    """How to read the diagram, and what it leaves out."""
    words = "A wider band is more units given, all resources together."
    staffed = int(plan.score.members.any(axis=0).sum())
    if tasks is None and (shown := len(leading_tasks(plan))) < staffed:
        most = "most costly" if aim_of(plan.instance) is LEAST_COST else "most valuable"
        words += f" Shown: the {shown} {most} of {staffed:,} coalitions."
    elif tasks is not None and len(tasks) < staffed:
        words += f" Shown: {len(tasks)} of {staffed:,} coalitions."
    return words


def _givers(agents: tuple[str, ...], given: Amounts) -> tuple[list[str], Amounts]:
    """The names of those who give anything, largest first, and their rows of `given`."""
    totals: Floats = given.sum(axis=(1, 2))
    order = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
    if len(order) <= MOST_AGENTS:
        return [agents[i] for i in order], given[order]
    kept, rest = order[: MOST_AGENTS - 1], order[MOST_AGENTS - 1 :]
    names = [*(agents[i] for i in kept), counted(len(rest), "other agent")]
    return names, np.concatenate([given[kept], given[rest].sum(axis=0, keepdims=True)])
