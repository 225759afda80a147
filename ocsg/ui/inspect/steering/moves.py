"""What moved in one step of steering."""

from dataclasses import replace

import streamlit as st

from ocsg.analysis.steering.replanning import Steering
from ocsg.analysis.what_if.words import moves
from ocsg.charts.heatmap import difference_heatmaps
from ocsg.charts.window import opening_window
from ocsg.model.amounts import rounded
from ocsg.ui.chart import chart
from ocsg.ui.remembered import remembered
from ocsg.ui.what_if.sentences import show_by_task

_PIXELS_BESIDE_WORDS = 700  # Three fifths of a projector's page.


def show_moves(step: Steering) -> None:
    assert step.plan is not None
    before, after = step.given, step.plan
    if step.answer.improved:
        starts = {
            "Since your earlier plan": step.given,
            "Since the better plan under the old rules": step.answer.before,
        }
        with st.container(horizontal=True, vertical_alignment="center"):
            start = st.segmented_control(
                "Compare",
                list(starts),
                default=next(iter(starts)),
                required=True,
                label_visibility="collapsed",
                **remembered("moves_since"),
            )
            st.caption("The first includes moves that are only better planning.")
        before = starts[start]
    shift = rounded(after.contributions - before.contributions)
    if not shift.any():
        st.markdown("**Nothing moved.**")
        return
    window = opening_window(shift)
    figure = difference_heatmaps(step.problem, before.contributions, after.contributions, window)
    if figure.layout.meta["min_width"] <= _PIXELS_BESIDE_WORDS:
        picture, story = st.columns([3, 2], gap="medium")
    else:
        picture, story = st.container(), st.container()
    with picture:
        chart(figure, "steering_moves", description="Units that move between the two plans")
        st.caption(
            f"Units more (+) or fewer (−) that each agent gives. {window.excerpt(shift.shape)}"
        )
    with story:
        show_by_task(moves(replace(step.answer, before=before)))
