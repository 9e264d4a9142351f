"""`slscc app`: the dashboard."""

import argparse
import socket

from slscc_core.common.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `slscc app`: where to serve, and whether to open a browser."""
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host",
        metavar="H",
        help="share the server on this address, such as 0.0.0.0; each browser gets its own workspace",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> int:
    """Check the address, then serve the app until it is stopped."""
    from slscc_ui.shell.launch import serve

    _check_address(args.host or "127.0.0.1", args.port or 0)
    serve(args.port, args.host, browser=not args.no_browser)
    return 0


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"cannot listen on {host}, port {port}: {reason}. Choose another --port or --host."
        ) from None
