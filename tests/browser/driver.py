"""A real server and a real Chromium, and the moves that users make in them."""

import os
import shutil
import socket
import ssl
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
# In milliseconds. Only a failing test waits this long.
PATIENCE = int(os.environ.get("SLSCC_TEST_PATIENCE", 180)) * 1000
expect.set_options(timeout=PATIENCE)

_used_ports = []


def free_port():
    """A port that an earlier server has left, if there is one: the browser has cached its scripts."""
    while True:
        port = _used_ports.pop() if _used_ports else 0
        try:
            with socket.create_server(("127.0.0.1", port)) as probe:
                return probe.getsockname()[1]
        except OSError:
            if not port:
                raise


class Server:
    """`slscc app` on a free loopback port, with its data in `folder`. `trust` is its certificate, if any."""

    def __init__(self, folder, *flags, command=(sys.executable, "-m", "slscc_core"), env=None, trust=None):
        self.port = port = free_port()
        self.tls = trust and ssl.create_default_context(cafile=trust)
        self.url = f"{'https' if trust else 'http'}://127.0.0.1:{port}"
        self.folder, self.log = folder, folder / "server.log"
        self.command = [*command, "app", "--port", str(port), "--no-browser", *flags]
        self.env = {**os.environ, "SLSCC_DATA": str(folder), **(env or {})}

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self.env, cwd=self.folder, stdout=log, stderr=log
            )
        direct = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=self.tls)
        )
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
        _used_ports.append(self.port)


def launch_chromium(playwright, *flags):
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    args = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        *flags,
    ]
    return playwright.chromium.launch(executable_path=found, args=args)


def new_page(browser, viewport=LAPTOP, scheme="light"):
    """A visitor with cookies of their own. Their first visit costs three times as much as one in `page`."""
    context = browser.new_context(viewport=viewport, color_scheme=scheme)
    context.set_default_timeout(PATIENCE)
    context.add_init_script(path=Path(__file__).with_name("traffic.js"))
    return context.new_page()


def become_new_visitor(page):
    """Forget all that a test did in the tab, but keep the scripts that it has fetched and compiled."""
    context = page.context
    for other in context.pages:
        if other is not page:
            other.close()
    page.evaluate("try { localStorage.clear(); sessionStorage.clear() } catch {}")
    page.goto("about:blank")
    for place in (page, context):
        place.unroute_all(behavior="ignoreErrors")
    context.clear_cookies()
    context.clear_permissions()
    context.set_offline(False)
    page.set_viewport_size(LAPTOP)
    page.emulate_media(color_scheme="light")
    page.mouse.move(0, 0)


def settle(page):
    """Wait until the page has run to its end and no job is in progress, then check for a traceback."""
    page.locator("h1").first.wait_for()
    page.evaluate("window.quiet = {}")
    # Widgets send a change up to 200 ms late. The page's timers fire in order however slow it is,
    # so one of 250 ms that is set now ends after theirs.
    page.wait_for_function(
        """() => {
            const busy = window.awaitingServer || document.querySelector(
                '[data-test-script-state]:not([data-test-script-state=notRunning]), '
                + '[class*="-cancel"] button, [data-testid=stSkeleton]');
            const quiet = window.quiet = busy ? {} : window.quiet ?? {};
            if (!busy) quiet.timer ??= setTimeout(() => requestAnimationFrame(() => quiet.over = true), 250);
            return quiet.over;
        }""",
        polling=40,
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
    table = page.locator("[data-testid=stDataFrame]:has(.dvn-scroller)").nth(editor)

    def reached(row, column):
        cell = table.locator(f"tr[aria-rowindex='{row + 2}'] td[aria-colindex='{column + 1}']")
        expect(cell).to_have_attribute("aria-selected", "true")

    table.locator("td").first.wait_for(state="attached")
    # A click on the selected cell would open it.
    if table.locator("td[aria-selected=true]").count():
        table.locator("canvas").first.press("Escape")
        expect(table.locator("td[aria-selected=true]")).to_have_count(0)
    table.locator(".dvn-scroller").click(position={"x": 70, "y": 50})
    reached(0, 0)
    for step in range(1, row + column + 1):
        page.keyboard.press("ArrowDown" if step <= row else "ArrowRight")
        reached(min(step, row), max(step - row, 0))


def type_in_cell(page, row, column, text, editor=0):
    select_cell(page, row, column, editor)
    page.keyboard.press("Enter")
    field = page.locator("#portal input, #portal textarea").first
    field.press("ControlOrMeta+a")
    field.press_sequentially(str(text))
    field.press("Enter")
    settle(page)
