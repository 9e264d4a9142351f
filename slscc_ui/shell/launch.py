"""Start the dashboard's server."""

import gc
import os
import threading
import time
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from slscc_core.methods.warm_up import load_or_compile_kernels
from slscc_core.storage.folders import ROOT
from slscc_ui.session import access
from slscc_ui.session.origin import LOOPBACK, SHARED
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
    gc.freeze()  # Streamlit collects garbage after every run, and need not search the libraries each time


def serve(
    port: int | None,
    host: str | None,
    browser: bool,
    *,
    names: Sequence[str] = (),
    access_code: str | None = None,
    tls: tuple[Path, Path] | None = None,
) -> None:
    """Run the web app until it is stopped. A `host` to listen on or `names` to answer to make it shared.

    `tls` is a certificate and its key.
    """
    start_workers()  # its imports run beside Streamlit's

    from streamlit.web.cli import main

    if host or names:
        os.environ[SHARED] = "1"
    if access_code:
        os.environ[access.CODE] = access_code
    flags = _host_flags(host, names)
    if port is not None:
        flags.append(f"--server.port={port}")
    if tls:
        flags += [f"--server.sslCertFile={tls[0]}", f"--server.sslKeyFile={tls[1]}"]
    if not browser:
        flags.append("--server.headless=true")
    threading.Thread(target=_prepare_first_page, daemon=True).start()
    main(["run", str(ROOT / "app.py"), *flags], prog_name="slscc app")


def _host_flags(host: str | None, names: Sequence[str]) -> list[str]:
    flags, allowed = [], [*LOOPBACK, *names, *os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split()]
    if host:
        shown = "127.0.0.1" if host in ("0.0.0.0", "::") else host
        flags += [f"--server.address={host}", f"--browser.serverAddress={shown}"]
        allowed.append(shown)
    if names or not os.environ.get(SHARED):
        flags += [f"--server.allowedHosts={name}" for name in dict.fromkeys(allowed)]
    # A proxy may put its own Host in, which leaves the name only in the Origin header.
    return flags + [f"--server.corsAllowedOrigins=https://{name}" for name in names if "*" not in name]
