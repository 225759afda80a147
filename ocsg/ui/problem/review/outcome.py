"""What comes of the tables as they are now read: the problem or its faults, and the assumptions."""

from dataclasses import replace

import streamlit as st

from ocsg.analysis.rule_summary import costs_sentence, problem_sentence, rules_sentence
from ocsg.analysis.supply import impossibility
from ocsg.files.tables.layout import Layout
from ocsg.files.tables.roles import COORDINATES, Role, TableKind
from ocsg.files.text.decoding import ENCODINGS, encoding_preview, guessed_encoding
from ocsg.files.text.numerals import is_blank
from ocsg.model.errors import InputError
from ocsg.model.phrases import listed
from ocsg.ui.number_field import number_field, read_number
from ocsg.ui.problem.review.pending import Pending, set_pending
from ocsg.ui.text import literal, show_error, show_warnings


def show_outcome(pending: Pending) -> None:
    review = pending.review
    if instance := review.instance:
        st.markdown(f"**{literal(problem_sentence(instance))}**")
        if rest := f"{rules_sentence(instance)} {costs_sentence(instance)}".strip():
            st.caption(literal(rest))
        if sentence := impossibility(instance):
            st.error(literal(sentence), icon=":material/block:")
    else:
        show_error(InputError(*review.errors), "Change a kind or role, or mend your tables.")
    _encoding_choice(pending)
    if review.assumptions:
        st.markdown("**Assumed**" + "".join(f"\n- {literal(s)}" for s in review.assumptions))
    if instance and review.layout and (headings := _ignored_headings(review.layout)):
        st.markdown(f"**Ignored columns:** {literal(listed(headings))}")
    show_warnings(_other_warnings(pending), "Please check:")
    if review.layout and review.layout.is_complete:
        _price_inputs(pending, review.layout)
    if pending.typing_error:
        show_error(InputError(pending.typing_error), "")
    if instance and instance.reading_notes:
        st.caption("What was ignored or assumed is shown with every result.")


def _ignored_headings(layout: Layout) -> list[str]:
    headings = (
        own.heading(column) or own.table.grid.column_name(column)
        for source in layout.sources
        for own in source.shown_lists
        for column in own.having(Role.IGNORE)
    )
    return list(dict.fromkeys(headings))


def _other_warnings(pending: Pending) -> list[str]:
    """Those that the screen does not already show in some other way."""
    review = pending.review
    sources = review.layout.sources if review.layout else []
    placed = {f"{source.grid.label} {source.doubt}" for source in sources} | {
        f"{own.table.column_place(column)} {meaning.doubt}"
        for source in sources
        for own in source.shown_lists
        for column, meaning in own.meanings.items()
    }
    shown = placed | {*review.assumptions, *pending.tables.spelling_doubts}
    return [line for line in review.warnings if line not in shown]


def _price_inputs(pending: Pending, layout: Layout) -> None:
    choices = pending.choices
    if choices.unit_cost is not None or _lacks_prices(layout):
        _price_input(pending, "Cost of a unit that has no price", "unit_cost", choices.unit_cost)
    lists = [own for source in layout.sources for own in source.shown_lists]
    has_distances = any(own.having(Role.DISTANCE, *COORDINATES) for own in lists)
    has_distances |= any(source.holds == TableKind.DISTANCE for source in layout.sources)
    if choices.price_per_distance is not None or has_distances:
        label = "Price per unit and distance"
        _price_input(pending, label, "price_per_distance", choices.price_per_distance)


def _lacks_prices(layout: Layout) -> bool:
    agents = layout.agents
    prices = agents.having(Role.UNIT_COST)
    priced = {agents.meanings[column].resource for column in prices}
    has_gaps = any(is_blank(row.cells.get(c)) for row in agents.table.body for c in prices)
    return has_gaps or not prices or ("" not in priced and not priced >= {*layout.tasks.resources})


def _price_input(pending: Pending, label: str, choice: str, value: float | None) -> None:
    key = f"review_{pending.token}_{choice}"

    def correct() -> None:
        text = st.session_state[key]
        try:
            pending.correct(**{choice: read_number(text, label) if text.strip() else None})
        except InputError as error:
            set_pending(replace(pending, typing_error=error.problems[0]))

    number_field(label, value, placeholder="Not chosen", key=key, on_change=correct)


def _encoding_choice(pending: Pending) -> None:
    if (guess := guessed_encoding(pending.files)) is None:
        return
    key = f"review_{pending.token}_encoding"

    def with_preview(encoding: str) -> str:
        return f"{ENCODINGS[encoding]}: {', '.join(encoding_preview(pending.files, encoding)[:3])}"

    st.selectbox(
        "Encoding: choose the one whose words read right",
        ENCODINGS,
        list(ENCODINGS).index(pending.choices.encoding or guess),
        format_func=with_preview,
        key=key,
        on_change=lambda: pending.decode_as(st.session_state[key]),
    )
