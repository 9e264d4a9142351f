"""Close periods of a catalogue or a plant by what was really sold and made."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from slscc_core.catalogue.next_run import NextRequest
from slscc_core.catalogue.request import Request
from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.common.words import label_name, quantity
from slscc_core.demand.forecast import planned_periods
from slscc_core.demand.model import in_whole_units
from slscc_core.demand.series import Series
from slscc_core.planning.routine.closing import extended
from slscc_core.planning.routine.handover import Actuals, Plans, PreviousRun, followed_plan
from slscc_core.planning.routine.ledger import FollowedPlan, HistoryEnd
from slscc_core.reading.result import Reading


@dataclass(frozen=True, eq=False)
class ClosingRow:
    """One item's figures for the periods to close. They start from its plan."""

    item: str
    plan: FollowedPlan
    sales: tuple[float, ...]  # as `FollowedPlan.after` takes them
    made: float
    released: float | None  # None without a lead time

    @property
    def periods(self) -> tuple[str, ...]:
        """The labels of the periods to close."""
        return self.plan.case.periods[: len(self.sales) - 1]

    @property
    def overdue(self) -> float:
        """The open orders that were due and did not come."""
        return self.plan.after(np.array(self.sales), self.made, self.released).overdue


def closing_rows(plans: Plans, demand: Reading, is_longer: bool) -> list[ClosingRow]:
    """A row for each planned item of `demand`.

    A longer history closes all the periods that it adds. Otherwise the first closes, at its expected demand.
    """
    rows = []
    for item, series in demand.series.items():
        if item not in plans:
            continue
        plan = followed_plan(plans[item])
        try:
            sales = _added(plans[item], series) if is_longer else _expected(plans[item], series)
            rows.append(_row(item, plan, sales))
        except InputError as error:
            raise InputError(f"{shown(item)}: {error}") from None
    if not rows:
        raise InputError(f"{demand.name} has none of the items that were planned.")
    if not any(row.periods for row in rows):
        raise InputError(f"{demand.name} adds no finished period to the history. Give a longer one.")
    return rows


def goes_beyond(plans: Plans, demand: Reading) -> bool:
    """Whether this is the history that the plans were made from, with more finished periods."""
    for item, series in demand.series.items():
        if not series.is_forecast and (end := plans.get(item, {}).get("opening", {}).get("history_end")):
            finished = series.finished().periods
            if end["period"] in finished[:-1] and end["period"] != finished[-1]:
                return True
    return False


def _added(plan: Mapping[str, Any], series: Series) -> list[float]:
    if series.is_forecast or "history_end" not in plan["opening"]:
        raise InputError("A forecast does not say what was sold. Give the sales history.")
    return HistoryEnd(**plan["opening"]["history_end"]).sales_since(series).tolist()


def _expected(plan: Mapping[str, Any], series: Series) -> list[float]:
    is_whole = in_whole_units(series.values[np.isfinite(series.values)])
    return [float(round(plan["expected_demand"][0], 0 if is_whole else 2)), 0.0]


def _row(item: str, plan: FollowedPlan, sales: list[float]) -> ClosingRow:
    case, closed = plan.case, len(sales) - 1
    plan.after(np.array(sales))  # refuses sales beyond the plan's end
    lots, arrival = plan.lots(np.array(sales[:closed])), closed - 1 + case.lead_time
    released = float(lots[arrival]) if closed and case.lead_time and arrival < case.horizon else None
    return ClosingRow(item, plan, tuple(sales), float((lots + case.receipts)[:closed].sum()), released)


class ClosedPeriods(NamedTuple):
    """The last closing, in JSON values: all that a request needs to go on from it."""

    periods: Sequence[str]
    plans: Plans
    actuals: Mapping[str, Sequence[Any]]  # each item's `Actuals`
    starts: Mapping[str, str]  # each item's first period to plan
    typed: Mapping[str, Sequence[Sequence[Any]]]  # periods and their sales, which the file does not have

    @classmethod
    def of(
        cls,
        plans: Plans,
        rows: Sequence[ClosingRow],
        demand: Reading,
        is_longer: bool,
        carry_overdue: bool = True,
        earlier: "ClosedPeriods | None" = None,
    ) -> Self:
        """Close the rows' periods. `demand` is what they came from, and `earlier` the closing before."""
        sold = {row.item: row.sales[0] for row in rows}
        typed, starts = {}, {}
        for item, series in demand.series.items():
            if series.is_forecast:
                if len(coming := planned_periods(series, 2)) < 2:
                    raise InputError(f"The forecast ends with {coming[0]}. Bring a newer one first.")
                starts[item] = coming[1]
                continue
            if not is_longer:  # an item without a plan gets a blank, and so keeps in step with the others
                total = HistoryEnd.of(series).sold + sold[item] if item in sold else None
                before = earlier.typed.get(item, ()) if earlier else ()
                typed[item] = [*before, [_start(series), total]]
                series = _with_sales(series, typed[item][-1:])
            starts[item] = _start(series)
        actuals = {
            row.item: list(Actuals(len(row.periods), row.sales[0], row.made, row.released, carry_overdue))
            for row in rows
        }
        periods = Counter(row.periods for row in rows if row.periods).most_common(1)[0][0]
        return cls(list(periods), dict(plans), actuals, starts, typed)

    def checked(self) -> Self:
        """With the types that its fields must have, as they may come from a damaged backup."""
        for plan in self.plans.values():
            followed_plan(plan)
        if not self.starts:
            raise ValueError("No item was closed.")
        return self._replace(
            periods=[str(period) for period in self.periods],
            actuals={item: list(Actuals(*figures)) for item, figures in self.actuals.items()},
            starts={item: str(start) for item, start in self.starts.items()},
            typed={
                item: [[period, total and float(total)] for period, total in own]
                for item, own in self.typed.items()
            },
        )

    def applies_to(self, demand: Reading) -> bool:
        """Whether the demand has any of the items that were closed."""
        return not self.plans.keys().isdisjoint(demand.series)

    def differences(self, demand: Reading) -> list[str]:
        """Where a longer history has other sales than were typed, by which the stock has moved on."""
        found = []
        for item, series in demand.series.items():
            if typed := self.typed.get(item):
                finished = series.finished()
                sold = dict(zip(finished.periods, finished.values, strict=True))
                found += [
                    f"{item} sold {quantity(sold[period])} in {label_name(period)}, not {quantity(total)}"
                    for period, total in typed
                    if total is not None and abs(sold.get(period, total) - total) > 1e-9 * total
                ]
        return found

    def demand(self, reading: Reading) -> Reading:
        """The demand as it stood at the closing: with the sales typed in, and without any later ones."""
        usual = Counter(self.starts.values()).most_common(1)[0][0]
        series = {
            item: _starting(_with_sales(own, self.typed.get(item, ())), self.starts.get(item, usual))
            for item, own in reading.series.items()
        }
        return replace(reading, series=series)

    def request(self, request: Request, freeze: int) -> NextRequest:
        """The request for the periods after the closing, with the last plans' first periods frozen."""
        actuals = {item: Actuals(*figures) for item, figures in self.actuals.items()}
        previous = PreviousRun("The last closing", self.plans, freeze, actuals=actuals)
        return NextRequest.of(replace(request, demand=self.demand(request.demand)), previous)


def _start(series: Series) -> str:
    return planned_periods(series, 1)[0]


def _with_sales(series: Series, typed: Sequence[Sequence[Any]]) -> Series:
    """Where the file has a period, its figure counts."""
    for period, total in () if series.is_forecast else typed:
        if _start(series) == period:
            series = extended(series, np.nan if total is None else total - HistoryEnd.of(series).sold)
    return series


def _starting(series: Series, start: str) -> Series:
    if start not in series.periods:
        return series
    if series.is_forecast:
        return replace(series, fitted=series.periods.index(start))
    place = len(series.periods) - 1 - series.periods[::-1].index(start)
    return series if _start(series) == start else series.before(place)
