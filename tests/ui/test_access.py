import time
from collections import deque

import pytest

from slscc_core import InputError
from slscc_core.cli import main
from slscc_ui.session import access
from slscc_ui.session.origin import is_plainly_local, is_renamed
from slscc_ui.shell import launch

DIRECT = {"Host": "localhost:8501", "Origin": "http://localhost:8501"}


def test_a_direct_request_is_local():
    assert is_plainly_local(DIRECT, None, "http://localhost:8501/learn", 8501)
    assert is_plainly_local({"Host": "[::1]"}, None, None, 80)


@pytest.mark.parametrize(
    "change",
    [
        *({name: "1"} for name in ("Forwarded", "X-Forwarded-Host", "X-Real-Ip", "Via", "Cf-Connecting-Ip")),
        *(
            {"Host": host}
            for host in ("", "localhost", "localhost:9000", "localhost:x", "localhost.a.test:8501")
        ),
        *({"Origin": origin} for origin in ("https://plan.test", "http://localhost:9000", "null")),
    ],
    ids=str,
)
def test_any_sign_of_a_proxy_makes_a_visitor(change):
    assert not is_plainly_local(DIRECT | change, None, None, 8501)


def test_so_do_the_address_and_the_address_bar():
    assert not is_plainly_local(DIRECT, "192.0.2.1", None, 8501)
    assert not is_plainly_local(DIRECT, None, "https://plan.test/", 8501)
    assert is_renamed({"Host": "a.test:8501"}) and not is_renamed({"Host": "a.test", "Via": "1.1 proxy"})


def test_guessing_is_slowed_for_the_guesser_only(monkeypatch):
    monkeypatch.setenv(access.CODE, "café")
    monkeypatch.setattr(access, "_wrong", deque())
    now = time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: now)
    for guess in ["", "caf", "\ud800", *map(str, range(access.WRONG_PER_MINUTE - 3))]:
        with pytest.raises(InputError, match="not the access code"):
            access.ticket_for(guess, "token", "guesser")
    with pytest.raises(InputError, match="too many"):
        access.ticket_for("café", "token", "guesser")
    ticket = access.ticket_for(" cafe\u0301", "token", "another")
    now += 61
    assert access.ticket_for("café", "token", "guesser") == ticket
    assert access.accepts(ticket, "token") and not access.accepts("é", "token")
    monkeypatch.setenv(access.CODE, "changed")
    assert not access.accepts(ticket, "token")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--access-code", " "], "--access-code is empty"),
        (["--allow-host", "a b"], "is no host name"),
        (["--tls-key", "key.pem"], "go together"),
        (["--tls-cert", "missing.pem", "--tls-key", "missing.pem"], "No such file"),
        (["--tls-cert", __file__, "--tls-key", __file__], "Give a PEM certificate"),
    ],
)
def test_bad_flags_start_no_server(flags, message, capsys, monkeypatch):
    monkeypatch.setattr(launch, "serve", None)
    assert main(["app", *flags]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "hosts", "origins"),
    [
        ([], ["127.0.0.1", "localhost", "::1"], []),
        (["--host", "127.0.0.1"], [], []),
        (
            ["--allow-host", "https://Plan.test:8443/", "--allow-host", "*.class.test"],
            ["127.0.0.1", "localhost", "::1", "plan.test", "*.class.test"],
            ["https://plan.test"],
        ),
    ],
)
def test_the_names_that_streamlit_is_given(flags, hosts, origins, monkeypatch):
    words = []
    monkeypatch.setenv("SLSCC_SHARED", "")
    monkeypatch.setattr(launch, "start_workers", lambda: None)
    monkeypatch.setattr(launch, "_prepare_first_page", lambda: None)
    monkeypatch.setattr("streamlit.web.cli.main", lambda given, **_: words.extend(given))
    assert main(["app", *flags]) == 0
    for option, values in (("allowedHosts", hosts), ("corsAllowedOrigins", origins)):
        assert [word.partition("=")[2] for word in words if option in word] == values
