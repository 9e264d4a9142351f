"""Who a browser is: whether it may come in, and whose workspace it sees."""

import hashlib
import os
import re
import secrets

import streamlit as st
from streamlit import runtime

from slscc_core.storage.database import DAY, LOCAL
from slscc_ui.session import access, origin

_TOKEN, _TICKET, _OWNER = "slscc_visitor", "slscc_access", "slscc_owner"
KEYS = (_TOKEN, _TICKET, _OWNER)  # what the session state holds about the visitor


def is_shared() -> bool:
    """Whether others may reach the server: it is marked as shared, or not bound to loopback."""
    return bool(os.environ.get(origin.SHARED)) or st.get_option("server.address") not in origin.LOOPBACK


def is_misdirected() -> bool:
    """Whether a private server was reached under a name that nobody gave it, and by no proxy."""
    return (
        not is_shared() and not st.get_option("server.allowedHosts") and origin.is_renamed(st.context.headers)
    )


def is_admitted() -> bool:
    """Whether this browser may see pages: it asked for the right host, and gave the access code if any."""
    ticket = st.session_state.get(_TICKET) or str(st.context.cookies.get(_TICKET, ""))
    if is_misdirected() or not access.accepts(ticket, _token()):
        return False
    st.session_state[_TICKET] = ticket
    return True


def admit(code: str) -> None:
    """Let this browser in. A wrong code is an `InputError`."""
    st.session_state[_TICKET] = access.ticket_for(code, _token(), st.context.ip_address)


def owner() -> str:
    """The name under which this visitor's data is kept.

    A plainly local request to a private server has one owner; any other browser is known by a secret cookie.
    """
    if not is_admitted():
        st.stop()  # whatever asks, nothing of a workspace is served
    if _OWNER not in st.session_state:
        local = _is_local()
        _stop_if_dropped()
        st.session_state[_OWNER] = LOCAL if local else hashlib.sha256(_token().encode()).hexdigest()
    return str(st.session_state[_OWNER])


def remember() -> None:
    """Set or renew the cookies by which this browser is known.

    Streamlit can read cookies but not set them, so a script does.
    """
    names = (_TOKEN, _TICKET) if access.code() else () if owner() == LOCAL else (_TOKEN,)
    if names:
        secure = "(location.protocol === 'https:' ? '; secure' : '')"
        cookies = (
            f"{name}={st.session_state[name]}; path=/; max-age={400 * DAY}; samesite=lax" for name in names
        )
        script = "".join(f"document.cookie = '{cookie}' + {secure};" for cookie in cookies)
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _is_local() -> bool:
    if is_shared():
        return False
    context, port = st.context, st.get_option("server.port")
    return not _is_served() or origin.is_plainly_local(context.headers, context.ip_address, context.url, port)


def _is_served() -> bool:
    return runtime.exists() and not st.get_option("global.appTest")


def _stop_if_dropped() -> None:
    """A dropped connection has no headers or cookies, so the browser would be taken for a stranger."""
    if _is_served() and not st.context.headers:
        st.stop()


def _token() -> str:
    if _TOKEN not in st.session_state:
        _stop_if_dropped()
        sent = str(st.context.cookies.get(_TOKEN, ""))
        st.session_state[_TOKEN] = sent if re.fullmatch(r"[0-9a-f]{32}", sent) else secrets.token_hex(16)
    return str(st.session_state[_TOKEN])
