"""One sweep: its two tables as in the paper, and their charts."""

import pandas as pd
import streamlit as st

from ocsg.analysis.paper import plan_reproduction, views
from ocsg.analysis.paper.design import ENVIRONMENTS, SWEEPS
from ocsg.analysis.paper.published import CREDIT
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import MEASURES, Cell, Measure, table_number
from ocsg.charts.sweep import sweep_chart
from ocsg.ui.chart import chart
from ocsg.ui.remembered import remembered
from ocsg.ui.router import go_to
from ocsg.ui.server.workspace import Workspace

_MEANINGS = {"tight": "supply equals demand", "ample": "supply exceeds demand"}


def show_sweep(workspace: Workspace, reproduction: Reproduction, sweep: str) -> None:
    if sweep not in reproduction.sweeps:
        reproduction = plan_reproduction([sweep], reading=reproduction.reading)
    ours = views.runs_text(reproduction) if reproduction.trials else "not run yet."
    st.caption(f"**Ours:** {ours} {views.BOLD_NOTE} *{CREDIT}*")
    published = st.toggle(
        "Draw the published figures in the charts",
        True,
        **remembered("paper_theirs"),
    )
    for measure in MEASURES:
        st.markdown(f"**{views.title(sweep, measure)}**")
        every_cell = reproduction.cells(sweep, measure)
        for column, (environment, name) in zip(st.columns(2), ENVIRONMENTS.items(), strict=True):
            cells = [cell for cell in every_cell if cell.case.environment == environment]
            with column:
                st.markdown(f"{name} :gray[({_MEANINGS[environment]})]")
                _show_table(cells, measure, views.column_names(reproduction))
                chart(
                    sweep_chart(cells, measure, reproduction.reading, published=published),
                    f"table_{table_number(sweep, measure)}_{environment}",
                    description=f"{views.caption(sweep, measure)}: {name}",
                    revision=str(published),
                )
    _offer_problems(workspace, reproduction, sweep)


def _show_table(cells: list[Cell], measure: Measure, names: dict[str, str]) -> None:
    rows: dict[int, dict[str, str]] = {}
    for cell in cells:
        bold = "**" * cell.clearly_best
        row = rows.setdefault(cell.case.size, {SWEEPS[cell.case.sweep].symbol: str(cell.case.size)})
        row[names[cell.solver]] = (
            f"{bold}{views.ours_text(cell, measure)}{bold}&ensp; "
            f":gray[:small[*paper&nbsp;{views.published_text(cell, measure)}*]]"
        )
    st.table(pd.DataFrame(rows.values()), border="horizontal", hide_index=True)


def _offer_problems(workspace: Workspace, reproduction: Reproduction, sweep: str) -> None:
    cases = {
        f"{case.size} {sweep}, {case.environment} supply": case
        for case in reproduction.cases
        if case.sweep == sweep
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Try other solvers on one of these problems",
            list(cases),
            width=320,
            **remembered(f"paper_case_{sweep}"),
        )
        if st.button(
            "Use it in Compare", help="Replaces your problem; Undo under Problem brings yours back."
        ):
            workspace.set_instance(reproduction.problem(cases[chosen]))
            go_to("compare")
