"""What is usual around each period of a history, measured by medians so that odd periods cannot hide."""

import math
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.demand.model import in_whole_units
from slscc_core.demand.screening import SEASONS, is_intermittent
from slscc_core.demand.series import Frequency


@dataclass(frozen=True)
class Durations:
    """How many periods things last, at one frequency."""

    neighbours: int  # that set the baseline
    spike: int  # at most; what lasts longer is a level
    stock_out: int  # at most, at the end of a history; a longer silence is a dead item
    drift: int  # of a yearly peak from one year to the next


DURATIONS: dict[Frequency | None, Durations] = {
    "day": Durations(28, 6, 42, 3),
    "week": Durations(12, 4, 10, 1),
    "month": Durations(8, 2, 4, 0),
    "quarter": Durations(6, 1, 2, 0),
    "year": Durations(6, 1, 1, 0),
    None: Durations(8, 2, 6, 0),
}
LEAST_NOISE = 0.02
MOST = 0.6  # the share of years in which a thing must show to be yearly


@dataclass(frozen=True, eq=False)
class Baseline:
    """A history against its running median, on the logarithmic scale. Periods without a sale are NaN."""

    usual: Floats  # the demand to expect
    excess: Floats  # the logarithm of sales over the usual sale
    noise: Floats  # the standard deviation of an ordinary period's excess
    count: int  # of the periods that the noise was measured on

    def limit(self, z: float) -> Floats:
        """The excess that is as rare as `z` normal deviations, given that the noise is an estimate."""
        return self.noise * student(z, 0.8 * (self.count - 1))


def baseline_of(values: Floats, frequency: Frequency | None) -> Baseline:
    """The baseline of a history with at least two sales. Intermittent orders are set against all others."""
    sales = np.where(values > 0, values, np.nan)
    logs = np.log(sales)
    if is_intermittent(values):
        level = np.full(len(values), np.nanmedian(logs))
        usual = np.exp(level) * np.mean(values[~np.isnan(values)] > 0)
    else:
        week = _weekday_pattern(values, frequency)
        level = running_median(logs - week, DURATIONS[frequency].neighbours) + week
        usual = np.exp(level)
    excess = logs - level
    counting = np.exp(-level / 2) if in_whole_units(sales[sales > 0]) else 0 * level
    noise = np.maximum(counting, max(robust_deviation(excess), LEAST_NOISE))
    return Baseline(usual, excess, noise, int((sales > 0).sum()))


def without_weekdays(values: Floats, frequency: Frequency | None) -> Floats:
    """Each day's sales divided by its weekday's factor. Other periods stay as they are."""
    return values / np.exp(_weekday_pattern(values, frequency))


def _weekday_pattern(values: Floats, frequency: Frequency | None) -> Floats:
    """The logarithm of each day's weekday factor; zeros unless it has sold for three weeks."""
    if frequency != "day" or np.count_nonzero(values > 0) < 15:
        return np.zeros(len(values))
    logs = np.log(np.where(values > 0, values, np.nan))
    rest = np.pad(logs - running_median(logs, 14), (0, -len(logs) % 7), constant_values=np.nan)
    return np.resize(np.nan_to_num(row_medians(rest.reshape(-1, 7).T)), len(values))


def running_median(values: Floats, count: int) -> Floats:
    """For each period, the median of the `count` known values around it, without its own."""
    known = np.flatnonzero(~np.isnan(values))
    count = min(count, len(known) - 1)
    place = np.minimum(np.searchsorted(known, np.arange(len(values))), len(known) - 1)
    around = np.clip(place - count // 2, 0, len(known) - count - 1)[:, None] + np.arange(count)
    return np.median(values[known[around + (around >= place[:, None])]], axis=1)


def other_cycles(values: Floats, places: Ints, length: float) -> Floats:
    """For each place, a row of the values a whole number of cycles before and after it; NaN if unknown."""
    cycles = np.arange(1, len(values) / length + 1)
    others = places[:, None] + np.round(length * np.concatenate([-cycles, cycles])).astype(int)
    return np.pad(values, 1, constant_values=np.nan)[np.clip(others + 1, 0, len(values) + 1)]


def cycles_of(frequency: Frequency | None) -> tuple[float, ...]:
    """The lengths of the seasons that a baseline does not allow for."""
    return SEASONS[frequency][frequency == "day" :]


def runs(marked: Mask, known: Mask) -> list[Ints]:
    """The places of each unbroken run of marked periods. Unknown periods break nothing."""
    places = np.flatnonzero(known)
    picked = np.flatnonzero(marked[places])
    return np.split(places[picked], np.flatnonzero(np.diff(picked) > 1) + 1) if len(picked) else []


def row_medians(table: Floats) -> Floats:
    """The median of each row's known values; NaN, and no warning, where there are none."""
    ordered, known, rows = np.sort(table, axis=1), (~np.isnan(table)).sum(axis=1), np.arange(len(table))
    return (ordered[rows, (known - 1) // 2] + ordered[rows, known // 2]) / 2


def robust_deviation(errors: Floats) -> float:
    """The standard deviation around zero, without the errors that the median error shows to be wild."""
    sizes = np.abs(errors[~np.isnan(errors)])
    if not len(sizes):
        return 0.0
    return float(np.sqrt(np.mean(sizes[sizes <= 5 * np.median(sizes)] ** 2)))


def student(z: float, freedom: float) -> float:
    """About the quantile of Student's t that is as far out as the normal quantile `z`."""
    return math.sqrt(freedom * math.expm1(z * z / freedom))
