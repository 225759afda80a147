"""The limits, on plain Python programs, which start much sooner than a submission's process."""

import os
import subprocess
import sys
import threading

import psutil
import pytest

from ocsg.analysis.assignment.supervision import Failure, Limits, Stopped, Supervised
from tests.support.processes import is_alive
from tests.support.waiting import wait_until

# It starts a process in a session of its own, through one that ends at once, and tells all ids.
LEAVES_AN_ORPHAN = """
import json, os, subprocess, sys
middle = '''
import subprocess, sys
command = sys.executable, "-c", "import time; time.sleep(600)"
print(subprocess.Popen(command, start_new_session=True, stdout=subprocess.DEVNULL).pid)
'''
orphan = int(subprocess.check_output([sys.executable, "-c", middle]))
print(json.dumps({"ids": [os.getppid(), os.getpid(), orphan]}), flush=True)
"""


def supervised(code, folder, stop=None):
    return Supervised(["-c", code], folder, stop or threading.Event())


def alive(processes):
    return list(filter(is_alive, processes))


@pytest.mark.parametrize(
    ("code", "limits", "reason"),
    [
        ("while True: pass", Limits(seconds=0.2), "more than 0.2 s"),
        ("import time; time.sleep(600)", Limits(seconds=0.2), "more than 0.2 s"),
        ("import time; x = b'x' * 420 * 2**20; time.sleep(600)", Limits(600, 400), "than 400 MB"),
        ("import os\nwhile True: os.write(2, b'x' * 9999)", Limits(600), "printed more than 10 MB"),
        ("import os; os._exit(3)", Limits(600), "exit code 3"),
        ("import os; os.kill(os.getpid(), 9)", Limits(600), "crashed or was killed"),
        ("print('no JSON')", Limits(600), "disturbed"),
        (
            "import subprocess, time\n"
            "for _ in range(25): subprocess.Popen(['sleep', '600'])\ntime.sleep(600)",
            Limits(600),
            "more than 20 processes",
        ),
    ],
)
def test_each_way_to_go_wrong_has_its_reason(tmp_path, code, limits, reason):
    with supervised(code, tmp_path) as process, pytest.raises(Failure, match=reason):
        process.next_message(limits)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux lets a process adopt orphans.")
@pytest.mark.parametrize("then", ["", "while True: pass"])
def test_no_process_is_left_whether_it_ends_or_is_stopped(tmp_path, then):
    stop, go = threading.Event(), tmp_path / "go"
    code = f"{LEAVES_AN_ORPHAN}\nimport time\nwhile not os.path.exists('go'): time.sleep(0.01)\n"
    with supervised(code + then, tmp_path, stop) as process:
        family = list(map(psutil.Process, process.next_message(Limits(600))["ids"]))
        assert len(alive(family)) == 3
        go.touch()
        if then:
            stop.set()
        with pytest.raises(Stopped if then else Failure):
            process.next_message(Limits(600))
    assert alive(family) == []


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux lets a process adopt orphans.")
def test_no_process_is_left_when_the_teachers_command_is_killed(tmp_path):
    teacher = f"""
import pathlib, threading
from ocsg.analysis.assignment.supervision import Limits, Supervised
code = {LEAVES_AN_ORPHAN + "while True: pass"!r}
with Supervised(["-c", code], pathlib.Path({str(tmp_path)!r}), threading.Event()) as process:
    print(*process.next_message(Limits(600))["ids"], flush=True)
    process.next_message(Limits(600))
"""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", teacher], stdout=subprocess.PIPE, env=env) as ours:
        try:
            family = [psutil.Process(int(word)) for word in ours.stdout.readline().split()]
            assert len(alive(family)) == 3
        finally:
            ours.kill()
    wait_until(lambda: not alive(family))
