"""The answer to "Can this be beaten?": two results side by side."""

import numpy as np
import streamlit as st

from ocsg.analysis.difference import difference
from ocsg.charts.heatmap import difference_heatmaps
from ocsg.model.aim import aim_of
from ocsg.model.phrases import counted
from ocsg.model.saved_run import SavedRun
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal

_KINDS = {"de": "The paper's algorithm", "exact": "Exact, for real decisions"}


def show_challenge(workspace: Workspace, rival: SavedRun, challenger: SavedRun) -> None:
    before, after = rival.solution, workspace.bounds.on_plan(challenger.solution)
    change, aim, money = difference(before, after), aim_of(after.instance), after.instance.money
    if change.total > 0:
        # A share means nothing where a loss turns into a gain.
        comparable = before.value > 0 or after.value <= 0
        share = f" ({change.total / abs(before.value):.1%})" if comparable and before.value else ""
        verdict = f"Yes, by {money(change.total)}{share}."
        st.success(f"**{literal(verdict)}** {literal(change.sentence)}")
    elif after.proved_optimal:
        st.success(f"**No.** The plan you had is proved optimal: no plan {aim.beating}.")
    elif after.stopped:
        st.info("**Stopped before it had an answer.** It had found no better plan so far.")
    else:
        st.info("**No better plan was found,** though it is not proved that none exists.")
    for column, run in zip(columns := st.columns(3), (rival, challenger), strict=False):
        column.metric(
            f"{_kind(run.solution)}: run #{run.number}",
            literal(aim.text(run.solution.value, money)),
            literal(_structure(run.solution)),
            delta_color="off",
            delta_arrow="off",
            border=True,
        )
    columns[2].metric(
        f"Bound: no plan {aim.beating}",
        "not known" if after.bound is None else literal(aim.text(after.bound, money)),
        f"run #{challenger.number} is {after.guarantee}" if after.guarantee else None,
        delta_color="off",
        delta_arrow="off",
        border=True,
    )
    if change.total > 0:
        _show_changes(rival, challenger)


def _kind(solution: Solution) -> str:
    """The challenger may overlap, which can be all the reason why it wins."""
    if solution.disjoint:
        return "Without overlap"
    return _KINDS.get(solution.solver, "The earlier plan")


def _structure(solution: Solution) -> str:
    score = solution.score
    served, places = int(score.served.sum()), int(score.members.sum())
    return f"{counted(served, 'task')} served, {counted(places, 'membership')}"


def _show_changes(rival: SavedRun, challenger: SavedRun) -> None:
    before, after = rival.solution, challenger.solution
    old, new = before.score, after.score
    sizes = zip(old.members.sum(axis=0), new.members.sum(axis=0), strict=True)
    tasks, members = [*after.instance.tasks], [f"{was} → {now}" for was, now in sizes]
    was, now = old.values, new.values
    for old_cost, new_cost in zip(old.agent_costs, new.agent_costs, strict=True):
        # They belong to no task, and without them the gains would not add up.
        tasks, members = [*tasks, f"({old_cost.label}s)"], [*members, ""]
        was, now = np.append(was, -old_cost.total), np.append(now, -new_cost.total)
    sign, money = aim_of(after.instance).sign, after.instance.money
    figure_name, gain_name = ("Value", "Gain") if sign > 0 else ("Cost", "Saving")
    left, right = st.columns([2, 3])
    with left:
        st.markdown("**Task by task**")
        show_table(
            [
                ("Task", tasks),
                ("Members", members),
                (f"{figure_name} #{rival.number}", sign * was + 0),
                (f"{figure_name} #{challenger.number}", sign * now + 0),
                (money.heading(gain_name), now - was),
            ],
            money=money,
        )
    with right:
        st.markdown("**What moves:** units more (+) or fewer (−) in the better plan")
        figure = difference_heatmaps(after.instance, before.contributions, after.contributions)
        chart(figure, "difference", description="Units that move between the two plans")
