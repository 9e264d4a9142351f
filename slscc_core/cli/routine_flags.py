"""The flags that go on from the previous run."""

import argparse


def add_routine_flags(parser: argparse.ArgumentParser) -> None:
    """Add --previous, --freeze and --counted."""
    group = parser.add_argument_group(
        "period after period",
        "Stock and open orders move on as if the last plan was followed, unless other figures are given than "
        "last time.",
    )
    group.add_argument("--previous", metavar="F", help="the last run's JSON, to go on from and compare with")
    group.add_argument("--freeze", type=int, metavar="N", help="keep its lots in the first N periods")
    group.add_argument(
        "--counted",
        action="store_true",
        help="the stock and open orders given are today's, even if unchanged",
    )
