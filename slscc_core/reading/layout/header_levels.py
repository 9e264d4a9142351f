"""Headings on two levels: years over months, and measures over or under periods or items."""

import re
from collections.abc import Sequence
from itertools import pairwise

from slscc_core.common import checks
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.likeness import one_family, unlike
from slscc_core.reading.layout.measures import are_measures, sole_demand, take_as_forecast
from slscc_core.reading.options import EVERY, Log, Question, ReadOptions
from slscc_core.reading.values.forecast_words import looks_ahead, looks_back
from slscc_core.reading.values.numbers import rough
from slscc_core.reading.values.periods import period_run, read_labels
from slscc_core.reading.values.roles import DEMAND, role
from slscc_core.reading.values.stamps import FINANCIAL_YEAR, LAST_OF_YEAR, RECENT_YEAR

Headings = list[str | None]  # None for a column that is left out
_YEAR = re.compile(rf"\D{{0,16}}?({RECENT_YEAR})(?:[/-]\d\d(?:\d\d)?)?\D{{0,12}}|FY ?'?(\d\d)")


def joined(above: list[str], below: list[str], body: Table, log: Log) -> Headings | None:
    """One row of headings from two, if they belong together. An upper cell covers the blanks to its right."""
    return (
        _years_over_months(above, below, log)
        or _blocks(above, below, body, log)
        or _one_measure(above, below)
        or _actual_then_forecast(above, below)
    )


def are_years_over(above: list[str], below: list[str]) -> bool:
    """Whether one row holds the years of the months, weeks or quarters in the other."""
    return _years_over_months(above, below, Log(ReadOptions())) is not None


def _lower_first(above: list[str], below: list[str]) -> Headings:
    return [b or a for a, b in zip(above, below, strict=True)]


def _years_over_months(above: list[str], below: list[str], log: Log) -> Headings | None:
    lower = any(map(_YEAR.fullmatch, above[:400])) and period_run(below)
    if not lower or lower.dated:
        return None
    first, last = lower.columns[0], lower.columns[-1]
    written = {j: _YEAR.fullmatch(above[j]) for j in lower.columns if above[j]}
    years = {j: int(match[1] or f"20{match[2]}") for j, match in written.items() if match}
    if not years or len(years) < len(written) or not (lower.clear or len(years) <= last - first):
        return None
    numbers = [when.number if when else 0 for when in read_labels([below[j] for j in lower.columns], None)]
    if first not in years:  # each year stands over the middle of its months
        starts = [
            first,
            *(j for j, (a, b) in zip(lower.columns[1:], pairwise(numbers), strict=True) if b < a),
        ]
        if len(starts) != len(years):
            return None
        years = dict(zip(starts, years.values(), strict=True))
    headings = _lower_first(above, below)
    stated, later = 0, 0
    for j, number, before in zip(lower.columns, numbers, [0, *numbers], strict=False):
        if years.get(j, stated) != stated:
            stated, later = years[j], 0
        elif number == 1 and before in LAST_OF_YEAR:
            later += 1
            log.note(FINANCIAL_YEAR.format(below[first]))
        headings[j] = f"{stated + later} {below[j]}"
    return headings


def _blocks(above: list[str], below: list[str], body: Table, log: Log) -> Headings | None:
    """The lower headings repeat under each upper one. If either level is of measures, one is kept."""
    starts = [j for j, text in enumerate(above) if text and below[j] and (j == 0 or text != above[j - 1])]
    starts = next(
        (found for j in starts[:4] if len(found := [k for k in starts if below[k] == below[j]]) > 1), []
    )
    if not starts or (step := starts[1] - starts[0]) < 2:
        return None
    inner = below[starts[0] : starts[1]]
    starts = [j for j in starts if below[j : j + step] == inner]
    outer = [above[j] for j in starts]
    if len(starts) < 2 or len(set(inner)) < step or not all(re.search(r"\w", text) for text in inner):
        return None
    if any(text not in ("", above[j]) for j in starts for text in above[j : j + step]):
        return None
    on_top = not period_run(outer) and bool(
        period_run(inner) or (are_measures(outer) and not are_measures(inner))
    )
    if not on_top and not all(re.search(r"[^\W\d]", text) for text in inner):
        return None
    blocks = [list(range(j, j + step)) for j in starts]
    places = dict(
        zip(outer, blocks, strict=True)
        if on_top
        else zip(inner, map(list, zip(*blocks, strict=True)), strict=True)
    )
    if not (period_run(outer) or period_run(inner) or are_measures(list(places)) or _differ(places, body)):
        return None
    measure = _measure(list(places), log)
    headings = _lower_first(above, below)
    for name, columns in places.items():
        for j, text in zip(columns, inner if on_top else outer, strict=True):
            headings[j] = text if measure in (name, EVERY) else None
    return headings


def _differ(places: dict[str, list[int]], body: Table) -> bool:
    series = [rough(body.with_rows(slice(300)).with_columns(found)).T.ravel() for found in places.values()]
    return not one_family(list(places)) and unlike(series, by_size=True)


def _measure(names: Sequence[str], log: Log) -> str:
    counted = [name for name in names if role(name).name == "quantity"]
    valued = all(role(name).name in ("value", "money", "quantity") for name in names)
    measure = (
        log.options.measure or sole_demand(names) or (counted[0] if valued and len(counted) == 1 else None)
    )
    offered = {name: name for name in names} | ({} if are_measures(names) else {EVERY: "all: add them up"})
    log.chose("measure", measure, offered)
    if measure is None or measure not in (*names, EVERY):
        raise Question("the headings repeat for several measures. Which is the demand?", "measure", offered)
    if measure != EVERY:
        unused = listed([checks.shown(name) for name in names if name != measure])
        log.note(f"The columns of {checks.shown(measure)} are the demand. Not used: {unused}.")
        take_as_forecast(measure, log)
    return measure


def _actual_then_forecast(above: list[str], below: list[str]) -> Headings | None:
    """A band such as "Actual" over the first periods, and "Forecast" over the rest."""
    bands = list(dict.fromkeys(filter(None, above[1:])))
    if not (len(bands) == 2 and looks_back(bands[0]) and looks_ahead(bands[1])):
        return None
    if not (run := period_run(below)) or len(run.columns) < 4:  # fewer are the figures of a first row
        return None
    headings = _lower_first(above, below)
    for j in run.columns:
        headings[j] = f"{below[j]} {bands[1]}" if j >= above.index(bands[1]) else below[j]
    return headings


def _one_measure(above: list[str], below: list[str]) -> Headings | None:
    """Periods over the same measure, or over measures that do not repeat evenly."""
    upper = period_run(above)
    first = below[upper.columns[0]] if upper else ""
    if not upper or role(first).name not in (*DEMAND, "money", "forecast"):
        return None
    step = upper.columns[1] - upper.columns[0]
    headings = _lower_first(above, below)
    covering = ""
    for j in range(upper.columns[0], min(upper.columns[-1] + step, len(below))):
        covering = above[j] or covering
        headings[j] = f"{covering} {below[j]}" if below[j] else above[j]
    return headings
