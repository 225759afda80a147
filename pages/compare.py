import streamlit as st

from ocsg.ui.compare.benchmark.results import point_to_benchmark, show_benchmark
from ocsg.ui.compare.controls import SLOT, show_controls
from ocsg.ui.compare.results import show_results
from ocsg.ui.router import routed_workspace
from ocsg.ui.studies import show_study
from ocsg.ui.text import show_title

workspace = routed_workspace()

title = st.container()
with st.container():
    across_problems = show_controls(workspace)
with title:
    show_title(
        "Compare solvers", "The benchmark set" if across_problems else workspace.instance.name
    )
if across_problems:
    show_benchmark(workspace)
else:
    point_to_benchmark(workspace)
    show_study(workspace, SLOT, lambda: show_results(workspace), every=1)
