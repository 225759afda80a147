"""What a user does on a page."""

from benchmarks.browser import settle

_HEADER_AND_ROW_PIXELS = 35


def press(page, name):
    page.get_by_role("button", name=name).filter(visible=True).first.click()


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.scroll_into_view_if_needed()  # First, since scrolling closes an open list.
    settle(page)
    box.click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


def run_at(page, pace):
    choose(page, "Pace", pace)
    press(page, "Run")


def plotted_points(page, more_than):
    """Waits until the convergence plot has more points than that, and says how many."""
    count = """least => {
        const plot = document.querySelector('.st-key-convergence .js-plotly-plot');
        const points = plot?.data.find(trace => trace.name === 'Best').x.length;
        return points > least && points;
    }"""
    return page.wait_for_function(count, arg=more_than).json_value()


def type_in_cell(page, row, column, old, new):
    editor = _open_cell(page, row, column, old)
    editor.fill(new)
    page.wait_for_timeout(300)
    editor.press("Enter")
    editor.wait_for(state="detached")
    page.wait_for_timeout(400)
    settle(page)


def _open_cell(page, row, column, old):
    """The table is a canvas: click the row's first cell, and walk from there.

    It drops keys while it redraws, so the walk is repeated until the cell that holds `old` is open.
    """
    table = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    editor = page.locator("#portal input, #portal textarea")
    for pause in range(300, 2000, 300):
        settle(page)
        table.click(position={"x": 60, "y": _HEADER_AND_ROW_PIXELS * (row + 1.5)})
        page.wait_for_timeout(pause)
        if editor.count():  # A click on the selected cell opens it.
            page.keyboard.press("Escape", delay=pause)
        for key in ["ArrowRight"] * column + ["Enter"]:
            page.keyboard.press(key, delay=pause)
        if editor.count() and editor.input_value() == old:
            return editor
        page.keyboard.press("Escape", delay=pause)
    raise AssertionError(f"The cell that holds {old!r} did not open.")
