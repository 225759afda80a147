"""From a plan's rewards, through its costs, to its value; or from its costs to their total."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from ocsg.charts.style import LOSS, MUTED, PAPER, axis, figure, name_axis, plain, task_colour
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.phrases import counted
from ocsg.model.solution import Solution

MOST_TASKS = 8
_LETTER_SHARE = 0.035


class Step(NamedTuple):
    label: str
    amount: float
    colour: str


def waterfall_steps(plan: Solution) -> list[Step]:
    """They add up to the value, or to the total cost where that is the aim.

    Past MOST_TASKS the rewards are one step, not a flight of many.
    """
    accounts, tasks = plan.score, plan.instance.tasks
    unpaid = accounts.required & (accounts.reward == 0)
    served = np.flatnonzero(accounts.served & ~unpaid).tolist()
    if 0 < len(served) <= MOST_TASKS:
        steps = [Step(tasks[j], accounts.reward[j], task_colour(j)) for j in served]
    else:
        steps = [Step(f"Rewards of {counted(len(served), 'task')}", accounts.reward.sum(), MUTED)]
    steps += [Step(cost.label, -cost.total, LOSS) for cost in accounts.costs]
    if forgiven := accounts.written_off:
        steps.append(Step("Losses counted as 0", forgiven, MUTED))
    if plan.instance.has_rules:  # Few such problems have every kind of cost.
        steps = [step for step in steps if step.amount] or steps[-1:]
    if aim_of(plan.instance) is LEAST_COST:
        return [step._replace(amount=-step.amount) for step in steps]
    return steps


def waterfall(plan: Solution) -> go.Figure:
    """Lying down, so that names read level however long they are."""
    steps, aim = waterfall_steps(plan), aim_of(plan.instance)
    labels = [*(step.label for step in steps), aim.label]
    amounts = np.array([*(step.amount for step in steps), aim.sign * plan.value])
    levels = np.cumsum(amounts[:-1])
    starts = np.array([0, *levels[:-1], 0])
    money = plan.instance.money.fitting(*amounts)
    texts = [plain(money.signed(step.amount)) for step in steps]
    texts.append(f"<b>{plain(aim.text(plan.value, money))}</b>")
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(range(len(labels))),
        # Every bar is drawn rightwards, so that every figure stands on the right of its bar.
        "base": np.minimum(starts, starts + amounts).tolist(),
        "x": np.abs(amounts).tolist(),
        "width": 0.7,
        "marker": {
            "color": [*(step.colour for step in steps), MUTED],
            "pattern": {
                # The hatching tells a cost from a reward without the help of colour.
                "shape": ["/" if aim.sign * amount < 0 else "" for amount in amounts[:-1]]
                + ["/" if amounts[-1] < 0 else ""],
                "fillmode": "overlay",
                "fgcolor": PAPER,
                "fgopacity": 0.45,
            },
        },
        "text": texts,
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{plain(name)}: {text}" for name, text in zip(labels, texts, strict=True)],
        "hoverinfo": "text",
    }
    links = [
        {"type": "line", "x0": level, "x1": level, "y0": row + 0.35, "y1": row + 0.65}
        | {"line": {"color": MUTED, "width": 1}}
        for row, level in enumerate(levels)
    ]
    low, high = min(0.0, levels.min()), max(levels.max(), 0.0)
    room = max(0.25, _LETTER_SHARE * len(money(high)))  # For the figure beside the longest bar.
    return figure(
        [bars],
        height=330,
        shapes=links,
        xaxis=axis(range=[low, high + room * (high - low) or 1], fixedrange=True),
        yaxis=name_axis(
            labels,
            longest=26,
            range=[len(labels) - 0.5, -0.5],
            fixedrange=True,
            ticklabelstandoff=6,
        ),
    )
