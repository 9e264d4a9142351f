"""Whose workspace a browser sees."""

import hashlib
import os
import re
import secrets

import streamlit as st

SHARED = "SLSCC_SHARED"  # set by `slscc app --host`
_COOKIE = "slscc_visitor"
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def is_shared() -> bool:
    """Whether others may reach the server: it is marked as shared, or not bound to loopback."""
    return bool(os.environ.get(SHARED)) or st.get_option("server.address") not in _LOOPBACK


def owner() -> str:
    """The name under which this visitor's data is kept.

    One owner on a private server; on a shared one, each browser is known by a secret cookie.
    """
    return hashlib.sha256(_token().encode()).hexdigest() if is_shared() else "local"


def remember() -> None:
    """On a shared server, set the cookie by which this browser is known.

    Streamlit can read cookies but not set them, so a script does.
    """
    if is_shared():
        cookie = f"{_COOKIE}={_token()}; path=/; max-age={400 * 86400}; samesite=lax"
        st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)


def _token() -> str:
    if _COOKIE not in st.session_state:
        sent = str(st.context.cookies.get(_COOKIE, ""))
        st.session_state[_COOKIE] = sent if re.fullmatch(r"[0-9a-f]{32}", sent) else secrets.token_hex(16)
    return str(st.session_state[_COOKIE])
