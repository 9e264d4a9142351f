"""One item's demand over time, as read from a history or a forecast."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from slscc_core.common.arrays import Floats

Frequency = Literal["day", "week", "month", "quarter", "year"]


@dataclass(frozen=True, eq=False)
class Series:
    """Consecutive periods, oldest first."""

    item: str
    periods: tuple[str, ...]
    values: Floats  # sales, or a forecast's mean; NaN where unknown
    frequency: Frequency | None = None
    dates: tuple[date, ...] | None = None  # one for each period, when the file has a calendar
    spread: Floats | None = None  # a forecast's standard deviation
    is_forecast: bool = False
    fitted: int = 0  # leading periods of a forecast that only fit the past; a plan starts after them
    booked: Floats | None = None  # customer orders beside a forecast: the least demand of each period
    elapsed: float = 1.0  # the share of a history's last period that its figure covers
