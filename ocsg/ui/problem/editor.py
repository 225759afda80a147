"""Editing the problem: which tables there are, and those with a row per agent, task or resource."""

from dataclasses import replace
from functools import partial

import streamlit as st

from ocsg.files.text.names import tidy
from ocsg.model.units import LONGEST_LABEL
from ocsg.ui.problem import edits, pair_tables
from ocsg.ui.problem.kind_choice import TABLE_KEY, shown_additions
from ocsg.ui.problem.kinds import Addition
from ocsg.ui.problem.sheet_editor import ROWS_HINT, edit_sheet
from ocsg.ui.remembered import forget_controls, remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal

_MOST_TABLES_BESIDE_TOOLBAR = 7


def show_editor(workspace: Workspace) -> None:
    tables = {
        "Agents": _edit_agents,
        "Tasks": _edit_tasks,
        "Resources": _edit_resources,
        "Communication": pair_tables.edit_links,
    }
    added = {
        "Allowed": pair_tables.edit_allowed,
        "Pins": pair_tables.edit_pins,
        "Delivery": pair_tables.edit_delivery,
        "Joining": pair_tables.edit_joining,
    }
    tables |= {name: edit for name, edit in added.items() if _additions_in(workspace, name)}
    tables["Name and story"] = _edit_story
    options = remembered(TABLE_KEY)
    if st.session_state.get(TABLE_KEY) not in tables:
        st.session_state[TABLE_KEY] = "Agents"
    table = st.segmented_control(
        "Table",
        list(tables),
        required=True,
        label_visibility="collapsed",
        **options,
    )
    if len(tables) > _MOST_TABLES_BESIDE_TOOLBAR:
        st.space(6)  # A table's toolbar hovers above its right corner, and would cover the last.
    tables[table or "Agents"](workspace)


def _additions_in(workspace: Workspace, table: str) -> tuple[Addition, ...]:
    return tuple(each for each in shown_additions(workspace) if each.table == table)


def _edit_agents(workspace: Workspace) -> None:
    additions = _additions_in(workspace, "Agents")
    sheet = partial(edits.agent_sheet, additions=additions)
    edit_sheet(workspace, ("agents", additions), sheet, edits.with_agents)
    link = literal(workspace.instance.money(edits.usual_link(workspace.instance)))
    st.caption(
        f"What each agent holds, and what a unit of it costs. {_legend(additions)} {ROWS_HINT} "
        f"A new agent's communication costs start at {link}."
    )


def _edit_tasks(workspace: Workspace) -> None:
    additions = _additions_in(workspace, "Tasks")
    sheet = partial(edits.task_sheet, additions=additions)
    edit_sheet(workspace, ("tasks", additions), sheet, edits.with_tasks)
    words = f"What each task needs, and what it pays if it gets all of it. {_legend(additions)}"
    if any(addition.name == "required" for addition in additions):
        words += " A required task needs no reward; with no rewards at all, the aim is least cost."
    st.caption(f"{words} {ROWS_HINT}")


def _legend(additions: tuple[Addition, ...]) -> str:
    words = [f"**{addition.heading}:** {addition.meaning}." for addition in additions]
    if any(addition.field.is_limit for addition in additions):
        words.append("An empty limit is no limit.")
    return " ".join(words)


def _edit_resources(workspace: Workspace) -> None:
    edit_sheet(workspace, "resources", edits.resource_sheet, edits.with_resources)
    st.caption(
        "The kinds of resource; the other tables follow. A unit, such as litres, is optional, and "
        f"so is the currency under **Name and story**. {ROWS_HINT}"
    )


def _edit_story(workspace: Workspace) -> None:
    instance = workspace.instance
    saved = instance.name, instance.description, instance.currency
    name = st.text_input("Name", instance.name, **remembered("story_name", saved))
    description = st.text_area("Story", instance.description, **remembered("story_text", saved))
    currency = st.text_input(
        "Currency",
        instance.currency,
        max_chars=LONGEST_LABEL,
        placeholder="Such as €, USD or k€",
        help="It labels the money in every result. Nothing is converted.",
        width=240,
        **remembered("story_currency", saved),
    )
    if st.button("Save"):  # No form, which would lose what was typed at a refresh.
        edited = replace(
            instance, name=tidy(name), description=tidy(description), currency=tidy(currency)
        )
        workspace.set_instance(edited)
        forget_controls("story_")
        st.rerun()
