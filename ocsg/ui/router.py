"""The pages, and what happens before each of them is drawn."""

import threading
from pathlib import Path

import streamlit as st

from ocsg.files.dashboard_files import dashboard_root
from ocsg.ui.asset import asset
from ocsg.ui.notices import keep_jobs_alive, show_notices
from ocsg.ui.server import warm_up
from ocsg.ui.server.browser import exchange_names
from ocsg.ui.server.saving.folder import usual_folder
from ocsg.ui.server.store import STORE
from ocsg.ui.server.visitor import current_workspace
from ocsg.ui.server.workspace import Workspace

# In the order of a visit: decide, then learn, then research. A page's URL is its file's stem.
_PAGES = (
    ("solve", "Solve", "play_circle", "Find a plan, and watch it improve."),
    ("problem", "Problem", "table_edit", "Pick, upload, generate or edit the problem."),
    ("inspect", "Inspect", "grid_on", "Who gives what to which task, and what it earns."),
    ("what_if", "What if", "alt_route", "The plan in plain words, and what would change it."),
    ("learn", "Learn", "school", "For a class: the algorithm, one step at a time."),
    (
        "compare",
        "Compare",
        "leaderboard",
        "For research: solvers over many seeds, with statistics.",
    ),
    ("paper", "Paper", "article", "For research: the paper's experiments, run again."),
    ("workspace", "Workspace", "folder_open", "Share, save or reopen all your work."),
)

_this_run = threading.local()


def route(root: Path) -> None:
    """Draw the page that the URL names. `root` is the folder of app.py."""
    warm_up.start()
    STORE.open(usual_folder())
    # A Material icon here would be fetched from the internet.
    st.set_page_config(page_icon=asset("icon.svg"), layout="wide")
    page = st.navigation(
        [
            st.Page(
                root / "pages" / f"{stem}.py",
                title=title,
                icon=f":material/{icon}:",
                default=stem == "solve",
                help=purpose,
            )
            for stem, title, icon, purpose in _PAGES
        ],
        position="top",
    )
    st.set_page_config(page_title=f"{page.title} · ocsg")
    workspace = current_workspace()
    st.html(f"<style>{asset('app.css')}</style>")
    with st.container(key="unseen"):
        exchange_names(awaited=workspace is None)
        if workspace is None:
            return
        keep_jobs_alive(workspace)
    show_notices(workspace, is_home=not page.url_path)
    _this_run.workspace = workspace
    try:
        page.run()
    finally:
        _this_run.workspace = None


def routed_workspace() -> Workspace:
    """The first call of every page.

    When a server's first request is a deep link, Streamlit runs that page without app.py.
    """
    workspace: Workspace | None = getattr(_this_run, "workspace", None)
    if workspace is None:
        route(dashboard_root())
        st.stop()
    return workspace


def go_to(stem: str) -> None:
    st.switch_page(f"pages/{stem}.py")
