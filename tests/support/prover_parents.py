"""Programs that start provers, for tests that watch or end them from outside.

python -m tests.support.prover_parents NAME
"""

import multiprocessing
import os
import sys

import numpy as np
import psutil

import ocsg
from ocsg.solvers.exact.messages import ProofJob
from ocsg.solvers.exact.prover import Prover
from ocsg.solvers.exact.sizes import Methods
from tests.support.waiting import wait_until


def job_for(*shape):
    instance = ocsg.generate(*shape)
    return ProofJob(instance, False, np.zeros(shape, int), Methods(False, True), 600)


def endless_prover(**limit):
    """HiGHS is at work when this returns, and far from a proof."""
    prover = Prover(job_for(14, 5, 2), **limit)
    wait_until(lambda: prover.news() or prover.end, seconds=600)
    return prover


def quick_proof():
    """The bound that it ends with."""
    prover, news = Prover(job_for(3, 2, 2)), []
    wait_until(lambda: news.extend(prover.news()) or prover.end, seconds=600)
    assert not prover.end.failure
    return news[-1].bound


def children():
    return [child.pid for child in psutil.Process().children()]


def busy_and_idle():
    """Prints both provers' ids, and ends with its input."""
    endless_prover()
    quick_proof()
    _wait(children())


def forked():
    """The same, beside a forked child that uses a prover too, and outlives it."""
    busy, bound = endless_prover(), quick_proof()
    provers, (is_done, done) = children(), os.pipe()
    if os.fork() == 0:
        busy.news()
        busy.close()
        sound = "fork" in busy.end.failure and quick_proof() == bound and len(children()) == 1
        os.write(done, bytes([sound]))
        sys.stdin.read()
        return
    os.close(done)
    assert os.read(is_done, 1) == b"\1"
    assert quick_proof() == bound
    busy.news()
    assert not busy.end
    assert len(children()) == len(provers) + 1
    _wait(provers)


def pools():
    """Prints the ids of all provers, once pools of daemonic workers have used theirs."""
    (value, provers), results = _solved(0), []
    for method in {"fork", "spawn"}.intersection(multiprocessing.get_all_start_methods()):
        with multiprocessing.get_context(method).Pool(1) as pool:
            results += pool.map(_solved, [1, 2])
    assert {found for found, _ in results} == {value}
    assert _solved(3)[0] == value
    print(*{*provers, *(pid for _, pids in results for pid in pids)})


def _solved(seed):
    solution = ocsg.solve(ocsg.example("tiny"), "exact", seed, time_limit=600)
    assert solution.proved_optimal
    return solution.value, children()


def _wait(provers):
    try:
        print(*provers, flush=True)
        sys.stdin.read()
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    globals()[sys.argv[1]]()
