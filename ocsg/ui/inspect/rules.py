"""The rules under which a plan was made."""

import streamlit as st

from ocsg.analysis.rule_summary import rules_sentence
from ocsg.model.rules import rules_of
from ocsg.model.solution import Solution
from ocsg.ui.tables import show_table
from ocsg.ui.text import literal

_MOST_LISTED = 10_000


def show_rules(solution: Solution) -> None:
    instance = solution.instance
    rules = rules_of(instance)
    listed = rules[:_MOST_LISTED]
    cut = f" The first {len(listed):,} are listed." if len(listed) < len(rules) else ""
    st.caption(f"{literal(rules_sentence(instance))} The plan keeps them all.{cut}")
    show_table(
        [
            ("Rule", [rule.in_words(instance) for rule in listed]),
            ("Agent", [rule.agent or "" for rule in listed]),
            ("Task", [rule.task or "" for rule in listed]),
        ]
    )
