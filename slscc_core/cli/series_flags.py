"""Flags and input of the commands that start from a history or a forecast."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from slscc_core.cli.flags import add_case_flags, add_solver_flags, fraction, number, numbers
from slscc_core.cli.reader_flags import add_reader_flags, read_options
from slscc_core.common.errors import InputError

if TYPE_CHECKING:
    from slscc_core.reading import Reading


def add_series_arguments(parser: argparse.ArgumentParser, *, forecasts: bool) -> None:
    """Add the file and flags for planning from a sales history or, with `forecasts`, a forecast too."""
    parser.add_argument("file", metavar="FILE", help="a sales history" + " or a forecast" * forecasts)
    parser.add_argument("--item", metavar="NAME", help="the item; every item when none is named")
    parser.add_argument("--horizon", type=int, required=True, metavar="N", help="periods to plan")
    group = parser.add_argument_group("demand", "The service level is 95% unless --service-level is given.")
    group.add_argument("--seed", type=int, metavar="N", help="of the random paths (0)")
    group.add_argument(
        "--scenarios", type=int, metavar="N", help="to start from (200); calibration may add more"
    )
    group.add_argument(
        "--no-calibrate", dest="calibrate", action="store_false", help="do not correct the service level"
    )
    if forecasts:
        group.add_argument("--firm-demand", type=numbers, metavar="A,B", help="orders for the first periods")
        group.add_argument("--start", metavar="LABEL", help="a forecast's first period to plan")
        group.add_argument(
            "--correlation",
            type=number,
            metavar="R",
            help="of a forecast's errors from period to period (0.5)",
        )
        group.add_argument(
            "--variability", type=fraction, metavar="P", help="a forecast's spread as a share of its mean"
        )
    add_solver_flags(parser)
    add_case_flags(parser)
    add_reader_flags(parser)


def plan_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of `plan_series` that were given."""
    from slscc_core.planning.pipeline import OPTIONS

    return {name: value for name in OPTIONS if (value := getattr(args, name, None)) is not None}


def read_series(args: argparse.Namespace) -> "Reading":
    """Read the file, which must hold a sales history or a forecast."""
    from slscc_core.reading import read_file

    return read_file(args.file, read_options(args, prefer="history")).with_series()


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Put the file's name before a message about its contents."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
