"""Widgets for any solver's settings, made from their declaration."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import streamlit as st

from ocsg.solvers.interface import Solver
from ocsg.solvers.readings import TwoReadings
from ocsg.solvers.setting_specs import SettingSpec, setting_specs
from ocsg.ui.number_field import decimal_input
from ocsg.ui.remembered import remembered
from ocsg.ui.text import literal


def solvers_help(solvers: Iterable[Solver]) -> str:
    return "\n\n".join(f"**{literal(one.title)}.** {literal(one.summary)}" for one in solvers)


def settings_inputs(
    solver: Solver,
    key: str,
    *,
    initial: Mapping[str, Any] | None = None,
    without: Collection[str] = (),
) -> dict[str, Any]:
    """One widget per setting, in the current container. Pass the result to `check_typed`."""
    specs = {spec.name: spec for spec in setting_specs(solver) if spec.name not in without}
    opening = {name: spec.default for name, spec in specs.items()} | dict(initial or {})
    keys = {name: f"{key}_{solver.name}_{name}" for name in specs}
    chosen = {}
    if issubclass(solver.settings, TwoReadings):
        # Each reading has its own widgets for its choices, so they follow the switch.
        plain = chosen["plain"] = _input(specs.pop("plain"), keys["plain"], opening["plain"])
        kept = (initial or {}) if plain == opening["plain"] else {}
        usual = solver.settings(plain=plain)
        for name in solver.settings.PLAIN:
            opening[name] = kept.get(name, getattr(usual, name))
            keys[name] += "_plain" * plain
    return chosen | {name: _input(spec, keys[name], opening[name]) for name, spec in specs.items()}


def _input(spec: SettingSpec, key: str, value: Any) -> Any:
    common: dict[str, Any] = {"help": spec.help, **remembered(key)}
    if spec.kind is bool:
        return st.toggle(spec.title, value, **common)
    optional = spec.default is None
    common["placeholder"] = "Automatic" if optional else None
    if spec.kind is float:
        return decimal_input(spec.title, spec.lowest, spec.highest, value, **common)
    if optional:  # Only an input that starts empty can be emptied again.
        st.session_state.setdefault(key, value)
    first = None if optional else int(value)
    return st.number_input(spec.title, spec.lowest, spec.highest, first, step=1, **common)
