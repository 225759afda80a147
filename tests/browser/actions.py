"""What a user does on a page."""

from contextlib import suppress

from playwright.sync_api import expect

from tests.support.browser import catch_up, expect_rerun, settle
from tests.support.waiting import wait_until

_HEADER_AND_ROW_PIXELS = 35
_ATTEMPT_MS = 5_000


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
    editor = page.locator("#portal input, #portal textarea")

    def opened():
        # A table that is being redrawn drops clicks and shows no sign of it, so try again.
        with suppress(AssertionError):
            _open_cell(page, row, column)
            expect(editor).to_have_value(old, timeout=_ATTEMPT_MS)
            return True
        return False

    wait_until(opened)
    editor.fill(new)
    catch_up(page)
    with expect_rerun(page):
        editor.press("Enter")
        editor.wait_for(state="detached")


def paste_at_row(page, row, text):
    """Into a table, from the row's first cell on."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    table = page.get_by_test_id("stDataFrame").filter(visible=True)

    def selected():
        with suppress(AssertionError):
            _click_first_cell(page, table, row)
            cell = table.locator(f"[data-testid^=glide-cell-][data-testid$='-{row}']:focus")
            expect(cell).to_have_count(1, timeout=_ATTEMPT_MS)
            settle(page)  # A redraw, or an editor that opens late, takes the focus away.
            return cell.count() == 1
        return False

    wait_until(selected)
    with expect_rerun(page):
        page.keyboard.press("ControlOrMeta+v")


def _click_first_cell(page, table, row):
    editor = page.locator("#portal input, #portal textarea")
    settle(page)
    position = {"x": 42, "y": _HEADER_AND_ROW_PIXELS * (row + 1.5)}
    table.locator(".dvn-scroller").click(position=position)
    catch_up(page)
    if editor.count():  # A click on the selected cell opens it.
        editor.press("Escape")
        editor.wait_for(state="detached")


def _open_cell(page, row, column):
    """The table is a canvas: click the row's first cell, and walk from there.

    It drops keys until it has moved the focus to its hidden copy of the selected cell.
    """
    table = page.get_by_test_id("stDataFrame").filter(visible=True)
    _click_first_cell(page, table, row)
    for step, key in enumerate(["ArrowRight"] * column + ["Enter"]):
        # The tick boxes are the table's column 0.
        cell = table.get_by_test_id(f"glide-cell-{step + 1}-{row}")
        expect(cell).to_be_focused(timeout=_ATTEMPT_MS)
        catch_up(page)
        page.keyboard.press(key)


def click_heatmap_cell(page, agent, task):
    """With the mouse, where the agent's row meets the task's column in the first panel."""
    settle(page)
    chart = page.locator(".ocsg-clickable").first
    row = chart.locator(".ytick text").get_by_text(agent, exact=True)
    row.scroll_into_view_if_needed()
    name = row.bounding_box()
    # A slanted name is not above its column, but its anchor is.
    x = (
        chart.locator(".xtick text")
        .get_by_text(task, exact=True)
        .evaluate("text => new DOMPoint(0, 0).matrixTransform(text.getScreenCTM()).x")
    )
    page.mouse.click(x, name["y"] + name["height"] / 2)
