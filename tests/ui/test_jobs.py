import itertools
import threading
import time

import pytest

from ocsg import InputError, NoPlanError
from ocsg.ui.server import jobs
from ocsg.ui.server.jobs import Job, Pool
from tests.support.waiting import wait_until


def endless(log=None, name="", seconds=0.002, wait=0.0):
    while True:
        time.sleep(seconds)  # Stands for the work of a slice.
        if log is not None:
            log.append(name)
        yield wait


@pytest.fixture
def submit():
    submitted = []

    def submit(pool, *lanes, owner="someone", **options):
        submitted.append(Job(owner=owner, label="Job", **options))
        pool.submit(submitted[-1], lanes)
        return submitted[-1]

    yield submit
    for job in submitted:
        job.stop()


def test_many_lanes_earn_no_more_than_one(submit):
    pool, log = Pool(1), []
    submit(pool, *(endless(log, "study") for _ in range(8)), owner="researcher")
    wait_until(lambda: len(log) > 50)
    quick = submit(pool, itertools.islice(endless(log, "quick"), 60), owner="student")
    wait_until(lambda: quick.state == "done")
    meanwhile = log[log.index("quick") : len(log) - log[::-1].index("quick")]
    # Taking turns by lane would give the study 8 slices to each of the quick job's.
    assert meanwhile.count("study") < 4 * meanwhile.count("quick")


def test_a_waiting_lane_holds_no_worker_and_stops_at_once(submit):
    pool, log = Pool(1), []
    paced = submit(pool, endless(log, wait=3600))
    wait_until(lambda: log)
    other = submit(pool, iter([0.0] * 5), owner="other")
    wait_until(lambda: other.state == "done")
    paced.stop()
    wait_until(lambda: paced.state == "stopped")
    assert len(log) == 1


def test_stop_lets_a_lane_keep_its_result(submit):
    kept, begun = [], threading.Event()

    def lane():
        try:
            begun.set()
            yield from endless()
        finally:
            kept.append("best")

    job = submit(Pool(2), lane())
    wait_until(begun.is_set)
    job.stop()
    wait_until(lambda: not job.active)
    assert (job.state, kept) == ("stopped", ["best"])


def test_large_jobs_queue_in_order_and_small_ones_pass(submit):
    pool, size = Pool(2, memory_budget=2**30), 2**29 + 1
    first, second, third = (submit(pool, endless(), memory=size) for _ in range(3))
    small = submit(pool, iter([0.0]))
    wait_until(lambda: small.state == "done")
    assert [job.state for job in (first, second, third)] == ["running", "queued", "queued"]
    first.stop()
    wait_until(lambda: second.state == "running")
    assert third.state == "queued"


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (InputError("Too big."), "Too big."),
        (KeyError("x"), "fault in ocsg"),
        (MemoryError(), "memory"),
    ],
)
def test_a_failure_ends_its_job_and_no_other(submit, fault, words):
    def failing():
        yield 0.0
        raise fault

    pool = Pool(1)
    job = submit(pool, failing(), endless())
    wait_until(lambda: job.state == "failed")
    assert words in str(job.error)
    later = submit(pool, iter([0.0]))
    wait_until(lambda: later.state == "done")


def test_a_job_that_nobody_watches_ends(submit):
    job = submit(Pool(1), endless())
    job.seen -= jobs.ABANDONED_AFTER_SECONDS + 1
    wait_until(lambda: job.state == "abandoned")


def test_a_job_waits_until_it_is_ready(submit):
    compiled = threading.Event()
    job = submit(Pool(1), iter([0.0]), ready=compiled.is_set)
    assert job.state == "preparing"
    compiled.set()
    wait_until(lambda: job.state == "done")


def test_no_plan_is_an_outcome_and_not_a_failure(submit):
    answer = NoPlanError("Dam needs more than there is.", proved=True)

    def solving():
        yield 0.0
        raise answer

    job = submit(Pool(1), solving())
    wait_until(lambda: not job.active)
    assert (job.state, job.no_plan, job.error) == ("no plan", answer, None)


def test_a_lane_gets_only_the_cores_that_no_other_wants(submit):
    pool = Pool(3)
    submit(pool, endless())
    assert pool.cores_to_spare == 3
    prover = submit(pool, endless(wait=3600), owner="student")
    assert pool.cores_to_spare == 2
    study = submit(pool, *(endless() for _ in range(3)), owner="researcher")
    assert pool.cores_to_spare == 1
    prover.stop()
    study.stop()
    wait_until(lambda: pool.cores_to_spare == 3)
