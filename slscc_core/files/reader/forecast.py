"""A forecast: its bounds become a standard deviation."""

from statistics import NormalDist

import numpy as np

from slscc_core import checks
from slscc_core.arrays import Floats
from slscc_core.files.reader.facts import Facts
from slscc_core.files.reader.history import note_repeats
from slscc_core.files.reader.numbers import Numbers
from slscc_core.files.reader.options import Log, ReadError
from slscc_core.files.reader.panel import Panel, first_true
from slscc_core.files.reader.reading import Reading
from slscc_core.series import Series
from slscc_core.words import counted, percent

_USUAL_INTERVAL = 0.8  # Prophet's


def forecast(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    if facts.cells is None:
        raise ReadError("a forecast needs a column of figures. Choose it.", "quantity_column")
    values = numbers.read(facts.cells)
    panel = Panel.of(facts, values, log)
    means, deviation = panel.sum(values), _deviation(facts, values, numbers, log)
    spread = None if deviation is None else np.sqrt(panel.sum(deviation**2))
    note_repeats(panel, facts, log)
    if spread is not None and panel.count().max() > 1:
        log.note("Where forecasts are added up, their errors are taken to be independent.")
    if (negative := int((means < 0).sum())) > 0:
        log.note(f"Planning counts a negative forecast as 0; there are {negative:,}.")
    past, line, series = _past(facts, panel, numbers, log), panel.line, {}
    for n in np.flatnonzero(~np.isnan(means).all(axis=1)):
        span = _span(panel, n, means[n], log)
        series[panel.names[n]] = Series(
            panel.names[n],
            line.labels[span],
            np.maximum(np.nan_to_num(means[n, span]), 0),
            line.frequency,
            line.dates and line.dates[span],
            None if spread is None else np.nan_to_num(spread[n, span]),
            is_forecast=True,
            fitted=past - span.start if span.start < past < span.stop else 0,
        )
    totals = {
        name: float(np.nansum(row)) for name, row in zip(panel.names, means, strict=True) if name in series
    }
    return Reading("forecast", periods=panel.periods, frequency=line.frequency, totals=totals, series=series)


def _span(panel: Panel, n: int, means: Floats, log: Log) -> slice:
    known = np.flatnonzero(~np.isnan(means))
    span = slice(int(known[0]), int(known[-1]) + 1)
    if len(known) < span.stop - span.start:
        if log.options.missing != "zero" and not (
            panel.line.frequency == "day" and log.options.missing is None
        ):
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
    sides = {
        side: numbers.read(facts.beside[side])
        for side in ("lower", "upper", "spread")
        if side in facts.beside
    }
    if not sides:
        log.note("The forecast has no bounds or standard deviation, so it says nothing of its uncertainty.")
        return None
    for side, figures in sides.items():
        wrong = {
            "lower": figures > means + 1e-9 * abs(means),
            "upper": figures < means - 1e-9 * abs(means),
            "spread": figures < 0,
        }[side]
        if wrong.any() and (
            side == "spread"
            or wrong.mean() > 0.5
            or (len(sides) == 2 and (wrong & (sides["lower"] > sides["upper"])).any())
        ):
            what = (
                "is negative"
                if side == "spread"
                else f"is on the wrong side of the forecast for its {side} bound"
            )
            raise facts.beside[side].fault(
                *first_true(wrong), f"{{}} {what}. Correct it, or choose another column.", f"{side}_column"
            )
        blank = np.isnan(figures) & ~np.isnan(means)
        if blank.any():  # fitted periods may come without bounds, but the future may not
            log.note(
                f"No uncertainty is assumed where the {side} column is blank, first at {facts.beside[side].place(*first_true(blank))}."
            )
    if "spread" in sides:
        return sides["spread"]
    level = log.options.interval or facts.interval or _USUAL_INTERVAL
    log.chose("interval", level)
    if not (log.options.interval or facts.interval):
        log.note(
            f"The file does not say how likely its bounds are. They are read as an {percent(level)} interval, Prophet's default; correct that if it is another."
        )
    above, below = sides.get("upper", np.nan) - means, means - sides.get("lower", np.nan)
    # A lower bound of exactly 0 was cut off there, and would understate the spread.
    half = np.where(
        np.isnan(below) | (below == means) & ~np.isnan(above),
        above,
        np.where(np.isnan(above), below, (above + below) / 2),
    )
    return np.abs(half) / NormalDist().inv_cdf((1 + level) / 2)


def _past(facts: Facts, panel: Panel, numbers: Numbers, log: Log) -> int:
    """How many leading periods only fit the past: those with actual sales, or before the weekday changes."""
    line, past, why = panel.line, 0, ""
    if log.options.first_period is not None:
        return 0
    if "actual" in facts.beside:
        sold = np.flatnonzero(~np.isnan(panel.sum(numbers.read(facts.beside["actual"]))).all(axis=0))
        past, why = int(sold[-1]) + 1 if len(sold) else 0, "they have actual sales"
    elif line.dates and line.frequency == "week":
        changes = np.flatnonzero(np.diff([when.weekday() for when in line.dates]))
        past, why = int(changes[0]) + 1 if len(changes) == 1 else 0, "the weekday of the dates changes there"
    if not 0 < past < len(line.labels):
        if len(line.labels) > 60:
            log.note(
                f"Planning starts at {line.labels[0]}. If the forecast also covers the past, set the first period."
            )
        return 0
    log.note(
        f"Planning starts at {line.labels[past]}. The {counted(past, line.frequency or 'period')} before it "
        f"look like a fit to the past, as {why}. Set the first period to start elsewhere."
    )
    return past
