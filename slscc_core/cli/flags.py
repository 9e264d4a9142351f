"""Flags that several commands share."""

import argparse
from typing import Any

from slscc_core.methods.registry import METHODS
from slscc_core.model.keys import SETTINGS, Form


def number(text: str) -> float:
    """A flag's text as a number, or an error for argparse to show."""
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"found {text!r}. Write a number, such as 12.5") from None


def fraction(text: str) -> float:
    """A share written as 0.95 or 95%."""
    return number(text[:-1]) / 100 if text.endswith("%") else number(text)


def numbers(text: str) -> list[float]:
    """The numbers in a list with commas between, with or without square brackets."""
    return [number(part) for part in text.strip("[] ").split(",") if text.strip("[] ")]


def per_period(text: str) -> float | list[float]:
    """One number for all periods, or a list with one for each."""
    values = numbers(text)
    return values[0] if len(values) == 1 else values


_FORMS: dict[Form, tuple[Any, str | None]] = {
    Form.AMOUNT: (number, "N"),
    Form.PER_PERIOD: (per_period, "X"),
    Form.FRACTION: (fraction, "P"),
    Form.PERIODS: (number, "N"),
    Form.CHOICE: (str, None),
}


def add_case_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each of a case's costs and rules."""
    group = parser.add_argument_group(
        "costs and rules",
        "X is one number, or one for each period with commas between. P is written as 0.95 or 95%. "
        "Flags override FILE. The target is one of --service-level, --fill-rate and --shortage-cost.",
    )
    for key in SETTINGS.values():
        kind, metavar = _FORMS[key.form]
        group.add_argument(
            "--" + key.name.replace("_", "-"),
            type=kind,
            metavar=metavar or "{" + ",".join(key.choices) + "}",
            help=(key.meaning[0].lower() + key.meaning[1:-1]).replace("%", "%%"),
        )


def case_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The case keys that were given as flags."""
    return {key: getattr(args, key) for key in SETTINGS if getattr(args, key) is not None}


def add_solver_flags(parser: argparse.ArgumentParser, *, plants: bool = False) -> None:
    """Add --method, --gap and --time-limit. With `plants`, the default gap is left to the problem."""
    group = parser.add_argument_group("solver")
    group.add_argument("--method", choices=METHODS, default="auto", metavar="M", help=", ".join(METHODS))
    group.add_argument(
        "--gap",
        type=fraction,
        default=None if plants else 1e-4,
        metavar="G",
        help=f"relative gap to prove (0.0001{'; for a plant 0.002' * plants})",
    )
    group.add_argument(
        "--time-limit",
        type=number,
        metavar="S",
        help="seconds, after which the best plan so far is given" + " (for a plant 60)" * plants,
    )


def add_out_flags(parser: argparse.ArgumentParser, what: str) -> None:
    """Add --out, whose help says `what` is written in which forms, and --decimal-comma."""
    parser.add_argument("--out", metavar="F", help=f"also write {what}")
    parser.add_argument(
        "--decimal-comma", action="store_true", help="write the CSV with semicolons and decimal commas"
    )


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    """Add --json, which prints one JSON object in place of the report."""
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
