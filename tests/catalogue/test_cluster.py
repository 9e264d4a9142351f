"""Against a real Dask cluster on loopback."""

import os
import signal
import socket
import sys

import dask
import pytest
from distributed import Client, LocalCluster

from slscc_core.catalogue import cluster as module
from slscc_core.catalogue.cluster import cluster_crew
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.errors import InputError, SolverError
from slscc_core.watch import Watch
from tests.catalogue import shop

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}


@pytest.fixture(scope="module")
def cluster():
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        LocalCluster(n_workers=2, threads_per_worker=2, **LOOPBACK) as running,
    ):
        yield running


def test_a_worker_killed_in_mid_run_loses_nothing(cluster):
    request, killed = shop.request(24, {"P5": {"capacity": 1}}), []
    expected = shop.results(plan_catalogue(request, shop.InlineCrew()))
    with Client(cluster, set_as_default=False) as client:
        pids = client.run(os.getpid)

        def kill_a_busy_worker(step):
            if step.done >= 4 and not killed:
                killed.extend([pids[worker] for worker, tasks in client.processing().items() if tasks][:1])
                for pid in killed:
                    os.kill(pid, signal.SIGKILL)

        with cluster_crew(cluster.scheduler_address) as crew:
            catalogue = plan_catalogue(request, crew, resume=False, watch=Watch(kill_a_busy_worker))
    assert killed
    assert shop.results(catalogue) == expected


def test_an_item_that_kills_workers_fails_alone(cluster):
    with cluster_crew(cluster.scheduler_address) as crew:
        catalogue = plan_catalogue(shop.request(4), shop.Swapped(crew, shop.crash, "P1"))
    assert [outcome.status for outcome in catalogue.outcomes()] == ["optimal", "failed", "optimal", "optimal"]


def test_workers_with_other_code_are_refused(cluster, monkeypatch):
    monkeypatch.setattr(module, "source_digest", lambda: "another")
    with cluster_crew(cluster.scheduler_address) as crew, pytest.raises(SolverError, match="another version"):
        plan_catalogue(shop.request(), crew)


def test_a_scheduler_without_workers_is_given_up_on(monkeypatch):
    monkeypatch.setattr(module, "WORKERLESS_SECONDS", 1.5)
    with (
        LocalCluster(n_workers=0, **LOOPBACK) as empty,
        cluster_crew(empty.scheduler_address) as crew,
        pytest.raises(SolverError, match="no worker"),
    ):
        plan_catalogue(shop.request(), crew)


def test_a_scheduler_that_goes_away_ends_the_run(monkeypatch):
    monkeypatch.setattr(module, "CONNECT_SECONDS", 2)
    with (
        LocalCluster(n_workers=0, **LOOPBACK) as empty,
        cluster_crew(empty.scheduler_address) as crew,
        pytest.raises(SolverError, match="connection to the scheduler was lost"),
    ):
        plan_catalogue(shop.request(), crew, watch=Watch(lambda _: empty.close()))


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening, monkeypatch):
    monkeypatch.setattr(module, "CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listening:
            reserved.listen()
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler answered at tcp"), cluster_crew(address):
            pass


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"), cluster_crew(""):
        pass
