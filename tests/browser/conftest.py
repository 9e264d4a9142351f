import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Server, launch_chromium, new_page


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A shared server, so that each test's browser starts with a workspace of its own."""
    with Server(tmp_path_factory.mktemp("server"), "--host", "127.0.0.1") as running:
        yield running


@pytest.fixture
def page(browser, server):
    """A new visitor, with no page open yet: start with `visit(page, server.url + "/learn")`."""
    logged = len(server.log.read_text())
    page = new_page(browser)
    yield page
    page.context.close()
    log = server.log.read_text()[logged:]
    assert "Traceback" not in log, log
