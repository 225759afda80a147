"""The paper's claims with their outcomes, and a tab per sweep."""

from functools import partial

import streamlit as st

from ocsg.analysis.paper import plan_reproduction, views
from ocsg.analysis.paper.claims import FAILS, HOLDS, RULE, UNCLEAR, Finding
from ocsg.analysis.paper.design import SWEEPS
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import Measure
from ocsg.files.export.latex import reproduction_to_latex
from ocsg.ui.paper.controls import SLOT
from ocsg.ui.paper.sweep import show_sweep
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.studies import study_downloads

_BADGES = {
    HOLDS: ":green-badge[:material/check: {}]",
    FAILS: ":red-badge[:material/close: {}]",
    UNCLEAR: ":gray-badge[:material/question_mark: {}]",
}
_GROUPS: dict[Measure, str] = {
    "value": "What the paper says about value",
    "repair_seconds": "What it says about repair time (depends on the code and the machine)",
}


def show_results(workspace: Workspace) -> None:
    reproduction: Reproduction = workspace.studies.get(SLOT) or plan_reproduction(list(SWEEPS))
    live = bool(workspace.active_job(SLOT))
    with st.container(horizontal=True, vertical_alignment="center"):
        if reproduction.trials:
            lead = "" if reproduction.complete else "So far: "
            st.info(f"{lead}**{views.tally(reproduction)}**", icon=":material/gavel:")
        elif not live:
            st.info("Press **Start** to test the claims. The published figures are in the tabs.")
        if reproduction.trials and not live:
            latex = partial(reproduction_to_latex, reproduction)
            study_downloads("paper", reproduction, latex, {"Claims": reproduction.claim_table})
    st.caption(views.RECONSTRUCTION_NOTE)
    names = [
        f"More {name}: Tables {sweep.value_table} and {sweep.value_table + 1}"
        for name, sweep in SWEEPS.items()
    ]
    claims, *tabs = st.tabs(["Claims", *names], key="paper_tab", on_change="rerun")
    if claims.open:
        with claims:
            _show_claims(reproduction)
    for tab, sweep in zip(tabs, SWEEPS, strict=True):
        if tab.open:
            with tab:
                show_sweep(workspace, reproduction, sweep)


def _show_claims(reproduction: Reproduction) -> None:
    for measure, heading in _GROUPS.items():
        # As Markdown, since st.table would wrap the claims into a narrow column.
        lines = [f"| Here | {heading} |", "|---|---|"]
        lines += [
            _claim_line(finding, begun=bool(reproduction.trials))
            for finding in reproduction.findings
            if finding.claim.measure == measure
        ]
        st.markdown("\n".join(lines))
    st.caption(f"{RULE} A difference counts if it passes the paper's own rank-sum test.")


def _claim_line(finding: Finding, *, begun: bool) -> str:
    outcome = _BADGES[finding.outcome].format(finding.outcome) if begun else "not run"
    small_print = f"§ {finding.claim.section}" + f": {finding.evidence}" * begun
    return f"| {outcome} | {finding.claim.text} :gray[:small[{small_print}]] |"
