import os
import sys
import tempfile

import pytest
from hypothesis import HealthCheck, settings

from slscc_core.runtime.cores import cores

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """`-n auto`: a process with one thread for each usable core. Each may hold a browser, so four at most."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    return min(cores(), 4)


def pytest_sessionstart(session):
    """Compile the solvers once, and not in every process and server that finds the cache cold."""
    from slscc_core.methods import compact, lot_path
    from slscc_core.plant.search import annealing

    if not hasattr(session.config, "workerinput") and not lot_path.is_warm():
        lot_path.warm_up()
        compact.warm_up()
        annealing.COMPILER.compile()


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path_factory, monkeypatch):
    # pytest's own numbering would list all earlier tests' folders each time.
    monkeypatch.setenv("SLSCC_DATA", tempfile.mkdtemp(prefix="data", dir=tmp_path_factory.getbasetemp()))


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its page as `__main__`, which a later test's spawned process would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
