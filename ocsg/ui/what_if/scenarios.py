"""Before and after: what overlap is worth, and the user's own scenarios."""

from dataclasses import replace

import streamlit as st

from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import ScenarioInquiry
from ocsg.analysis.what_if.results import Scenario
from ocsg.charts.heatmap import difference_heatmaps
from ocsg.charts.window import opening_window
from ocsg.model.amounts import rounded
from ocsg.model.errors import InputError
from ocsg.model.rules import rules_of
from ocsg.model.saved_run import short_title
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal, show_error
from ocsg.ui.what_if.answer import show_if_outdated, show_live_or_kept, show_verdict
from ocsg.ui.what_if.asking import ask
from ocsg.ui.what_if.change_form import change_inputs
from ocsg.ui.what_if.kept_answers import MOST_SCENARIOS, answers, slot
from ocsg.ui.what_if.sentences import show_by_task

_MOST_WAYS_OUT = 6


def show_overlap(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "An agent may split its resources over several tasks. What would be lost if each had "
            "to stick to one?",
            width="content",
        )
        if st.button("Find out", key="ask_overlap", type="primary"):
            ask(workspace, "overlap", ScenarioInquiry(plan, Change(disjoint=True)))
    kept = answers(workspace, "overlap")
    show_live_or_kept(workspace, "overlap", kept and kept[-1], _show_overlap_answer)


def show_scenarios(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed_change = change_inputs(plan.instance)
        pressed = st.button("Find out", key="ask_scenario", type="primary")
    with st.container():
        if pressed:
            try:
                inquiry = ScenarioInquiry(plan, typed_change())
            except InputError as error:
                show_error(error, "That change cannot be made.")
            else:
                ask(workspace, "scenario", inquiry)
    answer, kept = st.container(), answers(workspace, "scenario")[::-1]
    shown = kept[0] if kept else None
    if len(kept) > 1:
        labels = [f"{words.question(s)} {words.outcome(s)}" for s in kept]
        chosen = st.selectbox(
            f"Scenarios so far (up to {MOST_SCENARIOS} are kept, and go into the report)",
            range(len(kept)),
            format_func=labels.__getitem__,
            **remembered("scenario", labels),  # A new answer resets the choice.
        )
        shown = kept[chosen]
    with answer:
        show_live_or_kept(workspace, "scenario", shown, _show_scenario)
        if not kept and not workspace.active_job(slot("scenario")):
            st.caption("Choose a change and press **Find out** to see the plan before and after.")


def _show_overlap_answer(workspace: Workspace, answer: Scenario) -> None:
    show_if_outdated(workspace, answer)
    show_verdict(workspace, answer)
    _show_details(answer, "overlap", ("With overlap", "Without"))


def _show_scenario(workspace: Workspace, answer: Scenario) -> None:
    adopted = answer.changed == workspace.instance != answer.before.instance
    if not adopted:
        show_if_outdated(workspace, answer)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(words.question(answer))}**", width="stretch")
        if adopted:
            st.badge("Adopted as the problem", icon=":material/check:", color="blue")
            st.button(
                "Undo",
                icon=":material/undo:",
                on_click=workspace.undo,
                disabled=not workspace.can_undo,
            )
        elif answer.after and answer.before.instance == workspace.instance != answer.changed:
            st.button(
                "Adopt as the problem",
                icon=":material/move_down:",
                help="Every page then works with the changed problem and its new plan. You can "
                "undo it.",
                on_click=_adopt,
                args=(workspace, answer),
                disabled=bool(workspace.active_job(slot("scenario"))),
            )
    show_verdict(workspace, answer)
    _show_details(answer, "scenario", ("Before", "After"))
    if answer.before.instance == workspace.instance:
        _offer_ways_out(workspace, answer)


def _offer_ways_out(workspace: Workspace, answer: Scenario) -> None:
    """Asks again with one rule less, where rules are proved to conflict."""
    if not (answer.no_plan and answer.no_plan.proved):
        return
    in_force = set(rules_of(answer.before.instance)) - set(answer.change.dropped)
    if not (rules := [rule for rule in answer.no_plan.rules if rule in in_force]):
        return
    st.markdown("**And what if one of these rules were dropped too?**")
    with st.container(horizontal=True):
        for place, rule in enumerate(rules[:_MOST_WAYS_OUT]):
            change = replace(answer.change, dropped=(*answer.change.dropped, rule))
            st.button(
                literal(rule.in_words(answer.changed)),
                key=f"way_out_{place}",
                icon=":material/lock_open:",
                on_click=lambda change=change: ask(
                    workspace, "scenario", ScenarioInquiry(answer.before, change)
                ),
                disabled=bool(workspace.active_job(slot("scenario"))),
            )


def _adopt(workspace: Workspace, answer: Scenario) -> None:
    old = workspace.instance
    if not answer.after or old != answer.before.instance:  # A second click, or another tab's edit.
        return
    story = f"{old.description} Adopted scenario: {answer.change.in_words(old)}.".strip()
    instance = replace(
        answer.changed, name=old.name, description=story, reading_notes=old.reading_notes
    )
    workspace.set_instance(instance)
    title = short_title(f"what if {answer.change.in_words(old)}")
    workspace.add_run(replace(answer.after, instance=instance), title=title)


def _show_details(answer: Scenario, key: str, headings: tuple[str, str]) -> None:
    if answer.after is None:
        if answer.difference.proved:
            st.warning(literal(str(answer.no_plan)), icon=":material/block:")
        return
    columns, moves = zip(*words.before_and_after(answer), strict=True), words.moves(answer)
    figures, story = st.columns([2, 3], gap="medium")
    with figures:
        show_table(list(zip(("", *headings, "Change"), columns, strict=True)))
    with story:
        st.markdown("**What changes**" if moves else "**Nothing changes** in the plan.")
        show_by_task(moves)
    before, after = answer.before.contributions, answer.after.contributions
    if (shift := rounded(after - before)).any():
        window = opening_window(shift)
        part = " Only a part of the plan fits." if window.shape != shift.shape else ""
        st.markdown(f"**What moves:** units more (+) or fewer (−) that each agent gives.{part}")
        figure = difference_heatmaps(answer.changed, before, after, window)
        chart(figure, f"{key}_moves", description="Units that move between the two plans")
    st.caption(literal(words.recipe(answer)))
