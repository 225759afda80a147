"""The convergence plot beside the best plan's heatmaps, for a live run and a finished one alike."""

from collections.abc import Sequence

import streamlit as st

from ocsg.charts.convergence import Curve, convergence
from ocsg.charts.heatmap import plan_heatmaps
from ocsg.charts.window import opening_window
from ocsg.model.aim import aim_of
from ocsg.model.arrays import Amounts
from ocsg.model.instance import Instance
from ocsg.ui.chart import chart

COLUMNS = (2, 3)
_HEIGHT = 325
_MOST_AGENTS, _MOST_COLUMNS = 16, 21


def show_pictures(
    instance: Instance,
    plan: Amounts,
    curve: Curve,
    others: Sequence[Curve] = (),
    *,
    last_step: int | None = None,
    marked_step: int | None = None,
) -> None:
    aim = aim_of(instance)
    left, right = st.columns(COLUMNS)
    with left:
        if len(curve.history):
            figure = convergence(
                curve,
                others,
                aim=aim,
                money=instance.money,
                last_step=last_step,
                marked_step=marked_step,
                height=_HEIGHT,
            )
            revision = f"{curve.label} {len(others)}"
            description = f"{aim.label} during the run"
            chart(figure, "convergence", description=description, revision=revision)
        else:
            st.caption("This plan was saved without the history of its run.")
    with right:
        window = opening_window(plan, _MOST_AGENTS, _MOST_COLUMNS)
        figure = plan_heatmaps(instance, plan, window, totals=False, height=_HEIGHT)
        chart(figure, "best_plan", description="Units that each agent gives to each task")


def heatmap_caption(instance: Instance, plan: Amounts) -> str:
    caption = "The best plan: the units that each agent (row) gives to each task (column)."
    if opening_window(plan, _MOST_AGENTS, _MOST_COLUMNS).shape == instance.shape:
        return caption
    return f"{caption} This is a part of it; Inspect has the whole."
