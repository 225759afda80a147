"""The plan in plain words and two pictures."""

import streamlit as st

from ocsg.analysis.plan_story import explain
from ocsg.charts.flow import MOST_TASKS, flow_caption, flow_diagram, leading_tasks
from ocsg.charts.waterfall import waterfall
from ocsg.model.aim import LEAST_COST, MOST_VALUE, aim_of
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal
from ocsg.ui.what_if.current_plan import find_plan_button, show_search
from ocsg.ui.what_if.sentences import show_by_task

_FIT_FOR_DECISIONS = ("search", "exact", "what-if")
_WATERFALL_WORDS = {
    MOST_VALUE: ("From rewards to value", "Rewards, less costs, give the value"),
    LEAST_COST: ("What the money is spent on", "The costs add up to the total cost"),
}


def show_plan(workspace: Workspace, plan: Solution) -> None:
    plan = workspace.bounds.on_plan(plan)
    story = explain(plan)
    headline, *rest = story.summary
    st.markdown(f"**{literal(headline)}** {literal(' '.join(rest))}")
    with st.container():
        if plan.disjoint or not (plan.proved_optimal or plan.solver in _FIT_FOR_DECISIONS):
            _offer_better(workspace, plan)
    flow, money = st.columns(2, gap="medium")
    with flow:
        _show_flow(plan)
    with money:
        heading, description = _WATERFALL_WORDS[aim_of(plan.instance)]
        st.markdown(f"**{heading}**")
        chart(waterfall(plan), "waterfall", description=description)
    sections = {"Who works on what": story.served, "What is left undone, and why": story.unserved}
    filled = {heading: sentences for heading, sentences in sections.items() if sentences}
    for column, heading in zip(st.columns(len(filled), gap="medium"), filled, strict=True):
        with column:
            st.subheader(heading, anchor=False)
            show_by_task(filled[heading])


def _offer_better(workspace: Workspace, plan: Solution) -> None:
    source = "comes from the paper's algorithm, and " if plan.solver == "de" else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"This plan {source}may not be the best there is.", width="content")
        find_plan_button(workspace, "Look for a better one", plan, type="tertiary")
    show_search(workspace)


def _show_flow(plan: Solution) -> None:
    st.markdown("**Who gives to what**")
    staffed = [j for j, members in enumerate(plan.score.members.T) if members.any()]
    if not staffed:
        st.caption("In this plan nobody gives anything.")
        return
    picture, chosen = st.container(), None
    if len(leading_tasks(plan)) < len(staffed):
        names = [plan.instance.tasks[j] for j in staffed]
        picked = st.multiselect(
            "Tasks to show",
            names,
            max_selections=MOST_TASKS,
            placeholder="Show other tasks",
            label_visibility="collapsed",
            **remembered("flow_tasks", names),
        )
        chosen = [plan.instance.tasks.index(name) for name in picked] or None
    with picture:
        chart(flow_diagram(plan, chosen), "flow", description="Units from agents to tasks")
        st.caption(flow_caption(plan, chosen))
