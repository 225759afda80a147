"""Widgets for any solver's settings, made from their declaration."""

from collections.abc import Collection, Mapping
from typing import Any

import streamlit as st

from ocsg.solvers.interface import Solver
from ocsg.solvers.setting_specs import SettingSpec, setting_specs


def settings_inputs(
    solver: Solver,
    key: str,
    *,
    initial: Mapping[str, Any] | None = None,
    without: Collection[str] = (),
) -> dict[str, Any]:
    """One widget per setting, in the current container. Values outlive a page switch."""
    return {
        spec.name: _input(
            spec, f"{key}_{solver.name}_{spec.name}", (initial or {}).get(spec.name, spec.default)
        )
        for spec in setting_specs(solver)
        if spec.name not in without
    }


def _input(spec: SettingSpec, key: str, value: Any) -> Any:
    common: dict[str, Any] = {"key": key, "help": spec.help, "persist_state": "session"}
    if spec.kind is bool:
        return st.toggle(spec.title, value, **common)
    optional = spec.default is None
    if optional:  # Only an input that starts empty can be emptied again.
        st.session_state.setdefault(key, value)
    return st.number_input(
        spec.title,
        spec.lowest,
        spec.highest,
        None if optional else spec.kind(value),
        step=1 if spec.kind is int else 0.05,
        placeholder="Automatic" if optional else None,
        **common,
    )
