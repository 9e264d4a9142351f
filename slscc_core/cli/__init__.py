"""The `slscc` command. Each subcommand is a module with `add_arguments(parser)` and `run(args)`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from slscc_core.common.errors import InputError, SlsccError
from slscc_core.runtime.streams import forgiving_streams

COMMANDS = {
    "app": "open the dashboard",
    "solve": "solve a case, a plant, or a scenario table with cost flags",
    "read": "show what a file is read as",
    "plan": "plan from a history or a forecast: one item, every item, or a plant",
    "backtest": "replay plans against what a history really did",
    "frontier": "show cost against service level, fill rate or shortage cost",
}
FAILED, BAD_INPUT, INFEASIBLE, INTERRUPTED = 1, 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `slscc` command that the arguments name, and return its exit status."""
    with forgiving_streams():
        try:
            args = _parse(list(sys.argv[1:] if argv is None else argv))
            status = int(args.run(args))
            sys.stdout.flush()
            return status
        except SlsccError as error:
            print(f"slscc: {error}", file=sys.stderr)
            return BAD_INPUT if isinstance(error, InputError) else FAILED
        except KeyboardInterrupt:
            return INTERRUPTED


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="slscc",
        description="The cheapest production plan that avoids shortage with a chosen probability.",
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, job in COMMANDS.items():
        # Without abbreviations, a new flag can never change the meaning of an old command line.
        command = commands.add_parser(name, help=job, description=job.capitalize() + ".", allow_abbrev=False)
        if words[:1] == [name]:  # the others' imports would only slow this one down
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(words)
