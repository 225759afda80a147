"""The inputs that describe a scenario."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from ocsg.analysis.what_if.change import Change
from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount
from ocsg.model.rules import RULE_KINDS, rules_of
from ocsg.ui.number_field import number_field, read_number
from ocsg.ui.remembered import remembered

MOST_PERCENT = 10_000

# Called when the change is asked for, since what was typed may turn out to be no number.
TypedChange = Callable[[], Change]
_Forms = dict[str, Callable[[Instance], TypedChange]]


def change_inputs(instance: Instance) -> TypedChange:
    forms = _forms_for(instance)
    kind = st.selectbox(
        "What if…", list(forms), width=270, **remembered("change_kind", list(forms))
    )
    return forms[kind](instance)


def _forms_for(instance: Instance) -> _Forms:
    forms: _Forms = {"an agent drops out": _drop_out, "supply changes": _supply}
    if aim_of(instance) is not LEAST_COST:
        forms["a reward changes"] = _reward
    if instance.communication.any():
        forms["communication gets dearer"] = _communication
    if any(map(instance.uses, RULE_KINDS)):
        forms["a rule is dropped"] = _dropped_rule
    return forms


def _drop_out(instance: Instance) -> TypedChange:
    return partial(Change, without=(_pick("Agent", instance.agents),))


def _supply(instance: Instance) -> TypedChange:
    resource = _pick("Resource", instance.resources)
    held = instance.capacity[:, instance.resources.index(resource)].sum()
    explanation = f"Every holding changes in proportion. Together they come to {amount(held)} now."
    factor = _factor("supply", -20, explanation)
    return lambda: Change(supply={resource: factor()})


def _reward(instance: Instance) -> TypedChange:
    task = _pick("Task", instance.tasks)
    now = float(instance.reward[instance.tasks.index(task)])
    text = number_field(
        "New reward",
        now / 2,
        help="It starts at half of what the task pays now.",
        width=190,
        **remembered("change_reward", (task, now)),
    )
    return lambda: Change(reward={task: read_number(text, "New reward")})


def _communication(instance: Instance) -> TypedChange:
    explanation = "Applies to every pair of agents; 100 doubles the cost, and −100 makes it free."
    factor = _factor("communication", 100, explanation)
    return lambda: Change(communication=factor())


def _dropped_rule(instance: Instance) -> TypedChange:
    rules = rules_of(instance)
    place = st.selectbox(
        "Rule",
        range(len(rules)),
        format_func=lambda place: rules[place].in_words(instance),
        width=480,
        **remembered("change_rule", instance.fingerprint),
    )
    return partial(Change, dropped=(rules[place],))


def _pick(label: str, names: Sequence[str]) -> str:
    return st.selectbox(label, names, width=240, **remembered(f"change_{label}", names))


def _factor(key: str, percent: int, explanation: str) -> Callable[[], float]:
    label = "Change (%)"
    text = number_field(label, percent, help=explanation, width=160, **remembered(f"change_{key}"))
    return lambda: (100 + read_number(text.rstrip("% "), label, -100, MOST_PERCENT)) / 100
