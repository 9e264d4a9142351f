import errno
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from slscc_core.common.errors import Cancelled, InputError, SolverError
from slscc_core.runtime import processes
from slscc_core.runtime.pool import Pool
from tests import calls


@pytest.fixture
def pool():
    pool = Pool(2)
    yield pool
    pool.close()


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def ended(job):
    assert job.finished.wait(60)
    return job


def first_event(job):
    until(lambda: job.events)
    return job.events[0]


def gone(pid):
    try:
        process = psutil.Process(pid)
        # A killed process shows as a zombie before its last thread has ended.
        return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() == 1
    except psutil.NoSuchProcess:
        return True


def test_every_job_gets_its_own_answer_from_a_bounded_pool(pool):
    done = [ended(job) for job in [pool.submit(calls.double, n) for n in range(20)]]
    assert [(job.events, job.value[1]) for job in done] == [([n], 2 * n) for n in range(20)]
    assert len({job.value[0] for job in done}) <= 2


def test_a_long_job_holds_up_no_other_and_cancel_keeps_its_answer(pool):
    slow = pool.submit(calls.until_cancelled)
    first_event(slow)
    assert ended(pool.submit(calls.double, 1)).value[1] == 2
    pool.cancel(slow)
    assert ended(slow).value == "best so far"


def test_cancel_reaches_jobs_that_have_not_started(pool):
    three = [pool.submit(calls.until_cancelled) for _ in range(3)]
    for job in reversed(three):
        pool.cancel(job)
    assert isinstance(ended(three[2]).error, Cancelled)
    assert all(ended(job).value or isinstance(job.error, Cancelled) for job in three)


def test_a_job_that_ignores_cancel_is_killed_with_its_children(pool, monkeypatch):
    monkeypatch.setattr("slscc_core.runtime.pool.GRACE_SECONDS", 0.1)
    job = pool.submit(calls.deaf)
    pids = first_event(job)
    pool.cancel(job)
    assert isinstance(ended(job).error, Cancelled)
    until(lambda: all(map(gone, pids)))


def test_a_killed_worker_gives_a_message_and_is_replaced(pool):
    job = pool.submit(calls.until_cancelled)
    psutil.Process(first_event(job)).kill()
    assert "worker process was stopped" in str(ended(job).error)
    idle = ended(pool.submit(calls.double, 1)).value[0]
    psutil.Process(idle).kill()
    until(lambda: gone(idle))
    assert ended(pool.submit(calls.double, 4)).value[1] == 8


def test_errors_come_back_as_messages(pool):
    expected, bug = (ended(pool.submit(calls.fail, flag)).error for flag in (True, False))
    assert (type(expected), str(expected)) == (InputError, "row 3")
    assert type(bug) is SolverError and "KeyError" in str(bug)


def test_no_worker_outlives_a_killed_server():
    script = """
import time
from slscc_core.runtime.pool import Pool
from tests import calls
job = Pool(1).submit(calls.deaf)
while not job.events:
    time.sleep(0.02)
print(*job.events[0], flush=True)
time.sleep(120)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as server:
        pids = [int(word) for word in server.stdout.readline().split()]
        server.kill()
    assert len(pids) == 2
    until(lambda: all(map(gone, pids)))


def no_room(*_, **__):
    raise OSError(errno.ENOMEM, "Cannot allocate memory")


def no_thread(_):
    raise RuntimeError("can't start new thread")


@pytest.mark.parametrize(
    ("place", "failure"), [("subprocess.Popen", no_room), ("threading.Thread.start", no_thread)]
)
def test_a_job_that_cannot_start_says_so_and_the_pool_recovers(pool, monkeypatch, place, failure):
    with monkeypatch.context() as patch:
        patch.setattr(place, failure)
        pool.keep_ready()
        jobs = [pool.submit(calls.double, 1) for _ in range(3)]
    assert all("No worker process could be started" in str(job.error) for job in jobs)
    assert pool.call(calls.double, 2)[1] == 4


def test_without_room_for_another_worker_a_job_waits_for_the_busy_one(pool, monkeypatch):
    slow = pool.submit(calls.until_cancelled)
    monkeypatch.setattr("subprocess.Popen", no_room)
    waiting = pool.submit(calls.double, 3)
    worker = first_event(slow)
    pool.cancel(slow)
    assert ended(waiting).value == (worker, 6)


def test_the_windows_way_kills_children_too(pool, monkeypatch):
    job = pool.submit(calls.deaf)
    pids = first_event(job)
    monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(processes, "os", None)
    assert processes.own_group() == {"creationflags": 0x200}
    processes.kill_with_children(pids[0])
    until(lambda: all(map(gone, pids)))
    ended(job)
    processes.kill_with_children(pids[0])  # it is gone by now, which is no error
