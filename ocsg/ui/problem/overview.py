"""A problem at a glance."""

import streamlit as st

from ocsg.analysis.rule_summary import costs_sentence, rules_sentence
from ocsg.analysis.supply import impossibility, shortfalls, supply_sentences
from ocsg.charts.supply import supply_bars
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.instance import Instance
from ocsg.ui.chart import chart
from ocsg.ui.text import literal


def show_impossibility(instance: Instance) -> None:
    """It belongs above the story, where it is in sight from the edit that caused it."""
    if sentence := impossibility(instance):
        st.error(literal(sentence), icon=":material/block:")


def show_story(instance: Instance) -> None:
    st.markdown(f"**{literal(instance.name or 'Unnamed problem')}** · {instance.size_text}")
    if instance.currency:
        st.caption(f"Money is in {literal(instance.currency)}.")
    if instance.description:
        st.text(instance.description)


def show_rules(instance: Instance) -> None:
    """Nothing for a plain problem."""
    if instance.has_rules:
        aim = "No task has a reward, so the aim is the least total cost."
        sentences = (
            aim * (aim_of(instance) is LEAST_COST),
            rules_sentence(instance),
            costs_sentence(instance),
        )
        st.markdown("**Rules and costs**")
        st.caption(literal(" ".join(filter(None, sentences))))


def show_supply(instance: Instance) -> None:
    st.markdown("**Supply against demand**")
    sentences = literal(" ".join(supply_sentences(instance)))
    if shortfalls(instance):
        st.warning(sentences, icon=":material/warning:")
    else:
        st.caption(sentences)
    with st.container(height=320 if len(instance.resources) > 8 else "content", border=False):
        chart(supply_bars(instance), "supply", description="Supply against demand per resource")
