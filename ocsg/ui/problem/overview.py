"""A problem at a glance."""

import streamlit as st

from ocsg.analysis.supply import supply_sentences
from ocsg.charts.supply import supply_bars
from ocsg.model.instance import Instance
from ocsg.ui.chart import chart
from ocsg.ui.text import literal


def show_story(instance: Instance) -> None:
    st.markdown(f"**{literal(instance.name or 'Unnamed problem')}** · {instance.size_text}")
    if instance.description:
        st.text(instance.description)


def show_supply(instance: Instance) -> None:
    st.markdown("**Supply against demand**")
    sentences = literal(" ".join(supply_sentences(instance)))
    if instance.shortage.any():
        st.warning(sentences, icon=":material/warning:")
    else:
        st.caption(sentences)
    with st.container(height=320 if len(instance.resources) > 8 else "content", border=False):
        chart(supply_bars(instance), "supply", description="Supply against demand per resource")
