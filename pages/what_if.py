import streamlit as st

from ocsg.ui.downloads import plan_downloads
from ocsg.ui.reading_notes import show_reading_notes
from ocsg.ui.remembered import remembered_tabs
from ocsg.ui.router import routed_workspace
from ocsg.ui.run_list import run_choice
from ocsg.ui.text import show_title
from ocsg.ui.what_if.current_plan import show_first_step
from ocsg.ui.what_if.rankings import show_agents, show_resources, show_rules
from ocsg.ui.what_if.scenarios import show_overlap, show_scenarios
from ocsg.ui.what_if.story import show_plan

TABS = {
    "The plan": show_plan,
    "What is overlap worth?": show_overlap,
    "Try a change": show_scenarios,
    "Who is indispensable?": show_agents,
    "What is the bottleneck?": show_resources,
    "What does each rule cost?": show_rules,
}

workspace = routed_workspace()
runs = workspace.runs_on_problem()
plan = workspace.selected if runs else None

with st.container(horizontal=True, vertical_alignment="center"):
    show_title("What if?", workspace.instance.name)
    if plan:
        run_choice(workspace, runs, "Plan", label_visibility="collapsed", width=300)
        plan_downloads(workspace, plan)

if plan is None:
    show_first_step(workspace)
    st.stop()

show_reading_notes(workspace, plan.instance)
tabs = st.tabs(list(TABS), **remembered_tabs("what_if_tab"))
for tab, show in zip(tabs, TABS.values(), strict=True):
    if tab.open:
        with tab:
            show(workspace, plan)
