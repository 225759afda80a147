"""The solvers to compare, each with its settings. An entrant is 'de', or 'de 2' for a second."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from ocsg.analysis.comparison import DEFAULT_SOLVERS
from ocsg.solvers.readings import compared_settings, has_readings
from ocsg.solvers.registry import all_solvers, get_solver
from ocsg.ui.remembered import remembered
from ocsg.ui.settings_form import settings_inputs, solvers_help
from ocsg.ui.text import literal

_KEY = "compare_entrants"
_MOST_ENTRIES_EACH = 3
_SET_BY_THE_BUDGET = ("generations", "iterations", "evaluations", "workers")


def entrants_input(initial: Sequence[str] | None) -> list[str]:
    solvers = all_solvers()
    further = [
        f"{solver.name} {entry}"
        for entry in range(2, _MOST_ENTRIES_EACH + 1)
        for solver in solvers
        if solver.settings.model_fields
    ]
    offered = [solver.name for solver in solvers] + further
    return st.multiselect(
        "Solvers",
        offered,
        DEFAULT_SOLVERS if initial is None else [name for name in initial if name in offered],
        format_func=_label,
        help="To enter a solver twice, add its “entry 2” and change that under Settings.\n\n"
        + solvers_help(solvers),
        placeholder="Choose solvers",
        select_all=False,
        wrap=True,
        **remembered(_KEY),
    )


def entrant_settings(
    entrants: Sequence[str], initial: Mapping[str, Mapping[str, Any]]
) -> dict[str, dict[str, Any]]:
    """Per entrant, its reading if it has two, and the settings that differ from the usual."""
    changed = {}
    with st.popover("Settings", icon=":material/tune:", disabled=not entrants):
        for entrant in entrants:
            solver = get_solver(solver_name(entrant))
            with st.expander(literal(_label(entrant)), expanded=len(entrants) == 1, width=440):
                st.caption(literal(solver.summary))
                with st.grid(2):
                    chosen = settings_inputs(
                        solver,
                        f"compare_{entrant.replace(' ', '_')}",
                        initial=compared_settings(solver, initial.get(entrant, {})),
                        without=_SET_BY_THE_BUDGET,
                    )
            reading = {"plain": chosen["plain"]} if has_readings(solver) else {}
            usual = solver.settings(**reading).model_dump()
            changed[entrant] = reading | {
                name: value for name, value in chosen.items() if value != usual[name]
            }
    return changed


def solver_name(entrant: str) -> str:
    """The name of a user's solver may hold spaces, but never ends in a lone digit."""
    return re.sub(r" \d$", "", entrant)


def _label(entrant: str) -> str:
    name = solver_name(entrant)
    return get_solver(name).title + ("" if name == entrant else f", entry {entrant[-1]}")
