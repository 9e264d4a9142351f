"""One item's demand over time, as read from a history or a forecast."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, Self

import numpy as np

from slscc_core.common.arrays import Floats

Frequency = Literal["day", "week", "month", "quarter", "year"]
_FIGURES = ("values", "spread", "booked")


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

    def before(self, period: int) -> Self:
        """The history as it stood when that period, counted from 0, began."""
        dates = self.dates and self.dates[:period]
        return replace(
            self, periods=self.periods[:period], values=self.values[:period], dates=dates, elapsed=1.0
        )

    def finished(self) -> Self:
        """The history without its last period, if that is unfinished."""
        return self.before(len(self.periods) - 1) if self.elapsed < 1 else self

    def to_dict(self) -> dict[str, Any]:
        """The series as JSON values, with null for what is unknown."""
        data = vars(self) | {"periods": list(self.periods)}
        for key in _FIGURES:
            if (figures := getattr(self, key)) is not None:
                data[key] = np.where(np.isfinite(figures), figures.astype(object), np.array(None)).tolist()
        return data | {"dates": self.dates and [day.isoformat() for day in self.dates]}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The series back from `to_dict`."""
        parts: dict[str, Any] = {key: np.array(data[key], float) for key in _FIGURES if data[key] is not None}
        parts["dates"] = data["dates"] and tuple(map(date.fromisoformat, data["dates"]))
        parts["periods"] = tuple(data["periods"])
        return cls(**data | parts)
