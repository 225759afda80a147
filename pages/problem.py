import streamlit as st

from ocsg.ui.downloads import problem_downloads
from ocsg.ui.problem.editor import show_editor
from ocsg.ui.problem.kind_choice import TAB_KEY, kind_menu
from ocsg.ui.problem.opening import show_paste, show_upload
from ocsg.ui.problem.overview import show_impossibility, show_rules, show_story, show_supply
from ocsg.ui.problem.review import show_review
from ocsg.ui.problem.review.pending import pending_tables
from ocsg.ui.problem.sources import show_examples, show_generator
from ocsg.ui.reading_notes import show_notes_to_clear
from ocsg.ui.remembered import remembered_tabs
from ocsg.ui.router import go_to, routed_workspace

TABS = {
    "Edit": show_editor,
    "Examples": show_examples,
    "Generate": show_generator,
    "Open a file": show_upload,
    "Paste": show_paste,
}

workspace = routed_workspace()
if pending := pending_tables():
    show_review(workspace, pending)
    st.stop()

header = st.container(horizontal=True, vertical_alignment="center")
header.title("The problem", anchor=False, width="stretch")
notes = st.container(key="notes_to_clear")
work, overview = st.columns([2, 1], gap="medium")
tabs = work.tabs(list(TABS), **remembered_tabs(TAB_KEY))
for tab, show in zip(tabs, TABS.values(), strict=True):
    if tab.open:
        with tab:
            show(workspace)

# Drawn last, since the tabs may just have changed the problem.
with header:
    kind_menu(workspace)
    st.button(
        "Undo", icon=":material/undo:", disabled=not workspace.can_undo, on_click=workspace.undo
    )
    problem_downloads(workspace.instance)
    if st.button("Go to Solve", type="primary", icon=":material/play_circle:"):
        go_to("solve")
with notes:
    show_notes_to_clear(workspace)
with overview.container(border=True):
    show_impossibility(workspace.instance)
    show_story(workspace.instance)
    show_rules(workspace.instance)
    show_supply(workspace.instance)
