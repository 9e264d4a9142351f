"""Where a request comes from. A loopback address says little: a proxy on this machine has one too."""

import re
from collections.abc import Mapping
from urllib.parse import urlsplit

SHARED = "SLSCC_SHARED"  # says that no request is local; `slscc app --host` and `--allow-host` set it
LOOPBACK = ("127.0.0.1", "localhost", "::1")
_PROXY_HEADER = re.compile(r"forwarded|^via$|(real|client|connecting)-ip$|^x-original-", re.IGNORECASE)


def is_plainly_local(headers: Mapping[str, str], address: str | None, url: str | None, port: int) -> bool:
    """Whether all about a request says that a browser on this machine asked this server's `port` directly.

    `address` is None for loopback, and `url` is what the browser's address bar shows, if it said so.
    """
    places = [f"//{headers.get('Host', '')}", *filter(None, [headers.get("Origin"), url])]
    direct = all(name in LOOPBACK and asked in (port, _implied(port)) for name, asked in map(_split, places))
    return direct and address is None and not _is_forwarded(headers)


def is_renamed(headers: Mapping[str, str]) -> bool:
    """Whether a request names another host without a proxy's headers, as in DNS rebinding."""
    return (
        "Host" in headers and _split(f"//{headers['Host']}")[0] not in LOOPBACK and not _is_forwarded(headers)
    )


def _is_forwarded(headers: Mapping[str, str]) -> bool:
    return any(map(_PROXY_HEADER.search, headers))


def _implied(port: int) -> int | None:
    """Browsers leave the standard ports out."""
    return None if port in (80, 443) else port


def _split(url: str) -> tuple[str | None, int | None]:
    try:
        parts = urlsplit(url)
        return parts.hostname, parts.port
    except ValueError:
        return None, None
