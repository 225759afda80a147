import sys
import time

import pytest

from ocsg.solvers.compiled.clock import adopt, new_clock, own_time


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fine clock for a thread.")
def test_a_threads_own_time_counts_work_and_leaves_out_waiting():
    clock = new_clock()
    adopt(clock), own_time(clock)  # Compiles them.
    began, truly_began = own_time(clock), time.thread_time()
    time.sleep(0.1)  # The wait that is under test. A longer one changes nothing.
    while time.thread_time() < truly_began + 0.05:
        pass
    assert own_time(clock) - began == pytest.approx(time.thread_time() - truly_began, abs=0.02)
