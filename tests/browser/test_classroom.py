"""Many visitors at once, over Streamlit's own protocol: twenty Chromium tabs would starve the server."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import psutil

from slscc_core import read_case, solve
from slscc_core.common.words import quantity
from slscc_core.storage.folders import SAMPLES
from tests.browser.driver import Server
from tests.browser.wire import SECONDS, run_page, session

VISITORS = 20


def plan_cost(server, setup_cost, together):
    with session(server) as socket:
        field = next(e.number_input.id for e in run_page(socket) if e.number_input.label == "Set-up cost")
        together.wait(SECONDS)
        for _ in range(1000):
            elements = run_page(socket, widgets=[{"id": field, "double_value": setup_cost}])
            if any("Proven optimal" in e.markdown.body for e in elements):
                return next(e.metric.body for e in elements if e.metric.label == "Plan cost")
    return None


def test_twenty_visitors_get_their_own_answers_from_bounded_workers(tmp_path):
    case, costs = read_case(SAMPLES / "monthly.json"), [500 * n for n in range(1, VISITORS + 1)]
    together = Barrier(VISITORS)
    with Server(tmp_path, "--host", "127.0.0.1", env={"SLSCC_WORKERS": "3"}) as server:
        with ThreadPoolExecutor(VISITORS) as threads:
            answers = list(threads.map(lambda cost: plan_cost(server, cost, together), costs))
        workers = psutil.Process(server.process.pid).children()
    assert answers == [quantity(solve(case.replace(setup_cost=cost), "enumerate").cost) for cost in costs]
    assert 1 <= len(workers) <= 3
    left = psutil.wait_procs(workers, timeout=10)[1]
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in left)
