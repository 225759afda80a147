"""Controls whose values are kept in the workspace, so that they outlive a refresh or a restart."""

import zlib
from typing import Any

import streamlit as st

_DRAWN = "controls_drawn"


def remembered(name: str, about: object = None) -> dict[str, Any]:
    """The options to give a widget in place of `key`. Its value must be plain JSON data.

    The widget starts afresh whenever `about` changes, such as the names that it offers.
    """
    key = name if about is None else f"{name}_{zlib.crc32(ascii(about).encode()):x}"
    _exchange(name, key)
    return {"key": key, "persist_state": "session"}


def remembered_tabs(name: str) -> dict[str, Any]:
    """The same for `st.tabs`. A page that is left and entered again opens on its first tab."""
    _exchange(name, name)
    return {"key": name, "on_change": "rerun"}


def forget_controls(prefix: str) -> None:
    """Those whose names start so go back to their defaults."""
    for held in st.session_state, st.session_state.workspace.choices:
        for name in [name for name in held if str(name).startswith(prefix)]:
            del held[name]


def _exchange(name: str, key: str) -> None:
    """Just before a widget is drawn, the session already has what the user has set it to."""
    state = st.session_state
    choices, drawn = state.workspace.choices, state.setdefault(_DRAWN, set())
    kept = choices.get(name)
    if key in state:
        choices[name] = [key, state[key]]
    elif kept and kept[0] == key and name not in drawn:
        state[key] = kept[1]
    else:
        choices.pop(name, None)
    drawn.add(name)
