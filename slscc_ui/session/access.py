"""The server's access code, and the tickets that spare a browser from giving it again."""

import hmac
import os
import secrets
import threading
import time
import unicodedata
from collections import deque

from slscc_core.common.errors import InputError

CODE = "SLSCC_ACCESS_CODE"
WRONG_PER_MINUTE = 20  # from one address, which a whole classroom may share

_KEY = secrets.token_bytes(32)  # so a ticket cannot be made from a guessed code, and ends with the server
_wrong: deque[tuple[float, str | None]] = deque()  # the last minute's wrong codes: when, and from where
_lock = threading.Lock()


def code() -> str:
    """The access code; empty if the server asks for none."""
    return os.environ.get(CODE, "").strip()


def ticket_for(given: str, token: str, address: str | None) -> str:
    """A ticket for the browser with this token. A wrong code, or too many of them, is an `InputError`."""
    now = time.monotonic()
    with _lock:
        while _wrong and _wrong[0][0] < now - 60:
            _wrong.popleft()
        if sum(earlier == address for _, earlier in _wrong) >= WRONG_PER_MINUTE:
            raise InputError("There were too many wrong codes. Wait a minute and try again.")
        ticket = _signed(given.strip(), token)
        if not accepts(ticket, token):
            _wrong.append((now, address))
            raise InputError("That is not the access code. Ask whoever runs this server.")
    return ticket


def accepts(ticket: str, token: str) -> bool:
    """Whether a ticket lets the browser with this token in. They are compared in constant time."""
    return not code() or hmac.compare_digest(ticket.encode(errors="replace"), _signed(code(), token).encode())


def _signed(text: str, token: str) -> str:
    message = token + unicodedata.normalize("NFC", text)
    return hmac.new(_KEY, message.encode(errors="surrogatepass"), "sha256").hexdigest()
