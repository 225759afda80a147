import os
import subprocess
import sys

import psutil

from tests.support.processes import is_alive
from tests.support.waiting import wait_until

_PARENT = """
from ocsg.ui.server import warm_up
warm_up.core_count = lambda: 4  # With fewer, the second child starts later.
warm_up.start()
input()
"""


def test_compiling_ends_when_the_server_is_killed(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", _PARENT]
    with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE) as server:
        wait_until(lambda: len(psutil.Process(server.pid).children()) == 2)
        children = psutil.Process(server.pid).children()
        server.kill()
    wait_until(lambda: not any(map(is_alive, children)), seconds=600)
    assert not list(tmp_path.rglob("annealing*.nbi")), "The search was compiled for nobody."
