"""Who is indispensable, and which resource is the bottleneck."""

import streamlit as st

from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.questions import MORE_SUPPLY, RankingInquiry
from ocsg.analysis.what_if.results import Ranking
from ocsg.charts.ranking import ranking_bars
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.what_if.answer import show_if_outdated, show_live_or_kept, show_verdict
from ocsg.ui.what_if.asking import answers, ask, with_known_bound


def show_agents(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Each agent drops out in turn, and the others plan again. Whose loss hurts most?",
            width="content",
        )
        if st.button("Find out", key="ask_agents", type="primary"):
            ask(workspace, "agents", RankingInquiry(with_known_bound(workspace, plan), "agents"))
    kept = answers(workspace, "agents")
    show_live_or_kept(workspace, "agents", kept and kept[-1], _show_ranking)


def show_resources(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Which resource would help most if there were more of it? Extra supply, in %:",
            width="content",
        )
        percent = st.number_input(
            "How much more (%)",
            1,
            10_000,
            round(100 * MORE_SUPPLY - 100),
            step=5,
            key="more_supply",
            label_visibility="collapsed",
            width=130,
            persist_state="session",
        )
        if st.button("Find out", key="ask_resources", type="primary"):
            given = with_known_bound(workspace, plan)
            ask(workspace, "resources", RankingInquiry(given, "resources", (100 + percent) / 100))
    kept = answers(workspace, "resources")
    show_live_or_kept(workspace, "resources", kept and kept[-1], _show_ranking)


def _show_ranking(workspace: Workspace, ranking: Ranking) -> None:
    show_if_outdated(workspace, ranking)
    show_verdict(workspace, ranking)
    if partial := words.coverage(ranking):
        st.caption(partial)
    chart(ranking_bars(ranking), f"ranking_{ranking.kind}", description=words.question(ranking))
    with st.expander("All the figures"):
        table, kind = ranking.table(), ranking.kind[:-1]
        show_table(
            [
                (kind.capitalize(), table[kind]),
                ("Value then", table["value"]),
                ("Change", table["change"]),
                ("Proved at least", table["least"]),
                ("Proved at most", table["most"]),
            ]
        )
        st.caption(words.recipe(ranking))
