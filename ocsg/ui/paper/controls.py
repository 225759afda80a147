"""Which of the paper's experiments to run, and how thoroughly."""

import streamlit as st

from ocsg.analysis.paper import plan_reproduction
from ocsg.analysis.paper.design import FULL_RUNS, QUICK_RUNS, SWEEPS
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_SEED
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import start_button, start_study
from ocsg.ui.text import show_error

SLOT = "reproduction"
_PRESETS = {
    True: f"Quick: some sizes, {QUICK_RUNS} runs",
    False: f"Full: all sizes, {FULL_RUNS} runs",
}


def show_controls(workspace: Workspace) -> None:
    # Read once per session: a widget whose default moves would lose what was typed into it.
    last = st.session_state.setdefault("paper_initial", workspace.choices.get("paper", {}))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        quick = st.selectbox(
            "Preset",
            list(_PRESETS),
            list(_PRESETS).index(last.get("quick", True)),
            format_func=_PRESETS.__getitem__,
            key="paper_quick",
            help="Quick takes seconds and leaves more claims unclear. Full is the paper's design "
            "and takes some minutes.",
            width=250,
            persist_state="session",
        )
        sweeps = st.pills(
            "Vary the number of",
            list(SWEEPS),
            selection_mode="multi",
            default=last.get("sweeps", list(SWEEPS)),
            key="paper_sweeps",
            persist_state="session",
        )
        seed = st.number_input(
            "Problem seed",
            0,
            MAX_SEED,
            last.get("seed", 1),
            key="paper_seed",
            help="The paper's problems are not published, so ours are generated. Another seed "
            "gives other problems of the same kind.",
            width=140,
            persist_state="session",
        )
        pressed = start_button(workspace, SLOT)
    if not pressed:
        return
    try:
        planned = plan_reproduction(sweeps, quick=quick, seed=seed)
    except InputError as error:
        show_error(error, "It cannot start.")
        return
    workspace.choices["paper"] = {"quick": quick, "sweeps": sweeps, "seed": seed}
    start_study(workspace, SLOT, planned)
    st.rerun()
