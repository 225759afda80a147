import re
import signal
import subprocess
import sys

import psutil
import pytest
from playwright.sync_api import expect

import ocsg
from ocsg.files.json.instance import instance_to_json
from tests.browser.actions import choose, plotted_points, press, run_at
from tests.support.browser import (
    dashboard,
    free_port,
    new_visitor,
    open_upload,
    switch_to,
    upload_problem,
    visit,
)


def token(page):
    return re.search(r"[?&]w=([\w-]+)", page.url)[1]


def test_a_refresh_in_mid_run_loses_nothing(page, server, two_sites):
    visit(page, server.url)
    upload_problem(page, instance_to_json(two_sites))
    switch_to(page, "Solve")
    run_at(page, "Full speed")
    expect(page.get_by_text("Value 79", exact=True)).to_be_visible()
    run_at(page, "Slow")
    expect(page.get_by_text("Best value so far")).to_be_visible()
    before, early = token(page), plotted_points(page, more_than=0)
    page.reload()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Two sites")
    expect(page.get_by_text("Best value so far")).to_be_visible()
    plotted_points(page, more_than=early)
    press(page, "Stop")
    expect(page.get_by_text("run #2 de")).to_be_visible()
    assert token(page) == before


def test_two_browsers_on_one_link_and_the_workspace_file(
    page, server, browser, two_sites, tmp_path
):
    visit(page, server.url)
    run_at(page, "Full speed")
    expect(page.get_by_text("run #1 de")).to_be_visible()
    switch_to(page, "Workspace")
    link = page.get_by_test_id("stCode").inner_text().strip()
    with page.expect_download() as download:
        press(page, "Download the workspace")
    download.value.save_as(path := tmp_path / "workspace.json")

    with new_visitor(browser) as student:
        visit(student, link)
        expect(student.get_by_text("run #1 de")).to_be_visible()
        assert token(student) != token(page)
        upload_problem(student, instance_to_json(two_sites))
        visit(page, link)
        expect(page.get_by_role("heading", level=1)).to_contain_text("Disaster relief")

        visit(student, f"{server.url}/workspace?w=gone")
        expect(student.get_by_text("That link has expired")).to_be_visible()
        open_upload(student, path, done="The workspace you had")
        switch_to(student, "Solve")
        value = ocsg.solve(ocsg.example("relief")).value
        expect(student.get_by_text(f"Value {value:g}", exact=True)).to_be_visible()


@pytest.mark.skipif(psutil.WINDOWS, reason="A child cannot be sent Ctrl-C there.")
def test_ctrl_c_in_the_middle_of_an_exact_solve_leaves_nothing_running(page):
    with dashboard() as own:
        visit(page, own.url)
        upload_problem(page, instance_to_json(ocsg.generate(40, 6, 3)))
        switch_to(page, "Solve")
        choose(page, "Solver", "Exact")
        press(page, "Run")
        expect(page.get_by_text("no plan earns more than")).to_be_visible()
        while not (children := psutil.Process(own.process.pid).children(recursive=True)):
            expect(page.get_by_text("Best value so far")).to_be_visible()
        own.process.send_signal(signal.SIGINT)
        assert own.process.wait(20) == 0
        _, alive = psutil.wait_procs(children, timeout=10)
        assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
        assert "Traceback" not in own.log.read_text()


@pytest.mark.skipif(psutil.WINDOWS, reason="A child cannot be sent Ctrl-C there.")
def test_ctrl_c_stops_a_server_whose_output_nobody_reads_any_more():
    command = [sys.executable, "-m", "ocsg", "app", "--no-browser", "--port", str(free_port())]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            assert any(b"Ctrl-C stops it" in line for line in server.stdout)
            server.stdout.close()
            server.send_signal(signal.SIGINT)
            server.wait(60)
        finally:
            server.kill()
    assert server.returncode != -signal.SIGKILL
