"""Flags and input of the commands that start from a history or a forecast."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from slscc_core.cli.flags import add_case_flags, add_solver_flags, fraction, number, numbers
from slscc_core.cli.reader_flags import add_reader_flags, read_options
from slscc_core.common.errors import InputError
from slscc_core.demand.finding import KINDS

if TYPE_CHECKING:
    from slscc_core.reading import Reading


def add_series_arguments(parser: argparse.ArgumentParser, *, forecasts: bool, plants: bool = False) -> None:
    """Add the file and flags for planning from a sales history or, with `forecasts`, a forecast too."""
    parser.add_argument("file", metavar="FILE", help="a sales history" + " or a forecast" * forecasts)
    parser.set_defaults(past_only=not forecasts)
    parser.add_argument("--item", metavar="NAME", help="the item; every item when none is named")
    parser.add_argument("--horizon", type=int, required=True, metavar="N", help="periods to plan")
    group = parser.add_argument_group(
        "demand", "The target is a service level of 95% unless another is given."
    )
    group.add_argument("--seed", type=int, metavar="N", help="seed of the random paths (0)")
    group.add_argument(
        "--scenarios", type=int, metavar="N", help="how many to start from (200); calibration may add more"
    )
    group.add_argument(
        "--no-calibrate",
        dest="calibrate",
        action="store_false",
        help="do not correct the plan to keep its promise on fresh demand",
    )
    if forecasts:
        group.add_argument("--firm-demand", type=numbers, metavar="A,B", help="orders for the first periods")
        group.add_argument("--start", metavar="LABEL", help="a forecast's first period to plan")
        group.add_argument(
            "--correlation",
            type=number,
            metavar="R",
            help="correlation of a forecast's errors from period to period (0.5)",
        )
        group.add_argument(
            "--variability",
            type=fraction,
            metavar="P",
            help="a forecast's standard deviation as a share of its mean",
        )
    _add_edit_flags(parser, periods=forecasts)
    add_solver_flags(parser, plants=plants)
    add_case_flags(parser)
    add_reader_flags(parser)


def _add_edit_flags(parser: argparse.ArgumentParser, *, periods: bool) -> None:
    """A backtest moves through the history, so it takes no edits by period."""
    ranges = " PERIOD is a label, or a range such as 2025-03..2025-06."
    group = parser.add_argument_group("edits to the demand", "Each may be repeated." + ranges * periods)
    group.add_argument(
        "--reverse",
        action="append",
        choices=None if periods else KINDS,
        metavar="FINDING" if periods else "KIND",
        help=f"overrule {'the finding in a period, or ' * periods}all findings of a kind: {', '.join(KINDS)}",
    )
    if not periods:
        return
    group.add_argument("--leave-out", action="append", metavar="PERIOD", help="do not fit a past period")
    for flag, metavar, meaning in (
        ("--correct", "PERIOD=N", "the true demand of a past period"),
        ("--set-demand", "PERIOD=N", "the expected demand of a coming period"),
        ("--scale-demand", "PERIOD=F", "multiply a coming period's demand, as by 1.5 or 150%%"),
    ):
        group.add_argument(flag, action=_ByPeriod, metavar=metavar, help=meaning)


class _ByPeriod(argparse.Action):
    """Gathers each PERIOD=N into one mapping."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, text: Any, flag: str | None = None
    ) -> None:
        period, _, figure = text.rpartition("=")
        try:
            if not period:
                raise argparse.ArgumentTypeError(f"found {text!r}. Write {self.metavar}, such as 2026-03=2")
            value = fraction(figure) if self.dest == "scale_demand" else number(figure)
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentError(self, str(error)) from None
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or {}) | {period.strip(): value})


def plan_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of `plan_series` that were given."""
    from slscc_core.planning.pipeline import OPTIONS

    return {name: value for name in OPTIONS if (value := getattr(args, name, None)) is not None}


def read_series(args: argparse.Namespace) -> "Reading":
    """Read the file, which must hold a sales history or a forecast."""
    from slscc_core.reading import read_file

    options = replace(read_options(args, prefer="history"), past_only=args.past_only)
    return read_file(args.file, options).with_series()


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Put the file's name before a message about its contents."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
