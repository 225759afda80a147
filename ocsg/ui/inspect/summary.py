"""A plan's headline figures, its validity, and what deserves a warning."""

import numpy as np
import streamlit as st

from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.phrases import listed, number
from ocsg.model.solution import Solution
from ocsg.model.validation import violations
from ocsg.ui.inspect.steering.job import can_steer
from ocsg.ui.reading_notes import show_reading_notes
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal, show_warnings


def show_summary(workspace: Workspace, solution: Solution) -> None:
    instance, score = solution.instance, solution.score
    if not can_steer(workspace, solution):  # Changed rules alone have a panel of their own.
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(
                f"The problem has changed since this plan was made. It is shown with the problem "
                f"as it was: {literal(instance.name or 'unnamed')}, {instance.size_text}."
            )
            st.button("Go back to that problem", on_click=workspace.set_instance, args=(instance,))
    aim = aim_of(instance)
    costs = listed([cost.label.lower() for cost in score.costs])
    broken = violations(instance, solution.contributions)
    overlapping = int((score.members.sum(axis=1) > 1).sum())
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True):
        st.metric(
            f"{aim.label}, {solution.guarantee}" if solution.guarantee else aim.label,
            aim.text(solution.value),
            help=f"The sum of {costs}. Lower is better."
            if aim is LEAST_COST
            else f"The rewards of the served tasks, minus {costs}.",
            width="content",
        )
        st.metric("Tasks served", f"{score.served.sum()} of {len(instance.tasks)}", width="content")
        st.metric(
            "Agents that overlap",
            f"{overlapping:,} of {len(instance.agents):,}",
            help="An agent overlaps when it is in more than one coalition.",
            width="content",
        )
        _show_validity(workspace, solution, valid_as_made=not broken)
    show_reading_notes(workspace, instance)
    show_warnings([*map(str, broken), *_flags(solution)])


def _show_validity(workspace: Workspace, solution: Solution, *, valid_as_made: bool) -> None:
    """While a plan is steered, the heatmaps mark the new rules, so it is judged by those too."""
    problem = workspace.instance if can_steer(workspace, solution) else solution.instance
    if not valid_as_made:
        verdict = "✗ Not valid"
    elif problem is not solution.instance and violations(problem, solution.contributions):
        verdict = "✗ Breaks a new rule"
    else:
        verdict = "✓ Valid"
    st.metric(
        "Validity check",
        verdict,
        help="Checked afresh: no agent may give more than it holds, and every task must get "
        "exactly its demand or nothing." + " Every rule must be kept." * problem.has_rules,
        width="content",
    )


def _flags(solution: Solution) -> list[str]:
    tasks, score = solution.instance.tasks, solution.score
    flags = []
    if unserved := [tasks[j] for j in np.flatnonzero(~score.served)]:
        flags.append(f"Not served: {listed(unserved)}. The What if page says why.")
    for losing, heading in (
        (~score.required, "Served at a loss, which the model counts as 0"),
        # Without a reward, a task that must be served is a plain cost and no surprise.
        (score.required & (score.reward > 0), "Must be served, at a loss that counts in full"),
    ):
        chosen = np.flatnonzero(losing & (score.net < 0))
        if losses := [f"{tasks[j]} ({number(score.net[j])})" for j in chosen]:
            flags.append(f"{heading}: {listed(losses)}.")
    return flags
