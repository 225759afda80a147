"""Starts `ocsg app` again and again without paying for its imports, and kills it.

A line of arguments on standard input starts a server; the next line, or the end, kills it.
"""

import json
import os
import signal
import sys
from importlib import import_module
from unittest.mock import patch

from ocsg.cli.main import cli
from ocsg.solvers.registry import get_solver

_SLOW_TO_IMPORT = (
    *("pandas", "pyarrow", "streamlit.web.cli", "uvicorn", "ocsg.ui.router"),
    *("ocsg.ui.solve.view", "ocsg.ui.problem.editor", "ocsg.ui.problem.opening"),
)


def _serve(arguments):
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with (
        patch("ocsg.ui.server.warm_up.start"),
        patch("ocsg.ui.server.warm_up.pending", return_value=[]),
    ):
        cli.main(["app", *arguments])


if __name__ == "__main__":
    for module in _SLOW_TO_IMPORT:
        import_module(module)
    get_solver("de").prepare()
    while line := sys.stdin.readline():
        if (server := os.fork()) == 0:
            _serve(json.loads(line))
        print("started", flush=True)
        sys.stdin.readline()
        os.kill(server, signal.SIGKILL)
        print(os.waitstatus_to_exitcode(os.waitpid(server, 0)[1]), flush=True)
