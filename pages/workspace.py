import streamlit as st

from ocsg.ui.own_workspaces import show_own_workspaces
from ocsg.ui.router import routed_workspace
from ocsg.ui.workspace_page import show_contents, show_opening, show_saving, show_sharing

workspace = routed_workspace()

st.title("Your workspace", anchor=False)
cards = (show_sharing, show_saving, show_opening)
for column, show in zip(st.columns(len(cards), border=True), cards, strict=True):
    with column:
        show(workspace)
show_own_workspaces(workspace)
show_contents(workspace)
