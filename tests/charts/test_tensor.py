from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

import ocsg
from ocsg.charts.tensor import tensor_slices
from ocsg.charts.window import Window, opening_window

PLAN = np.array([[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]])


def texts_in(figure):
    """Each text that Plotly would draw, with its place, after its own check of the figure."""
    bottom, top = figure.layout.yaxis.range
    traces = go.Figure(figure.to_dict()).select_traces({"mode": "text"})
    texts = [cell for trace in traces for cell in zip(trace.text, trace.x, trace.y, strict=True)]
    return [(text, x, y) for text, x, y in texts if top <= y <= bottom]


def test_each_cell_can_be_read_by_the_names_around_it(two_sites):
    texts = texts_in(tensor_slices(two_sites, PLAN, opening_window(PLAN)))

    def nearest(names, distance):
        found = min((text for text in texts if text[0] in names), key=distance)
        return names.index(found[0]), found

    read = np.zeros_like(PLAN)
    for text, x, y in texts:
        if text.isdigit():
            k, _ = nearest(["<b>Crew</b>", "<b>Pumps</b>"], lambda t, y=y: abs(t[2] - y))
            j, (_, row_start, _) = nearest(two_sites.tasks, lambda t, y=y: abs(t[2] - y))
            read[int(x - row_start), j, k] = int(text)
    np.testing.assert_array_equal(read, PLAN)
    columns = sorted({(x, text) for text, x, _ in texts if text in two_sites.agents})
    assert tuple(name for _, name in columns) == two_sites.agents
    assert sum(text == "North" for text, *_ in texts) == 2  # Above each slice.


def test_long_names_that_begin_alike_stay_apart():
    names = [f"Regional distribution centre {number}" for number in range(40)]
    instance = replace(ocsg.generate(40, 9, 2), agents=names)
    window = Window(np.arange(20, 32), np.arange(8), np.arange(2))
    figure = tensor_slices(instance, np.zeros(instance.shape), window)
    assert [name[-2:] for name in figure.layout.xaxis.ticktext] == list(map(str, range(20, 32)))
    assert len({text for text, *_ in texts_in(figure) if "…" in text}) == 12
    assert window.excerpt(instance.shape) == "Shown: 12 of the 40 agents and 8 of the 9 tasks."
    assert window.excerpt(window.shape) == ""
