"""The wheel, installed away from the checkout, and deep links to a server that has served nothing yet."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from slscc_core.storage.folders import ROOT
from slscc_ui.shell.navigation import PAGES
from tests.browser import driver


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The command and environment of a copy that takes only its dependencies from this Python."""
    folder = tmp_path_factory.mktemp("installed")
    # Through the source archive, as a release is built, so that a file missing from either shows.
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "-o", folder, ROOT], check=True)
    site = folder / "site"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*pip, *folder.glob("*.whl")], check=True)
    return site, [str(site / "bin" / "slscc")], {"PYTHONPATH": str(site)}


def test_the_wheel_finds_its_own_samples_and_solves(installed, tmp_path):
    site, command, env = installed
    where = [sys.executable, "-c", "from slscc_core.storage.folders import SAMPLES; print(SAMPLES)"]
    samples = Path(subprocess.check_output(where, cwd=tmp_path, env=env, text=True).strip())
    assert samples.is_relative_to(site)
    solve = [*command, "solve", samples / "wagner_whitin_1958.json", "--json"]
    assert json.loads(subprocess.check_output(solve, cwd=tmp_path, env=env))["cost"] == 864


def test_the_wheel_serves_every_page_with_its_settings(installed, page, tmp_path):
    _, command, env = installed
    with driver.Server(tmp_path, command=command, env=env) as server:
        driver.visit(page, server.url)
        expect(page.get_by_text("Proven optimal")).to_be_visible()
        assert page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"
        for name, (title, _) in list(PAGES.items())[1:]:
            driver.go_to(page, title)
            expect(page).to_have_url(f"{server.url}/{name}")
        assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_to_a_cold_server(page, tmp_path, name):
    with driver.Server(tmp_path) as server:
        driver.visit(page, f"{server.url}/{name}")
        expect(page.get_by_text("Page not found")).to_have_count(0)
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        expect(page).to_have_title(PAGES[name][0] + " · SLSCC")
        driver.go_to(page, "Compare" if name == "plan" else "Plan")
        expect(page.locator("h1")).to_contain_text("Compare" if name == "plan" else "Garden benches")
