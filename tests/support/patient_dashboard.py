"""The command line, with time enough for the dashboard's proofs on the busiest machine.

The tests' proofs take about a second of work, but their limits count time on the wall.
"""

from unittest.mock import patch

from ocsg.cli.main import main

_SECONDS = 600

if __name__ == "__main__":
    with (
        patch("ocsg.ui.what_if.asking.PROOF_SECONDS", _SECONDS),
        patch("ocsg.ui.what_if.current_plan._PROOF_SECONDS", _SECONDS),
        patch("ocsg.ui.inspect.steering.job.PROOF_SECONDS", _SECONDS),
        patch("ocsg.analysis.lesson.rival_runs.PROOF_SECONDS", _SECONDS),
    ):
        main()
