import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Server, become_new_visitor, launch_chromium, new_page

# A test's page is gone before V8's optimising compilers have paid for themselves.
THRIFTY = (
    "--js-flags=--max-optimized-bytecode-size=0 --no-maglev --no-flush-bytecode --min-semi-space-size=64",
    "--force-prefers-reduced-motion",
)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright, *THRIFTY)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A shared server, so that each test's browser starts with a workspace of its own."""
    with Server(tmp_path_factory.mktemp("server"), "--host", "127.0.0.1") as running:
        yield running


@pytest.fixture(scope="package")
def spare_tabs():
    """The tab that the last test left. Loading Streamlit and Plotly in a new one is most of a short test."""
    return []


@pytest.fixture
def page(browser, spare_tabs, request):
    """A new visitor, with no page open yet: start with `visit(page, server.url + "/learn")`."""
    server = request.getfixturevalue("server") if "server" in request.fixturenames else None
    logged = server.log.stat().st_size if server else 0
    page = spare_tabs.pop() if spare_tabs else new_page(browser)
    yield page
    if not page.is_closed():
        become_new_visitor(page)
        spare_tabs.append(page)
    log = server.log.read_bytes()[logged:].decode(errors="replace") if server else ""
    assert "Traceback" not in log, log
