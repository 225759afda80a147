"""Shows a Plotly figure: themed, updated in place, and downloadable as SVG or PNG."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import plotly.graph_objects as go
import streamlit as st
from plotly.io.json import to_json_plotly
from streamlit.components.v1 import declare_component

from ocsg.charts.style import INK, PAPER
from ocsg.ui.asset import asset


class Click(NamedTuple):
    """On a point of a chart; or, without `y`, on a name along an x axis."""

    panel: int  # Which of the x axes, from 0.
    x: float
    y: float | None


def chart(
    figure: go.Figure,
    key: str,
    *,
    description: str = "",
    revision: str = "",
    clickable: bool = False,
) -> Click | None:
    """`key` also names the downloaded file, and `description` is for screen readers.

    The user's zoom is kept until `revision` changes. If it is `clickable`, a click reruns the page,
    and is returned in that run.
    """
    content = figure.to_plotly_json()
    layout = content["layout"]
    mount, library = _component(st.runtime.get_instance())
    result = mount(
        key=key.replace("__", "-"),  # Streamlit reserves the double underscore.
        data={
            "figure": to_json_plotly(content),
            "height": layout["height"],
            "min_width": layout.get("meta", {}).get("min_width", 0),
            "max_width": layout.get("meta", {}).get("max_width", 0),
            "name": key,
            "description": description or key.replace("_", " "),
            "revision": revision or key,
            "library": library,
            "ink": INK,
            "paper": PAPER,
            "clickable": clickable,
        },
        on_click_change=(lambda: None) if clickable else None,  # Only so is the event reported.
    )
    click = result.get("click") if clickable else None
    return Click(click["panel"], click["x"], click["y"]) if click else None


@cache
def _component(runtime: object) -> tuple[Any, str]:
    """Registered once per Streamlit runtime."""
    # Declaring Plotly's own folder serves its script from this server: no internet is needed.
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    mount = st.components.v2.component("ocsg_chart", js=asset("chart.js"), isolate_styles=False)
    return mount, f"component/{folder.name}/plotly.min.js"
