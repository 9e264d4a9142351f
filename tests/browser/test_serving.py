"""Who gets in, and whose work they see. Other hosts' names appear only in headers."""

import re
import shutil
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus

from slscc_core import Case
from slscc_core.storage.folders import ROOT
from slscc_ui.shell.navigation import PAGES
from tests.browser import driver
from tests.browser.driver import enter, press, visit
from tests.browser.test_plan import server_with
from tests.browser.wire import relay, run_page, session

PRIVATE = Case([5, 7], name="Private benches")
SAMPLE = "Garden benches"
NAME = "plan.example.test"


def shown(server, page="compare", **request):
    with session(server, **request) as connection:
        return str(run_page(connection, page))


def test_streamlit_run_gives_the_local_workspace_only_to_a_plainly_local_request(tmp_path):
    server = server_with(tmp_path, PRIVATE)
    flags = [f"--server.port={server.port}", "--server.headless=true"]
    server.command = [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", *flags]
    with server, relay(server) as port:
        renamed = shown(server, "", host=f"{NAME}:{server.port}")
        assert "Unknown address" in renamed and "benches" not in renamed
        assert PRIVATE.name in shown(server)
        assert PRIVATE.name in shown(server, host=f"localhost:{server.port}")
        proxied = [
            shown(server, port=port),
            shown(server, headers={"X-Forwarded-For": "127.0.0.1"}),
            shown(server, host=NAME, headers={"X-Forwarded-Proto": "https"}),
        ]
    assert all(SAMPLE in page and PRIVATE.name not in page for page in proxied)
    assert len({re.search(r"slscc_visitor=(\w+)", page)[1] for page in proxied}) == 3


def test_a_private_server_refuses_other_names(tmp_path):
    with server_with(tmp_path, PRIVATE) as server:
        with pytest.raises(InvalidStatus, match="403"):
            shown(server, host=f"{NAME}:{server.port}")
        assert PRIVATE.name in shown(server, host=f"[::1]:{server.port}")


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_https(tmp_path):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(f"{make} -out cert.pem -keyout key.pem".split(), cwd=tmp_path, check=True)
    flags = ["--tls-cert", "cert.pem", "--tls-key", "key.pem"]
    with driver.Server(tmp_path, *flags, trust=tmp_path / "cert.pem") as server:
        plain = socket.create_connection(("127.0.0.1", server.port))
        with server.tls.wrap_socket(plain, server_hostname="127.0.0.1") as secure:
            secure.sendall(b"GET /_stcore/health HTTP/1.0\r\n\r\n")
            assert b"200 OK" in secure.recv(100)


def test_a_named_server_guards_every_page_with_its_code(tmp_path):
    with server_with(tmp_path, PRIVATE, "--allow-host", NAME, "--access-code", "Żółw 7") as server:
        for page in ("plan", *PAGES, ""):  # the first is a deep link to a cold server
            locked = shown(server, page, host=NAME)
            assert "Access code" in locked and "benches" not in locked and "cookie" not in locked
        with pytest.raises(InvalidStatus, match="403"):
            shown(server, host="other.test")

        with session(server) as connection:
            form = run_page(connection, "compare")
            field = next(e.text_input.id for e in form if e.HasField("text_input"))
            submit = {"id": next(e.button.id for e in form if e.HasField("button")), "trigger_value": True}
            wrong, right = (
                str(run_page(connection, "compare", [{"id": field, "string_value": code}, submit]))
                for code in ("Zolw 7", "Żółw 7")
            )
        assert "not the access code" in wrong and "benches" not in wrong
        assert SAMPLE in right and PRIVATE.name not in right
        token, ticket = re.findall(r"slscc_\w+=\w+", right)
        assert SAMPLE in shown(server, headers={"Cookie": f"{token}; {ticket}"})
        assert "benches" not in shown(server, headers={"Cookie": f"slscc_visitor={'0' * 32}; {ticket}"})


def test_a_visitor_who_lost_their_cookies_gives_the_code_and_restores_their_work(page, tmp_path):
    def come_in():
        visit(page, server.url + "/compare")
        expect(page.get_by_test_id("stSidebar")).to_have_count(0)
        enter(page, "Enter the code that you were given", "oak")
        expect(page.locator("h1")).to_have_text("Compare")
        page.get_by_text("Back up or restore").click()

    def restore(data):
        file = {"name": "workspace.zip", "mimeType": "application/zip", "buffer": data}
        page.locator("input[type=file]").set_input_files(file)

    with driver.Server(tmp_path, "--host", "127.0.0.1", env={"SLSCC_ACCESS_CODE": "oak"}) as server:
        come_in()
        enter(page, "Set-up cost", 777)
        press(page, "Save")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download workspace").click()
        backup = started.value.path().read_bytes()

        page.context.clear_cookies()
        come_in()
        expect(page.get_by_role("button", name="Saved cases (0)")).to_be_visible()
        restore(backup[:-30])
        expect(page.get_by_text("This file is no workspace")).to_be_visible()
        driver.settle(page)
        restore(backup)
        expect(page.get_by_label("Set-up cost", exact=True)).to_have_value("777")
        page.reload()
        expect(page.get_by_role("button", name="Saved cases (1)")).to_be_visible()
        assert "Traceback" not in server.log.read_text()
