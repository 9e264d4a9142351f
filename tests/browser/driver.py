"""A real server and a real Chromium, and the moves that users make in them."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
PATIENCE = (
    int(os.environ.get("SLSCC_TEST_PATIENCE", 90)) * 1000
)  # milliseconds; a cold machine compiles the solver first
expect.set_options(timeout=PATIENCE)


class Server:
    """`slscc app` on a free loopback port, with its data in `folder`."""

    def __init__(self, folder, *flags, command=(sys.executable, "-m", "slscc_core"), env=None):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        self.folder, self.log = folder, folder / "server.log"
        self.command = [*command, "app", "--port", str(port), "--no-browser", *flags]
        self.env = {**os.environ, "SLSCC_DATA": str(folder), **(env or {})}

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self.env, cwd=self.folder, stdout=log, stderr=log
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + PATIENCE / 1000
        while time.monotonic() < deadline and self.process.poll() is None:
            with suppress(OSError), direct.open(f"{self.url}/_stcore/health", timeout=5):
                return self
            time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.kill()


def launch_chromium(playwright):
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    flags = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ]
    return playwright.chromium.launch(executable_path=found, args=flags)


def new_page(browser, viewport=LAPTOP, scheme="light"):
    """A visitor with cookies of their own."""
    context = browser.new_context(viewport=viewport, color_scheme=scheme)
    context.set_default_timeout(PATIENCE)
    return context.new_page()


def settle(page):
    """Wait until the page has run to its end and no job is in progress, then check for a traceback."""
    page.locator("h1").first.wait_for()
    page.evaluate("window.quietSince = undefined")
    page.wait_for_function(
        """() => {
            const busy = document.querySelector(
                '[data-test-script-state]:not([data-test-script-state=notRunning]), '
                + '[class*="-cancel"] button, [data-testid=stSkeleton]');
            if (busy || window.quietSince === undefined) window.quietSince = performance.now();
            return performance.now() - window.quietSince > 400;
        }""",
        polling=50,
    )
    errors = page.get_by_test_id("stException")
    assert not errors.count(), errors.first.inner_text()


def visit(page, url):
    page.goto(url)
    settle(page)


def go_to(page, title):
    """Follow the navigation bar, which keeps the session."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    settle(page)


def enter(page, label, value):
    field = page.get_by_label(label, exact=True).and_(page.locator("input")).first
    field.fill(str(value))
    field.press("Enter")
    settle(page)


def choose(page, label, option, wait=True):
    page.get_by_test_id("stSelectbox").filter(has_text=label).get_by_role("combobox").click()
    page.get_by_role("option", name=option, exact=True).click()
    if wait:
        settle(page)


def open_sample(page, name):
    page.get_by_role("button", name="Samples").click()
    page.get_by_role("menuitem", name=name).click()
    settle(page)


def metric(page, label):
    """The value of a headline figure, as a locator."""
    named = page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
    return page.get_by_test_id("stMetric").filter(has=named).get_by_test_id("stMetricValue").first


def download(page, label):
    """The path of the file behind an entry of the planning page's Download menu."""
    entry = page.get_by_role("button", name=label)
    if not entry.is_visible():
        page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    with page.expect_download() as started:
        entry.click()
    return started.value.path()


def select_cell(page, row, column, editor=0):
    """Select a cell of a table editor, counted from 0. The table is a canvas, so this walks by keyboard."""
    grid = page.locator("[data-testid=stDataFrame] .dvn-scroller").nth(editor)
    grid.click(position={"x": 70, "y": 50})
    page.wait_for_timeout(200)
    page.keyboard.press("Escape")
    grid.click(position={"x": 70, "y": 50})
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
        page.wait_for_timeout(80)
        page.keyboard.press(key)
    page.wait_for_timeout(200)


def type_in_cell(page, row, column, text, editor=0):
    select_cell(page, row, column, editor)
    page.keyboard.press("Enter")
    field = page.locator("#portal input, #portal textarea").first
    field.press("ControlOrMeta+a")
    field.press_sequentially(str(text), delay=30)
    field.press("Enter")
    settle(page)
