"""A plan's headline figures, and what deserves a warning."""

import numpy as np
import streamlit as st

from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.solution import Solution
from ocsg.model.validation import violations
from ocsg.ui.inspect.steering.job import can_steer
from ocsg.ui.reading_notes import show_reading_notes
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal, show_warnings

_MOST_BREACHES = 5


def show_summary(workspace: Workspace, solution: Solution) -> None:
    instance, score = solution.instance, solution.score
    if not can_steer(workspace, solution):  # Changed rules alone have a panel of their own.
        with st.container(horizontal=True, vertical_alignment="center"):
            which = literal(f"{instance.name or 'unnamed'}, {instance.size_text}")
            if instance.name == workspace.instance.name:
                st.info(
                    "The problem has changed since this plan was made. It is shown with the "
                    f"problem as it was: {which}."
                )
                label = "Go back to that problem"
            else:
                st.info(f"This plan is not for your current problem, but for {which}.")
                label = "Work on that problem"
            st.button(label, on_click=workspace.set_instance, args=(instance,))
    aim, guarantee = aim_of(instance), workspace.bounds.on_plan(solution).guarantee
    costs = listed([cost.label.lower() for cost in score.costs])
    overlapping = int((score.members.sum(axis=1) > 1).sum())
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True):
        st.metric(
            f"{aim.label}, {guarantee}" if guarantee else aim.label,
            literal(aim.text(solution.value, instance.money)),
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
        if instance != workspace.instance and can_steer(workspace, solution):
            _show_new_rules(workspace.instance, solution)
        else:
            st.metric(
                "Supply in use",
                f"{solution.supply_in_use:.0%}",
                help="The share of all that the agents can give, over all resources.",
                width="content",
            )
    show_reading_notes(workspace, instance)
    show_warnings(_flags(solution))


def _show_new_rules(steered: Instance, solution: Solution) -> None:
    """A plan always keeps its own problem's rules, but not always those set since."""
    broken = [str(violation) for violation in violations(steered, solution.contributions)]
    st.metric(
        "Under the new rules",
        f"✗ Breaks {len(broken):,}" if broken else "✓ Still valid",
        help=literal(" ".join(broken[:_MOST_BREACHES])) or None,
        width="content",
    )


def _flags(solution: Solution) -> list[str]:
    tasks, money, score = solution.instance.tasks, solution.instance.money, solution.score
    flags = []
    if unserved := [tasks[j] for j in np.flatnonzero(~score.served)]:
        flags.append(f"Not served: {listed(unserved)}. The What if page says why.")
    for losing, heading in (
        (~score.required, "Served at a loss, which the model counts as 0"),
        # Without a reward, a task that must be served is a plain cost and no surprise.
        (score.required & (score.reward > 0), "Must be served, at a loss that counts in full"),
    ):
        chosen = np.flatnonzero(losing & (score.net < 0))
        if losses := [f"{tasks[j]} ({money(score.net[j])})" for j in chosen]:
            flags.append(f"{heading}: {listed(losses)}.")
    return flags
