"""Against a real Dask cluster on loopback."""

import json
import os
import signal
import socket
import sys

import dask
import pytest
from distributed import Client, LocalCluster

from slscc_core.catalogue import cluster as module
from slscc_core.catalogue.cluster import cluster_executor
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.cli import main
from slscc_core.common.errors import InputError, SolverError
from slscc_core.runtime.progress import Watch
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
    expected = shop.results(plan_catalogue(request, shop.InlineExecutor()))
    with Client(cluster, set_as_default=False) as client:
        pids = client.run(os.getpid)

        def kill_a_busy_worker(step):
            if step.done >= 4 and not killed:
                killed.extend([pids[worker] for worker, tasks in client.processing().items() if tasks][:1])
                for pid in killed:
                    os.kill(pid, signal.SIGKILL)

        with cluster_executor(cluster.scheduler_address) as executor:
            catalogue = plan_catalogue(request, executor, resume=False, watch=Watch(kill_a_busy_worker))
    assert killed
    assert shop.results(catalogue) == expected


def test_an_item_that_kills_workers_fails_alone(cluster):
    with cluster_executor(cluster.scheduler_address) as executor:
        catalogue = plan_catalogue(shop.request(4), shop.Swapped(executor, shop.crash, "P1"))
    assert [outcome.status for outcome in catalogue.outcomes()] == ["optimal", "failed", "optimal", "optimal"]


def test_workers_with_other_code_are_refused(cluster, monkeypatch):
    monkeypatch.setattr(module, "source_digest", lambda: "another")
    with (
        cluster_executor(cluster.scheduler_address) as executor,
        pytest.raises(SolverError, match="another version"),
    ):
        plan_catalogue(shop.request(), executor)


def test_the_command_line_prints_only_its_json(cluster, tmp_path, capfd):
    sales = shop.sales_csv(tmp_path / "sales.csv", 3)
    status = main(["plan", str(sales), "--horizon", "3", "--json", "--scheduler", cluster.scheduler_address])
    assert (status, json.loads(capfd.readouterr().out)["planned"]) == (0, 3)


@pytest.mark.parametrize(("closes", "message"), [(False, "no worker"), (True, "scheduler was lost")])
def test_a_scheduler_that_has_no_workers_or_goes_away_ends_the_run(closes, message, monkeypatch):
    monkeypatch.setattr(module, "WORKERLESS_SECONDS", 20 if closes else 1.5)
    monkeypatch.setattr(module, "CONNECT_SECONDS", 5)
    with (
        LocalCluster(n_workers=0, **LOOPBACK) as empty,
        cluster_executor(empty.scheduler_address) as executor,
        pytest.raises(SolverError, match=message),
    ):
        plan_catalogue(shop.request(), executor, watch=Watch(lambda _: closes and empty.close()))


@pytest.mark.parametrize("address", ["", "nonsense://"])
def test_an_address_that_is_none(address):
    with pytest.raises(InputError, match="give its address"), cluster_executor(address):
        pass


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening, monkeypatch):
    monkeypatch.setattr(module, "CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listening:
            reserved.listen()
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler answered at tcp"), cluster_executor(address):
            pass


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"), cluster_executor(""):
        pass


def test_a_plant_is_fitted_on_the_cluster(cluster, tmp_path, capsys):
    items, resources = tmp_path / "items.csv", tmp_path / "resources.csv"
    items.write_text("Item,Resource,Run time\nP0,Saw,1\nP1,Saw,1\n")
    resources.write_text("Resource,Capacity\nSaw,100000\n")
    files = [
        str(shop.sales_csv(tmp_path / "sales.csv", 2)),
        "--items",
        str(items),
        "--resources",
        str(resources),
    ]
    flags = ["--horizon", "3", "--holding-cost", "1", "--json", "--scheduler", cluster.scheduler_address]
    assert main(["plan", *files, *flags]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [item["calibration"]["verdict"] in ("confirmed", "not_needed") for item in data["items"]] == [
        True
    ] * 2
    assert data["resources"][0]["load"][0] == sum(item["production"][0] for item in data["items"]) > 0
