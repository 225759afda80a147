"""Which of the paper's experiments to run, and how thoroughly."""

import streamlit as st

from ocsg.analysis.paper import plan_reproduction
from ocsg.analysis.paper.design import FULL_RUNS, QUICK_RUNS, SWEEPS
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_SEED
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import start_button, start_study
from ocsg.ui.text import show_error

SLOT = "reproduction"
_PRESETS = {
    True: f"Quick: some sizes, {QUICK_RUNS} runs",
    False: f"Full: all sizes, {FULL_RUNS} runs",
}


def show_controls(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        quick = st.selectbox(
            "Preset",
            list(_PRESETS),
            format_func=_PRESETS.__getitem__,
            help="Quick takes seconds and leaves more claims unclear. Full is the paper's design "
            "and takes some minutes.",
            width=250,
            **remembered("paper_quick"),
        )
        sweeps = st.pills(
            "Vary the number of",
            list(SWEEPS),
            selection_mode="multi",
            default=list(SWEEPS),
            **remembered("paper_sweeps"),
        )
        seed = st.number_input(
            "Problem seed",
            0,
            MAX_SEED,
            1,
            help="The paper's problems are not published, so ours are generated. Another seed "
            "gives other problems of the same kind.",
            width=140,
            **remembered("paper_seed"),
        )
        pressed = start_button(workspace, SLOT)
    if not pressed:
        return
    try:
        planned = plan_reproduction(sweeps, quick=quick, seed=seed)
    except InputError as error:
        show_error(error, "It cannot start.")
        return
    start_study(workspace, SLOT, planned)
    st.rerun()
