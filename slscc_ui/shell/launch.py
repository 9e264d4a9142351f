"""Start the dashboard's server."""

import os
import threading
import time
from functools import cache

from slscc_core.methods.warm_up import load_or_compile_kernels
from slscc_core.storage.folders import ROOT
from slscc_ui.session.workers import shared_pool


@cache
def start_workers() -> None:
    """Have the shared pool keep a worker ready, with the solver kernels loaded."""
    shared_pool().keep_ready(load_or_compile_kernels)


def _prepare_first_page() -> None:
    """Once the server runs, do the first page's slow imports while the browser loads its own code."""
    from streamlit import runtime

    while not runtime.exists() or runtime.get_instance().state is runtime.RuntimeState.INITIAL:
        time.sleep(0.02)
    import pandas
    import plotly.graph_objects as go

    go.Figure([go.Bar(x=pandas.RangeIndex(1)), go.Scatter()]).to_json()


def serve(port: int | None, host: str | None, browser: bool) -> None:
    """Run the web app until it is stopped. Giving a `host` marks the server as shared."""
    start_workers()  # its imports run beside Streamlit's

    from streamlit.web.cli import main

    from slscc_ui.session.visitor import SHARED

    flags = [] if port is None else [f"--server.port={port}"]
    if host:
        os.environ[SHARED] = "1"
        shown = "127.0.0.1" if host in ("0.0.0.0", "::") else host
        flags += [f"--server.address={host}", f"--browser.serverAddress={shown}"]
    if not browser:
        flags.append("--server.headless=true")
    threading.Thread(target=_prepare_first_page, daemon=True).start()
    main(["run", str(ROOT / "app.py"), *flags], prog_name="slscc app")
