import streamlit as st

from ocsg.ui.paper.controls import SLOT, show_controls
from ocsg.ui.paper.results import show_results
from ocsg.ui.router import routed_workspace
from ocsg.ui.studies import show_study

workspace = routed_workspace()

st.title("Do the paper's claims hold?", anchor=False)
st.markdown(
    "Gui et al. (2018) set their differential evolution (DE) against two particle swarms, as the "
    "number of agents, tasks or resources grows. This page runs those experiments again."
)
with st.container():
    show_controls(workspace)
show_study(workspace, SLOT, lambda: show_results(workspace), every=2)
