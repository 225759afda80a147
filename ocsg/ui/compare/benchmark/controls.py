"""Which problems of the benchmark set to run on."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.files.problem_sets import load_problems
from ocsg.files.problem_sets.recipes import GROUPS, RECIPES, group_of
from ocsg.model.errors import InputError
from ocsg.ui.remembered import remembered

SLOT = "benchmark"
RUNS_HELP = "On each problem. The tests count problems, so a few runs on each are enough."
_SIZES = Counter(map(group_of, RECIPES))


def groups_input(initial: Sequence[str] | None) -> list[str]:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Problems", width="content")
        return st.pills(
            "Problems",
            list(GROUPS),
            selection_mode="multi",
            default=list(GROUPS if initial is None else initial),
            format_func=lambda group: f"{GROUPS[group]} ({_SIZES[group]})",
            label_visibility="collapsed",
            **remembered("compare_groups"),
        )


def problems_in(groups: Sequence[str]) -> list[BenchmarkProblem]:
    if not groups:
        raise InputError("Choose at least one group of problems.")
    return load_problems(only=groups)[0]
