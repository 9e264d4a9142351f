"""Many visitors at once, over Streamlit's own protocol: twenty Chromium tabs would starve the server."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from slscc_core import read_case, solve
from slscc_core.common.words import quantity
from slscc_core.storage.folders import SAMPLES
from tests.browser.driver import Server

VISITORS = 20


def run_page(socket, setup_cost=None, field=None):
    """The elements of one whole run of the planning page."""
    request = BackMsg()
    request.rerun_script.SetInParent()
    if field:
        request.rerun_script.widget_states.widgets.add(id=field, double_value=setup_cost)
    socket.send(request.SerializeToString())
    elements = []
    while True:
        message = ForwardMsg.FromString(socket.recv(timeout=120))
        if message.delta.HasField("new_element"):
            elements.append(message.delta.new_element)
        if (
            message.HasField("script_finished")
            and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
        ):
            return elements


def plan_cost(url, setup_cost, together):
    address = re.sub("^http", "ws", url) + "/_stcore/stream"
    with connect(
        address, subprotocols=["streamlit"], origin=url, proxy=None, max_size=None, open_timeout=120
    ) as socket:
        field = next(e.number_input.id for e in run_page(socket) if e.number_input.label == "Set-up cost")
        together.wait(120)
        for _ in range(300):
            elements = run_page(socket, setup_cost, field)
            assert not any(e.HasField("exception") for e in elements)
            if any("Proven optimal" in e.markdown.body for e in elements):
                return next(e.metric.body for e in elements if e.metric.label == "Plan cost")
    return None


def test_twenty_visitors_get_their_own_answers_from_bounded_workers(tmp_path):
    case, costs = read_case(SAMPLES / "monthly.json"), [500 * n for n in range(1, VISITORS + 1)]
    together = Barrier(VISITORS)
    with Server(tmp_path, "--host", "127.0.0.1", env={"SLSCC_WORKERS": "3"}) as server:
        with ThreadPoolExecutor(VISITORS) as threads:
            answers = list(threads.map(lambda cost: plan_cost(server.url, cost, together), costs))
        workers = psutil.Process(server.process.pid).children()
    assert answers == [quantity(solve(case.replace(setup_cost=cost), "enumerate").cost) for cost in costs]
    assert 1 <= len(workers) <= 3
    left = psutil.wait_procs(workers, timeout=10)[1]
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in left)
