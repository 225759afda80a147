"""Whose browser this is. Its secret name owns workspaces, and is never part of a link.

A cookie brings the name with the first request. Where a proxy drops the cookie, a script on the
page reports it a moment later.
"""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st

from ocsg.ui.asset import asset
from ocsg.ui.server.workspace import new_token

BROWSER_KEY = "browser"
_COOKIE, _SCRIPT_KEY = "ocsg_browser", "browser_name"


@dataclass
class Browser:
    name: str
    certain: bool  # If not, the name is our offer, and the browser may turn out to have its own.


def this_browser() -> Browser:
    if BROWSER_KEY not in st.session_state:
        cookie = st.context.cookies.get(_COOKIE, "")
        certain = _is_name(cookie)
        st.session_state[BROWSER_KEY] = Browser(cookie if certain else new_token(), certain)
    browser: Browser = st.session_state[BROWSER_KEY]
    return browser


def exchange_names(*, awaited: bool) -> None:
    """Put the script on the page. It answers if it knows better, or if an answer is `awaited`."""
    data = {**vars(this_browser()), "awaited": awaited}
    _component(st.runtime.get_instance())(key=_SCRIPT_KEY, data=data, on_known_as_change=_take_name)


def _take_name() -> None:
    browser, name = this_browser(), st.session_state[_SCRIPT_KEY].get("known_as")
    if not browser.certain and _is_name(name):
        browser.name, browser.certain = name, True
        if workspace := st.session_state.get("workspace"):  # It was made under the offered name.
            workspace.owner = name


def _is_name(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch(r"[\w-]{22}", text, re.ASCII) is not None


@cache
def _component(runtime: object) -> Any:
    """Registered once per Streamlit runtime."""
    return st.components.v2.component("ocsg_browser_name", js=asset("browser_name.js"))
