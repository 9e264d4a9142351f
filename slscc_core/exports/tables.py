"""A frontier or a backtest as CSV."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from slscc_core.exports.spreadsheet import csv_bytes

if TYPE_CHECKING:
    from slscc_core.backtest.result import Backtest
    from slscc_core.replanning.report import ReplanningReport
    from slscc_core.what_if.frontier import Point


def points_csv(points: "Sequence[Point]", decimal_comma: bool = False) -> bytes:
    """The frontier as CSV, with a row for each level of the target."""
    return _csv([point.to_dict() for point in points], decimal_comma, without="production")


def backtest_csv(backtest: "Backtest | ReplanningReport", decimal_comma: bool = False) -> bytes:
    """The backtest as CSV, with a row for each origin and rule."""
    return _csv(backtest.rows(), decimal_comma)


def _csv(rows: list[dict[str, Any]], decimal_comma: bool, without: str = "") -> bytes:
    keys = [key for key in (rows[0] if rows else ()) if key != without]
    return csv_bytes({key: [row[key] for row in rows] for key in keys}, decimal_comma)
