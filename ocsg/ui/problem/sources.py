"""Where a new problem comes from: an example or the generator."""

from typing import Any

import streamlit as st

from ocsg.files.examples import EXAMPLES, load_example
from ocsg.model.amounts import DECIMALS
from ocsg.model.errors import InputError
from ocsg.model.generator import ADDITIONS, DEFAULT_RANGES, generate
from ocsg.model.limits import MAX_AGENTS, MAX_RESOURCES, MAX_SEED, MAX_TASKS
from ocsg.ui.number_field import check_typed, decimal_input
from ocsg.ui.remembered import remembered
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.text import literal, show_error

KEPT = "The problem you had is still in place."
_RANGES = {
    "demand": "Demand",
    "reward": "Reward",
    "communication": "Pair cost",
    "unit_cost": "Unit cost",
}


def show_examples(workspace: Workspace) -> None:
    with st.grid(2):
        for name in EXAMPLES:
            example = load_example(name)
            in_use = example == workspace.instance
            with st.container(border=True, gap="xsmall"):
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.markdown(f"**{literal(example.name)}**", width="stretch")
                    st.button(
                        "In use" if in_use else "Use",
                        key=f"example_{name}",
                        disabled=in_use,
                        on_click=workspace.set_instance,
                        args=(example,),
                    )
                st.caption(f"{example.size_text}. {literal(example.description)}")


def show_generator(workspace: Workspace) -> None:
    with st.container():  # No form, which would lose what was typed at a refresh.
        st.caption("A random problem. The default ranges give values of the paper's size.")
        with st.grid(5, min_column_width=120):
            recipe: dict[str, Any] = {
                "agents": _number("Agents", 1, MAX_AGENTS, 16),
                "tasks": _number("Tasks", 1, MAX_TASKS, 4),
                "resources": _number("Resources", 1, MAX_RESOURCES, 2),
                "supply": _number(
                    "Supply ratio",
                    0.01,
                    1000.0,
                    1.0,
                    help="Total supply over total demand. 1 is the paper's tight environment, "
                    "more is ample, and less is a shortage. With totals over all resources, the "
                    "totals add up to this supply, and agents hold more of each resource.",
                ),
                "seed": _number("Seed", 0, MAX_SEED, 1),
            }
        for column, (name, title) in zip(st.columns(4), _RANGES.items(), strict=True):
            kind = int if name == "demand" else float
            with column:
                recipe[name] = tuple(
                    _number(f"{title} {end}", kind(0), None, kind(usual))
                    for end, usual in zip(("from", "to"), DEFAULT_RANGES[name], strict=True)
                )
        with st.expander("Rules and costs"):
            recipe |= _addition_inputs()
        if st.button("Generate", type="primary", icon=":material/casino:"):
            try:
                check_typed(recipe)
                workspace.set_instance(generate(**recipe))
                st.success(f"Generated {workspace.instance.size_text}.")
            except InputError as error:
                show_error(error, KEPT)


def _addition_inputs() -> dict[str, Any]:
    add = st.pills(
        "Add at random. There is always a valid plan.",
        ADDITIONS,
        format_func=lambda name: ADDITIONS[name].capitalize(),
        selection_mode="multi",
        **remembered("generate_add"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        decimals = _number("Decimals in amounts", 0, DECIMALS, 0, width=160)
        least_cost = st.checkbox(
            "Least cost: every task is required, and none has a reward",
            **remembered("generate_least_cost"),
        )
    return {"add": add, "least_cost": least_cost, "decimals": decimals}


def _number(label: str, lowest: Any, highest: Any, usual: Any, **options: Any) -> Any:
    key = f"generate_{label.replace(' ', '_')}"
    field: Any = decimal_input if isinstance(usual, float) else st.number_input
    return field(label, lowest, highest, usual, **remembered(key), **options)
