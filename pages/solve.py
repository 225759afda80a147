import streamlit as st

from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.ui.reading_notes import show_reading_notes
from ocsg.ui.router import routed_workspace
from ocsg.ui.solve.controls import show_controls
from ocsg.ui.solve.view import show_state
from ocsg.ui.text import show_title

workspace = routed_workspace()

show_title("Who should work on what?", workspace.instance.name)
if workspace.instance.reading_notes:
    # In the introduction's place, so that the plots stay in view.
    show_reading_notes(workspace, workspace.instance)
elif aim_of(workspace.instance) is LEAST_COST:
    st.markdown(
        "Agents have limited resources, and each required task must get all it needs, so agents "
        "team up in coalitions, often several at once. No task here has a reward, so ocsg looks "
        "for the split that keeps the rules and costs least."
    )
else:
    st.markdown(
        "Agents have limited resources, and a task pays only if it gets all it needs, so agents "
        "team up in coalitions, often several at once. Resources and teamwork both cost money, and "
        "ocsg looks for the split that earns most."
    )
with st.container():
    job = show_controls(workspace)
show_state(workspace, job)
