"""The paper's claims with their outcomes, and a tab per sweep."""

from functools import partial

import streamlit as st

from ocsg.analysis.paper import plan_reproduction, views
from ocsg.analysis.paper.claims import FAILS, HOLDS, RULE, UNCLEAR, Finding
from ocsg.analysis.paper.design import SWEEPS
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import Measure
from ocsg.files.export.latex import reproduction_to_latex
from ocsg.ui.paper import readings
from ocsg.ui.paper.controls import SLOT
from ocsg.ui.paper.sweep import show_sweep
from ocsg.ui.remembered import remembered_tabs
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
    study: Reproduction | FollowUp = workspace.studies.get(SLOT) or plan_reproduction(list(SWEEPS))
    outcome = st.container(horizontal=True, vertical_alignment="center")
    with st.container(horizontal=True, vertical_alignment="center"):
        reproduction = readings.chosen_reproduction(study)
        st.caption(views.reconstruction_note(reproduction), width="stretch")
    with outcome:
        _show_outcome(workspace, study, reproduction)
    pages = {"Claims": partial(_show_claims, reproduction)}
    if isinstance(study, FollowUp):
        pages[readings.TAB] = partial(readings.show_choices, study)
    for name, sweep in SWEEPS.items():
        title = f"More {name}: Tables {sweep.value_table} and {sweep.value_table + 1}"
        pages[title] = partial(show_sweep, workspace, reproduction, name)
    tabs = st.tabs(list(pages), **remembered_tabs("paper_tab"))
    for tab, show in zip(tabs, pages.values(), strict=True):
        if tab.open:
            with tab:
                show()


def _show_outcome(
    workspace: Workspace, study: Reproduction | FollowUp, shown: Reproduction
) -> None:
    """The tally, with what can be done next."""
    live = bool(workspace.active_job(SLOT))
    if shown.trials:
        st.info(f"**{views.tally(shown)}**", icon=":material/gavel:")
    elif not live and study is shown:
        st.info("Press **Start** to test the claims. The published figures are in the tabs.")
    if live or not shown.trials:
        return
    tables = {"Claims": shown.claim_table}
    if isinstance(study, FollowUp):
        tables |= {"Choices": study.summary_table, "Variants": study.run_table}
    elif study.complete:
        readings.offer_follow_up(workspace, study)
    study_downloads(f"paper-{shown.reading}", shown, partial(reproduction_to_latex, shown), tables)


def _show_claims(reproduction: Reproduction) -> None:
    for measure, heading in _GROUPS.items():
        # As Markdown, since st.table would wrap the claims into a narrow column.
        lines = [f"| Here | {heading} |", "|---|---|"]
        lines += [
            _claim_line(finding, reproduction)
            for finding in reproduction.findings
            if finding.claim.measure == measure
        ]
        st.markdown("\n".join(lines))
    st.caption(f"{RULE} A difference counts if it passes the paper's own rank-sum test.")


def _claim_line(finding: Finding, reproduction: Reproduction) -> str:
    begun = bool(reproduction.trials)
    words = finding.outcome + " so far" * (not reproduction.complete)
    outcome = _BADGES[finding.outcome].format(words) if begun else "not run"
    small_print = f"§ {finding.claim.section}" + f": {finding.evidence}" * begun
    return f"| {outcome} | {finding.claim.text} :gray[:small[{small_print}]] |"
