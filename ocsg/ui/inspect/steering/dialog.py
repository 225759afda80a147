"""The dialog that a click on the heatmap opens: add or lift a rule on a task or a cell."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from ocsg.analysis.plan_story import named
from ocsg.analysis.steering.rule_changes import pins_keeping, steered
from ocsg.analysis.supply import amounts
from ocsg.model.amounts import rounded
from ocsg.model.arrays import Amounts, Floats
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.quantities import resource_heading
from ocsg.model.rules import Rule, rules_of, without_rules
from ocsg.model.solution import Solution
from ocsg.ui.inspect.steering.job import can_steer, set_rules
from ocsg.ui.number_field import number_field, read_number
from ocsg.ui.server.workspace import Workspace, new_token
from ocsg.ui.text import literal, show_error

WHOLE_TASK = -1  # In place of an agent.
_KEY = "steering_spot"
_MOST_RULES_LISTED = 8


@dataclass(frozen=True)
class _Spot:
    """Where the dialog opens."""

    task: int
    agent: int
    resource: int
    key: str  # A new one makes the dialog forget its last choices.


def open_dialog(task: int = 0, agent: int = WHOLE_TASK, resource: int = 0) -> None:
    st.session_state[_KEY] = _Spot(task, agent, resource, new_token())


def show_dialog_if_open(workspace: Workspace, plan: Solution) -> None:
    # Taken out, so that it does not open again on a later visit. It lives on as a fragment.
    if (spot := st.session_state.pop(_KEY, None)) and can_steer(workspace, plan):
        _dialog(workspace, plan, spot)


@st.dialog("Steer the plan", width="medium")
def _dialog(workspace: Workspace, plan: Solution, spot: _Spot) -> None:
    if not can_steer(workspace, plan):  # Another tab has changed the problem.
        st.rerun()
    problem = workspace.instance
    agents = {WHOLE_TASK: "None: the task as a whole"} | dict(enumerate(problem.agents))
    with st.container(horizontal=True):
        agent = st.selectbox(
            "Agent", agents, spot.agent + 1, agents.__getitem__, key=f"agent_{spot.key}"
        )
        task = st.selectbox(
            "Task",
            range(len(problem.tasks)),
            spot.task,
            problem.tasks.__getitem__,
            key=f"task_{spot.key}",
        )
    if agent != WHOLE_TASK:
        _steer_cell(workspace, plan, agent, task, spot)
    _steer_task(workspace, plan, task)
    _offer_to_lift(workspace, agent, task)


def _steer_cell(workspace: Workspace, plan: Solution, agent: int, task: int, spot: _Spot) -> None:
    problem, given = workspace.instance, plan.contributions[agent, task]
    who, what = problem.agents[agent], problem.tasks[task]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            literal(f"{who} gives {what} {amounts(problem, given) or 'nothing'}."),
            width="stretch",
            wrap=True,
        )
        if st.button(
            "Forbid",
            icon=":material/block:",
            disabled=not problem.allowed[agent, task],
        ):
            _add(workspace, [Rule("allowed", False, who, what)])
    most = np.minimum(problem.capacity[agent], problem.demand[task])
    if not most.any():
        st.caption("It holds nothing that this task needs, so there is nothing to pin.")
        return
    least = _suggested_pin(problem, given, agent, task, spot.resource)
    with (
        st.form(f"pin_{spot.key}_{agent}_{task}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="right"),
    ):
        typed = {
            k: number_field(
                f"At least this much {literal(resource_heading(problem, k))}",
                float(min(least[k], most[k])),
                key=f"least_{spot.key}_{agent}_{task}_{k}",
            )
            for k in np.flatnonzero(most).tolist()
        }
        pressed = st.form_submit_button("Pin", icon=":material/keep:")
    if pressed:
        try:
            pin = _typed_pin(problem, typed, most)
        except InputError as error:
            show_error(error, "Not pinned.")
        else:
            _add(workspace, [Rule("pins", pin, who, what)])


def _typed_pin(problem: Instance, typed: dict[int, str], most: Amounts) -> tuple[float, ...]:
    least = np.zeros(len(most))
    for k, text in typed.items():
        least[k] = read_number(text or "0", problem.resources[k])
        if least[k] > most[k]:
            raise InputError(f"{problem.resources[k]}: it can give this task {most[k]:g} at most.")
    if not (least := rounded(least)).any():
        raise InputError("A pin needs an amount above 0.")
    return tuple(least.tolist())


def _suggested_pin(
    problem: Instance, given: Amounts, agent: int, task: int, resource: int
) -> Floats:
    """The pin there is; or else what it gives now; or else a unit of the resource clicked."""
    usable = np.minimum(problem.capacity[agent], problem.demand[task]) > 0
    unit = np.arange(len(usable)) == (resource if usable[resource] else usable.argmax())
    return next(each for each in (problem.pins[agent, task], given, unit) if each.any()).astype(
        float
    )


def _steer_task(workspace: Workspace, plan: Solution, task: int) -> None:
    problem, members = workspace.instance, plan.score.members[:, task]
    name, team = problem.tasks[task], named(problem.agents, members, 5)
    state = (
        f"is served by {team}"
        if team
        else "needs nothing"
        if plan.score.served[task]
        else "is not served"
    )
    kept = np.array_equal(problem.pins[:, task], plan.contributions[:, task])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(literal(f"{name} {state}."), width="stretch", wrap=True)
        if st.button(
            "Require the task",
            icon=":material/priority_high:",
            disabled=bool(problem.required[task]),
        ):
            _add(workspace, [Rule("required", True, task=name)])
        if st.button("Keep this coalition", icon=":material/lock:", disabled=kept or not team):
            _add(workspace, pins_keeping(plan, task))


def _offer_to_lift(workspace: Workspace, agent: int, task: int) -> None:
    problem = workspace.instance
    who, what = None if agent == WHOLE_TASK else problem.agents[agent], problem.tasks[task]
    on_task = [rule for rule in rules_of(problem) if rule.task == what or (who and not rule.task)]
    rules = [rule for rule in on_task if not who or rule.agent in (who, None)]
    pins = [rule for rule in on_task if rule.kind == "pins"]
    offers = [(rule.in_words(problem), [rule]) for rule in rules[:_MOST_RULES_LISTED]]
    if len(pins) > 1:
        offers.append((f"All {len(pins):,} pins on {what}", pins))
    if offers:
        st.markdown("**Lift a rule**")
    with st.container(horizontal=True):
        for place, (words, lifted) in enumerate(offers):
            if st.button(literal(words), key=f"lift_{place}", icon=":material/lock_open:"):
                _close_with(workspace, without_rules(problem, lifted))
    if len(rules) > _MOST_RULES_LISTED:
        st.caption(f"Choose an agent to reach the other {len(rules) - _MOST_RULES_LISTED:,}.")


def _add(workspace: Workspace, rules: list[Rule]) -> None:
    try:
        problem = steered(workspace.instance, rules)
    except InputError as error:
        show_error(error, "That rule cannot be added.")
    else:
        _close_with(workspace, problem)


def _close_with(workspace: Workspace, problem: Instance) -> None:
    set_rules(workspace, problem)
    if workspace.selected and workspace.selected.instance != problem:
        # Below a tall heatmap, the button is out of sight.
        st.toast("The rules have changed. **Plan again** is above the tabs.")
    st.rerun()
