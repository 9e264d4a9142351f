import psutil
import pytest

from slscc_core.common.errors import InputError
from slscc_core.runtime.pool import Pool
from slscc_core.storage.workspace import Workspace
from slscc_ui.catalogue import runs
from tests.catalogue import shop


@pytest.fixture(autouse=True)
def small_server(monkeypatch):
    pool = Pool(2)
    monkeypatch.setattr(runs, "shared_pool", lambda: pool)
    monkeypatch.setattr(runs, "_runs", {})
    monkeypatch.setattr(runs, "MOST_RUNS", 4)
    yield
    pool.close()


def test_visitors_share_a_bounded_pool_but_no_results():
    before = set(psutil.Process().children(recursive=True))
    owners = {"first": 2, "second": 3, "third": 2, "fourth": 1}
    for owner, count in owners.items():
        runs.start(owner, runs.CatalogueRun(shop.request(count)))
    with pytest.raises(InputError, match="4 catalogues already"):
        runs.start("fifth", runs.CatalogueRun(shop.request(1)))
    for owner, count in owners.items():
        run = runs.latest(owner)
        assert run.finished.wait(120)
        assert list(run.items["Status"]) == ["Optimal"] * count
    assert len(set(psutil.Process().children(recursive=True)) - before) == 2

    runs.start("fifth", runs.CatalogueRun(shop.request(1)))
    run = runs.latest("fifth")
    assert run.finished.wait(120)
    assert run.catalogue.reused == 0
    assert runs.latest("first") is None


def test_the_last_run_outlasts_the_server_unless_it_is_damaged():
    runs.start("owner", runs.CatalogueRun(shop.request(2), signature="inputs"))
    assert runs.latest("owner").finished.wait(120)
    before = runs.latest("owner").items
    runs._runs.clear()
    runs.restore("owner")
    assert runs.latest("owner").signature == "inputs" and runs.latest("owner").items.equals(before)

    Workspace("owner").blobs.put({"catalogue/result": b'{"format": 1, "id": 1, "signature": 1, "plant": {}}'})
    runs.restore("owner")
    assert runs.latest("owner") is None
