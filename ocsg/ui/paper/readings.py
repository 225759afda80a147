"""The paper's own lesson: the ranking depends on how its two baselines are read."""

import streamlit as st

from ocsg.analysis.paper import choice_views
from ocsg.analysis.paper.choices import Effect, turning
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.paper.result import Reproduction
from ocsg.solvers.readings import READINGS, other_reading
from ocsg.solvers.registry import get_solver
from ocsg.ui.paper.controls import SLOT
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import start_study

TAB = "Plain or tuned?"


def offer_follow_up(workspace: Workspace, first: Reproduction) -> None:
    other = other_reading(first.reading)
    if st.button(
        f"Try the {other} swarms",
        icon=":material/swap_horiz:",
        help=f"Runs the same study with the {other} readings, and then tries their choices one "
        "at a time. These results are kept.",
    ):
        start_study(workspace, SLOT, FollowUp.of(first))
        st.session_state.paper_just_followed = True
        st.rerun()


def chosen_reproduction(study: Reproduction | FollowUp) -> Reproduction:
    """With a switch between the two, if there are two. Call this before the tabs are drawn."""
    if isinstance(study, Reproduction):
        return study
    if st.session_state.pop("paper_just_followed", False):  # Show what the click has started.
        st.session_state.paper_tab = TAB
        st.session_state.paper_reading = study.second.reading
    reading = st.segmented_control(
        "Swarms",
        READINGS,
        default=study.first.reading,
        required=True,
        format_func=lambda reading: f"{reading.title()} swarms",
        label_visibility="collapsed",
        **remembered("paper_reading"),
    )
    return study.under(reading or study.first.reading)


def show_choices(follow_up: FollowUp) -> None:
    for column, (solver, effects) in zip(st.columns(2), follow_up.effects.items(), strict=True):
        with column:
            lesson = choice_views.lesson(effects) if follow_up.complete else "Not all runs are in."
            st.markdown(f"**{get_solver(solver).title}.** {lesson}")
            _show_table(effects, turning(effects) if follow_up.complete else [])
    st.caption(choice_views.method(follow_up))


def _show_table(effects: list[Effect], marked: list[Effect]) -> None:
    lines = [f"| {' | '.join(choice_views.HEADINGS)} |", "|---|--:|--:|--:|"]
    for effect in effects:
        bold = "**" * (effect in marked)
        cells = [f"{bold}{cell}{bold}" for cell in choice_views.row_of(effect)]
        lines.append(f"| {' | '.join(cells)} |")
    st.markdown("\n".join(lines))
    with st.expander("What these choices mean", type="compact"):
        for effect in effects[1:-1]:
            st.caption(choice_views.meaning(effect.variant))
