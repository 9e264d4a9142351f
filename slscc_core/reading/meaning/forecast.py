"""A forecast: its bounds become a standard deviation."""

import re
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed, percent
from slscc_core.demand.series import Series
from slscc_core.reading.cells.table import first_true, where
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.layout.schedule import reported
from slscc_core.reading.meaning.history import note_repeats
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.result import Reading
from slscc_core.reading.values.numbers import Numbers

_USUAL_INTERVAL = 0.8  # Prophet's
_BOOKED = "The orders in {} consume the forecast: they are the least demand of their period."


def forecast(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    """Read the facts as a forecast: each item's mean demand, and its spread if the file gives one."""
    if facts.cells is None:
        raise ReadError("a forecast needs a column of figures. Choose it.", "quantity_column")
    values = _without_joining_row(facts, numbers.read(facts.cells), numbers, log)
    orders = numbers.read(facts.beside["booked"]) if "booked" in facts.beside else None
    if orders is not None:  # the nearest periods may have orders only
        values = np.where(np.isnan(values) & (orders > 0), 0, values)
        log.note(_BOOKED.format(facts.beside["booked"].quoted([0])))
    panel = Panel.of(facts, values, log)
    means, deviation = panel.sum(values), _deviation(facts, values, numbers, log)
    spread = None if deviation is None else np.sqrt(panel.sum(deviation**2))
    booked = None if orders is None else np.maximum(np.nan_to_num(panel.sum(orders)), 0)
    note_repeats(panel, facts, log)
    if spread is not None and panel.count().max() > 1:
        log.note("Where forecasts are added up, their errors are taken to be independent.")
    if (negative := int((means < 0).sum())) > 0:
        log.note(f"Planning counts a negative forecast as 0; there are {negative:,}.")
    past, line, series = _past(facts, panel, numbers, log), panel.line, {}
    if spread is not None:
        _check_spread(facts, panel, np.isnan(spread) & ~np.isnan(means), past)
    listed_in = panel.count() > 0
    unlisted = ~listed_in & listed_in.any(axis=0)
    for n in where(~np.isnan(means).all(axis=1)):
        span = _span(panel, n, means[n], unlisted[n], log)
        series[panel.names[n]] = Series(
            panel.names[n],
            line.labels[span],
            np.maximum(np.nan_to_num(means[n, span]), 0),
            line.frequency,
            line.dates and line.dates[span],
            None if spread is None else np.nan_to_num(spread[n, span]),
            is_forecast=True,
            fitted=past - span.start if span.start < past < span.stop else 0,
            booked=None if booked is None else booked[n, span],
        )
    totals = {
        name: float(np.nansum(row)) for name, row in zip(panel.names, means, strict=True) if name in series
    }
    reading = Reading(
        "forecast", periods=panel.periods, frequency=line.frequency, totals=totals, series=series
    )
    if "actual" not in facts.beside:
        return reading
    if spread is None and booked is None:
        log.note(f"To plan from {facts.beside['actual'].quoted([0])} instead, correct the kind to a history.")
    return replace(reading, actual_column=facts.beside["actual"].name(0))


def with_orders(reading: Reading, facts: Facts, name: str, numbers: Numbers, log: Log) -> Reading:
    """The forecast with the booked orders of a master schedule, which has them in rows of their own."""
    if facts.cells is None:
        return reading
    values = np.nan_to_num(numbers.read(facts.cells))
    panel = Panel.of(facts, values, log.copy())
    orders = dict(zip(panel.names, np.maximum(np.nan_to_num(panel.sum(values)), 0), strict=True))
    place, series = {label: t for t, label in enumerate(panel.line.labels)}, dict(reading.series)
    for item in series.keys() & orders.keys():
        booked = [orders[item][place[label]] if label in place else 0.0 for label in series[item].periods]
        series[item] = replace(series[item], booked=np.array(booked))
    log.note(_BOOKED.format(checks.shown(name)))
    if unplanned := [item for item, row in orders.items() if row.sum() > _booked(series.get(item)) + 1e-6]:
        log.note(f"Check this: orders without a forecast are not planned, as for {listed(unplanned)}.")
    return replace(reading, series=series)


def _booked(series: Series | None) -> float:
    return 0 if series is None or series.booked is None else float(series.booked.sum())


def _without_joining_row(facts: Facts, values: Floats, numbers: Numbers, log: Log) -> Floats:
    """Excel begins its forecast with a copy of the last sales, to join the lines of its chart."""
    if "actual" not in facts.beside or facts.cells is None:
        return values
    actual = numbers.read(facts.beside["actual"])
    both = ~np.isnan(values) & ~np.isnan(actual)
    if both.sum() != 1 or abs(values[both] - actual[both]) > 0.01 or (~np.isnan(values)).sum() < 2:
        return values
    log.note(f"Left out as a copy of the last sales: the forecast at {facts.cells.place(*first_true(both))}.")
    return np.where(both, np.nan, values)


def _span(panel: Panel, n: int, means: Floats, unlisted: Mask, log: Log) -> slice:
    """From an item's first figure to its last. A list has no row for it where no demand is expected."""
    known = np.flatnonzero(~np.isnan(means))
    span = slice(int(known[0]), int(known[-1]) + 1)
    if len(known) < span.stop - span.start:
        sparse = panel.line.frequency == "day" or unlisted[span][np.isnan(means[span])].all()
        if log.options.missing != "zero" and not (sparse and log.options.missing is None):
            period = panel.line.labels[span.start + int(np.isnan(means[span]).argmax())]
            raise ReadError(
                f"{checks.shown(panel.names[n])} has no forecast for {period}. "
                "Fill it in, or count missing periods as zero.",
                "missing",
            )
        log.chose("missing", "zero")
        log.note("Periods without a forecast count as zero.")
    return span


def _deviation(facts: Facts, means: Floats, numbers: Numbers, log: Log) -> Floats | None:
    """The standard deviation beside each mean."""
    if "spread" in facts.beside:
        spread = numbers.read(cells := facts.beside["spread"])
        if (spread < 0).any():
            raise cells.fault(*first_true(spread < 0), "{} is negative. Correct it.", "spread_column")
        return spread
    if not facts.beside.keys() & {"lower", "upper"}:
        log.note("The forecast has no bounds or standard deviation, so it says nothing of its uncertainty.")
        return None
    lower, upper = (
        numbers.read(facts.beside[side]) if side in facts.beside else means * np.nan
        for side in ("lower", "upper")
    )
    if (crossed := lower > upper).any():
        problem = "{} is above the upper bound. Correct it, or choose another column."
        raise facts.beside["lower"].fault(*first_true(crossed), problem, "lower_column")
    # A lower bound of exactly 0 was cut off there, and would understate the spread.
    half = np.where(np.isnan(lower) | (lower == 0), upper - means, (upper - lower) / 2)
    half = np.where(np.isnan(upper), means - lower, half)
    return np.abs(half) / NormalDist().inv_cdf((1 + _interval(facts, log)) / 2)


def _interval(facts: Facts, log: Log) -> float:
    level = log.options.interval or facts.interval
    log.chose("interval", level or _USUAL_INTERVAL)
    if level is None:
        log.note(
            f"The bounds are read as an {percent(_USUAL_INTERVAL)} interval, Prophet's default, as the file "
            "does not say. Correct the interval if it is another."
        )
    elif log.options.interval is None and not re.search(
        r"\d", "".join(c.label for c in facts.beside.values())
    ):
        why = ", Excel's default" * (level == 0.95 and "actual" in facts.beside)
        log.note(f"The bounds are read as a {percent(level)} interval{why}. Correct it if need be.")
    return level or _USUAL_INTERVAL


def _check_spread(facts: Facts, panel: Panel, blank: Mask, past: int) -> None:
    """Fitted periods may come without bounds, but the future may not."""
    if blank[:, past:].any():
        name, period = first_true(blank[:, past:])
        cells = next(facts.beside[side] for side in ("spread", "upper", "lower") if side in facts.beside)
        problem = "this forecast has no bounds or spread. Fill them in, or set a later first period."
        raise cells.fault(*panel.cell(name, past + period), problem, "first_period")


def _past(facts: Facts, panel: Panel, numbers: Numbers, log: Log) -> int:
    """How many leading periods only fit the past: those with actual sales, or before the weekday changes."""
    line, past, why = panel.line, 0, ""
    if log.options.first_period is not None:
        return 0
    if "actual" in facts.beside:
        sold = panel.sum(numbers.read(facts.beside["actual"]))
        past, why = reported(np.fmax.reduce(sold)), "they have actual sales"
    elif line.dates and line.frequency == "week":
        changes = np.flatnonzero(np.diff([when.weekday() for when in line.dates]))
        past, why = int(changes[0]) + 1 if len(changes) == 1 else 0, "the weekday of the dates changes there"
    if not 0 < past < len(line.labels):
        if len(line.labels) > 60:
            log.note(
                f"Planning starts at {line.labels[0]}. If that is in the past, set a later first period."
            )
        return 0
    log.note(
        f"Planning starts at {line.labels[past]}. The {counted(past, line.frequency or 'period')} before it "
        f"look like a fit to the past, as {why}. Set the first period to start elsewhere."
    )
    return past
