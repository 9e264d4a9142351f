"""Flags that several commands share."""

import argparse
from typing import Any

from slscc_core.methods.registry import METHODS


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"found {text!r}. Write a number, such as 12.5") from None


def fraction(text: str) -> float:
    return number(text[:-1]) / 100 if text.endswith("%") else number(text)


def numbers(text: str) -> list[float]:
    return [number(part) for part in text.strip("[] ").split(",") if text.strip("[] ")]


def per_period(text: str) -> float | list[float]:
    values = numbers(text)
    return values[0] if len(values) == 1 else values


_CASE_FLAGS: dict[str, tuple[Any, str, str]] = {
    "unit_cost": (per_period, "X", "cost of making one unit"),
    "setup_cost": (per_period, "X", "cost of a set-up"),
    "holding_cost": (per_period, "X", "cost of holding one unit for one period"),
    "service_level": (fraction, "P", "probability of no shortage, as 0.95 or 95%%"),
    "initial_stock": (number, "N", "stock on hand before the first period"),
    "holding_basis": (str, "{covered,all}", "the scenarios whose holding cost is minimised"),
    "receipts": (per_period, "X", "orders already placed"),
    "lead_time": (number, "N", "periods before anything new can arrive"),
    "capacity": (per_period, "X", "the most that can arrive in a period"),
    "min_lot": (number, "N", "a lot is 0 or at least this"),
    "lot_multiple": (number, "N", "a lot is a multiple of this"),
}


def add_case_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "costs and rules",
        "X is one number, or one for each period with commas between. Flags override the file.",
    )
    for key, (kind, metavar, meaning) in _CASE_FLAGS.items():
        group.add_argument("--" + key.replace("_", "-"), type=kind, metavar=metavar, help=meaning)


def case_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The case keys that were given as flags."""
    return {key: getattr(args, key) for key in _CASE_FLAGS if getattr(args, key) is not None}


def add_solver_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("solver")
    group.add_argument("--method", choices=METHODS, default="auto", metavar="M", help=", ".join(METHODS))
    group.add_argument("--gap", type=fraction, default=1e-4, metavar="G", help="relative gap to prove (1e-4)")
    group.add_argument("--time-limit", type=number, metavar="S", help="seconds; then the best plan so far")


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
