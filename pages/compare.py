import streamlit as st

from ocsg.ui.compare.controls import SLOT, show_controls
from ocsg.ui.compare.results import show_results
from ocsg.ui.router import routed_workspace
from ocsg.ui.studies import show_study
from ocsg.ui.text import show_title

workspace = routed_workspace()

show_title("Compare solvers", workspace.instance.name)
with st.container():
    show_controls(workspace)
show_study(workspace, SLOT, lambda: show_results(workspace), every=1)
