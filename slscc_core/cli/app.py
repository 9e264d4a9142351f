"""`slscc app`: the dashboard."""

import argparse
import re
import socket
from pathlib import Path

from slscc_core.common.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc app`: where to serve, to whom, and whether to open a browser."""
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    sharing = parser.add_argument_group("sharing")
    sharing.add_argument(
        "--host",
        metavar="H",
        help="share the server on this address, such as 0.0.0.0; each browser gets its own workspace",
    )
    sharing.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="share the server under this name, such as a proxy's, and refuse other names; may be repeated",
    )
    sharing.add_argument(
        "--access-code",
        metavar="CODE",
        help="ask every browser for this code; SLSCC_ACCESS_CODE does so without showing it to other users",
    )
    sharing.add_argument(
        "--tls-cert", type=Path, metavar="FILE", help="serve HTTPS with this PEM certificate"
    )
    sharing.add_argument("--tls-key", type=Path, metavar="FILE", help="the certificate's private key")


def run(args: argparse.Namespace) -> int:
    """Check the arguments, then serve the app until it is stopped."""
    from slscc_ui.shell.launch import serve

    if args.access_code is not None and not args.access_code.strip():
        raise InputError("--access-code is empty. Give a code, or leave the flag out.")
    names = [_host_name(text) for text in args.allow_host]
    tls = _checked_tls(args.tls_cert, args.tls_key)
    _check_address(args.host or "127.0.0.1", args.port or 0)
    serve(args.port, args.host, not args.no_browser, names=names, access_code=args.access_code, tls=tls)
    return 0


def _host_name(text: str) -> str:
    """The name alone, also from an address that was pasted whole."""
    found = re.fullmatch(
        r"(?:https?://)?(?:((?:\*\.)?[\w.-]+)|\[([\da-f:]+)\])(?::\d+)?(?:/.*)?", text.lower()
    )
    if not found:
        raise InputError(f"--allow-host: {text!r} is no host name. Write one such as plan.example.com.")
    return found[1] or found[2]


def _checked_tls(certificate: Path | None, key: Path | None) -> tuple[Path, Path] | None:
    import ssl

    if not certificate and not key:
        return None
    if not certificate or not key:
        raise InputError("--tls-cert and --tls-key go together. Give both.")
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError as error:
        raise InputError(
            f"cannot serve HTTPS with {certificate} and {key}: {error.strerror}. "
            "Give a PEM certificate and its key, without a passphrase."
        ) from None
    return certificate.resolve(), key.resolve()


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"cannot listen on {host}, port {port}: {reason}. Choose another --port or --host."
        ) from None
