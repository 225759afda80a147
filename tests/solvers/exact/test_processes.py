"""Prover processes are used again, and never outlive their use or get in a program's way."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

import ocsg
from ocsg.solvers.exact import processes
from ocsg.solvers.exact.prover import Prover
from ocsg.solvers.run import Run
from tests.support.membership_optimum import membership_optimum
from tests.support.processes import is_alive
from tests.support.prover_parents import endless_prover, job_for, quick_proof
from tests.support.waiting import wait_until

PATIENCE_SECONDS = 300
posix_only = pytest.mark.skipif(os.name != "posix", reason="forks, or sends POSIX signals")


def proved_value(instance):
    solution = ocsg.solve(instance, "exact", time_limit=PATIENCE_SECONDS)
    assert solution.proved_optimal
    return solution.value


def worker_with(change):
    return "-c", f"from ocsg.solvers.exact import worker; worker.{change}; worker.main()"


@contextmanager
def parent_running(program):
    """It must end without a word on standard error, even of a resource left open."""
    warnings = "-W", "error::ResourceWarning"
    with subprocess.Popen(
        [sys.executable, *warnings, "-m", "tests.support.prover_parents", program],
        cwd=Path(ocsg.__file__).parents[1],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        provers = [int(pid) for pid in parent.stdout.readline().split()]
        assert provers, parent.communicate(timeout=PATIENCE_SECONDS)[1]
        yield parent, provers
        assert parent.communicate(timeout=PATIENCE_SECONDS)[1] == ""
    wait_until(lambda: not any(map(is_alive, provers)))


def test_one_process_proves_one_problem_after_another(launched):
    threads = set(threading.enumerate())
    for seed in range(4):
        instance = ocsg.generate(3, 3, 2, seed=seed, communication=(0, 30))
        assert proved_value(instance) == membership_optimum(instance)
    assert len(launched) == 1
    wait_until(lambda: set(threading.enumerate()) <= threads)  # Python warns of them at a fork.


def test_threads_get_their_own_answers_and_few_processes_stay(launched, monkeypatch):
    monkeypatch.setattr(processes, "MOST_IDLE", 1)
    instances = [ocsg.generate(3, 3, 2, seed=seed, communication=(0, 30)) for seed in range(6)]
    with ThreadPoolExecutor(3) as pool:
        values = list(pool.map(proved_value, instances))
    assert values == [membership_optimum(instance) for instance in instances]
    wait_until(lambda: sum(process.poll() is None for process in launched) == 1)


def test_closing_a_finished_proof_spares_the_next_one(launched):
    finished = Prover(job_for(3, 2, 2))
    wait_until(lambda: finished.news() is None or finished.end)
    busy = endless_prover()
    finished.close()
    with pytest.raises(subprocess.TimeoutExpired):
        launched[0].wait(0.1)
    busy.close()
    assert launched[0].wait(PATIENCE_SECONDS) != 0
    assert len(launched) == 1


def test_a_crash_ends_one_proof_at_most(launched, two_sites):
    run = Run(ocsg.generate(40, 12, 3), "exact", {"iterations": 1_000}, time_limit=600)
    for wait in run.slices():
        if wait:
            launched[-1].kill()
    assert "ended unexpectedly" in run.solution().notes[0]
    assert proved_value(two_sites) == 79
    launched[-1].kill()  # Now idle.
    wait_until(lambda: not is_alive(launched[-1].pid))
    assert proved_value(two_sites) == 79


def test_a_prover_gives_up_after_its_processor_time(launched):
    prover = endless_prover(processor_seconds=0.2)
    wait_until(lambda: prover.news() is None or prover.end)
    assert not prover.end.failure
    assert launched[0].returncode is not None


@pytest.mark.parametrize("limit", ["_LONG_JOB_SECONDS", "_LARGE_JOB_ENTRIES", "_LIFE_SECONDS"])
def test_a_process_that_may_have_grown_is_not_kept(launched, monkeypatch, limit):
    monkeypatch.setattr(processes, "_COMMAND", worker_with(f"{limit} = 0"))
    quick_proof()
    assert launched[0].returncode is not None


def test_an_idle_process_ends_by_itself(launched, monkeypatch):
    monkeypatch.setattr(processes, "_COMMAND", worker_with("IDLE_SECONDS = 0.01"))
    processes.start_ahead(pricing=False)
    assert launched[0].wait(PATIENCE_SECONDS) == 0


@posix_only
@pytest.mark.parametrize("ending", ["exit", "SIGKILL", "SIGINT"])
def test_busy_and_idle_provers_end_quietly_with_their_parent(ending):
    with parent_running("busy_and_idle") as (parent, provers):
        assert sum(map(is_alive, provers)) == 2
        if ending != "exit":
            os.killpg(parent.pid, getattr(signal, ending))
            parent.wait(PATIENCE_SECONDS)


@posix_only
def test_a_forked_child_neither_uses_nor_keeps_alive_its_parents_provers():
    with parent_running("forked") as (parent, provers):
        (fork,) = {child.pid for child in psutil.Process(parent.pid).children()} - set(provers)
        parent.kill()
        wait_until(lambda: not any(map(is_alive, provers)))
        assert is_alive(fork)


@posix_only
def test_pools_work_and_leave_no_prover_behind():
    with parent_running("pools") as (_, provers):
        assert len(provers) == 3


def test_ctrl_c_ends_the_proof_and_keeps_the_plan(launched):
    run = Run(ocsg.generate(40, 12, 3), "exact", {"iterations": 1_000}, time_limit=600)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        run.complete(lambda: run.report.wait and signal.raise_signal(signal.SIGINT))
    signal.signal(signal.SIGINT, usual)
    assert launched[0].wait(PATIENCE_SECONDS) != 0
    assert ocsg.last_interrupted().value > 0
