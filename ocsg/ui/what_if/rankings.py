"""Who is indispensable, which resource is the bottleneck, and what each rule costs."""

import streamlit as st

from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.questions import MORE_SUPPLY, RankingInquiry
from ocsg.analysis.what_if.results import Ranking
from ocsg.analysis.what_if.rule_groups import MOST_ROWS
from ocsg.charts.ranking import charted, ranking_bars
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.rules import Rule, rules_of
from ocsg.model.solution import Solution
from ocsg.ui.chart import chart
from ocsg.ui.number_field import number_field, read_number
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal, show_error
from ocsg.ui.what_if.answer import show_if_outdated, show_live_or_kept, show_verdict
from ocsg.ui.what_if.asking import ask
from ocsg.ui.what_if.change_form import MOST_PERCENT
from ocsg.ui.what_if.kept_answers import answers
from ocsg.ui.what_if.sentences import show_by_task


def show_agents(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Each agent drops out in turn, and the others plan again. Whose loss hurts most?",
            width="content",
        )
        if st.button("Find out", key="ask_agents", type="primary"):
            ask(workspace, "agents", RankingInquiry(plan, "agents"))
    kept = answers(workspace, "agents")
    show_live_or_kept(workspace, "agents", kept and kept[-1], _show_ranking)


def show_resources(workspace: Workspace, plan: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Which resource would help most if there were more of it? Extra supply, in %:",
            width="content",
        )
        text = number_field(
            "How much more (%)",
            round(100 * MORE_SUPPLY - 100),
            label_visibility="collapsed",
            width=90,
            **remembered("more_supply"),
        )
        pressed = st.button("Find out", key="ask_resources", type="primary")
    with st.container():
        if pressed:
            try:
                percent = read_number(text.rstrip("% "), "Extra supply", 0.1, MOST_PERCENT)
                inquiry = RankingInquiry(plan, "resources", (100 + percent) / 100)
            except InputError as error:
                show_error(error, "That cannot be asked.")
            else:
                ask(workspace, "resources", inquiry)
    kept = answers(workspace, "resources")
    show_live_or_kept(workspace, "resources", kept and kept[-1], _show_ranking)


def show_rules(workspace: Workspace, plan: Solution) -> None:
    if rules := rules_of(plan.instance):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("Each rule is dropped in turn. What would be gained?", width="content")
            about = _subject_choice(plan.instance, rules) if len(rules) > MOST_ROWS else None
            if st.button("Find out", key="ask_rules", type="primary"):
                ask(workspace, "rules", RankingInquiry(plan, "rules", about=about))
    else:
        _show_how_to_add_rules()
    kept = answers(workspace, "rules")
    show_live_or_kept(workspace, "rules", kept and kept[-1], _show_ranking)


def _subject_choice(instance: Instance, rules: list[Rule]) -> str | None:
    named = {name for rule in rules for name in (rule.task, rule.agent)}
    names = tuple(name for name in dict.fromkeys(instance.tasks + instance.agents) if name in named)
    place = st.selectbox(
        "Which rules",
        range(-1, len(names)),
        format_func=lambda place: (
            f"All {len(rules):,} rules, in groups" if place < 0 else f"Each rule of {names[place]}"
        ),
        label_visibility="collapsed",
        width=320,
        **remembered("rules_about", names),
    )
    return None if place < 0 else names[place]


def _show_how_to_add_rules() -> None:
    st.markdown(
        "This problem has no rules yet. A rule can say that a task must be served, that an agent "
        "may not serve a task or must give to it, or how many members, tasks or units are allowed. "
        "Add some, and this tab shows what each one costs."
    )
    with st.container(horizontal=True):
        st.page_link("pages/problem.py", label="Add rules on Problem", icon=":material/table_edit:")
        st.page_link(
            "pages/inspect.py", label="Steer the plan on Inspect", icon=":material/grid_on:"
        )


def _show_ranking(workspace: Workspace, ranking: Ranking) -> None:
    show_if_outdated(workspace, ranking)
    show_verdict(workspace, ranking)
    if charted(ranking):
        figure = ranking_bars(ranking)
        chart(figure, f"ranking_{ranking.kind}", description=words.question(ranking))
    for heading, rules in words.free_rules(ranking).items():
        with st.expander(literal(heading)):
            st.markdown("\n".join(f"- {literal(rule)}" for rule in rules))
    if conflicts := words.conflicts(ranking):
        with st.expander("Why no valid plan is left"):
            show_by_task(conflicts, "agents")
    with st.expander("All the figures"):
        show_table(list(words.figures(ranking).items()))
        st.caption(literal(words.recipe(ranking)))
