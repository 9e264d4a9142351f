"""Columns that give the same demand again: as a draft of the forecast, or in money."""

from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.filters import is_filtered_on
from slscc_core.reading.options import Log
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.roles import mentions
from slscc_core.reading.values.units import CURRENCY

_FINAL = pattern(r"final\w*|consensus|approved|adjusted|revised|definiti\w+|ajustad[ao]|korrigierte?")
_DRAFT = pattern(r"baseline|stat|statisti\w+|estadistic[ao]|system|initial|original|previous|prior|old")
_FORECAST = pattern(r"total|sales|demand|qty|quantity|units|forecast|fcst|prognose|prevision|pronostico")
_WORTH = pattern(r"value|amount|wert|valeur|valore?")


def in_money(table: Table, alike: list[int]) -> list[int]:
    """Of several columns of sales or of forecasts, those that give the worth of what another counts."""
    headings = {j: table.header[j] for j in alike[:50]}
    priced = [j for j, text in headings.items() if CURRENCY.search(text)]
    counted = [j for j, text in headings.items() if j not in priced and mentions("quantity", text)]
    valued = [j for j, text in headings.items() if counted and j not in counted and _WORTH.search(fold(text))]
    return priced + valued if len(priced) < len(headings) else []


def are_versions(table: Table, j: int, log: Log) -> bool:
    """Whether a column "Scenario" tells the actual figures from a budget, or is filtered down to either."""
    values = set(map(fold, table.sample().distinct(j)[1][:5]))
    chosen = is_filtered_on(table, j, log) and len(values) == 1 and log.options.prefer != "scenarios"
    return values <= {"actual", "budget", "plan", "forecast"} and ("actual" in values or chosen)


def superseded(table: Table, forecasts: list[int]) -> list[int]:
    """The columns that give way: all to a "Final forecast", and a "Baseline forecast" to a plain one.

    One that says more, such as a bound or an item's forecast, stays. So do all if the later one has gaps.
    """
    words = {j: _FORECAST.sub("", fold(table.header[j])) for j in forecasts[:50]}
    ranks = {
        j: bool(_FINAL.search(text)) - bool(_DRAFT.search(text))
        for j, text in words.items()
        if not _DRAFT.sub("", _FINAL.sub("", text)).strip()
    }
    last = max(ranks, key=ranks.__getitem__, default=0)
    earlier = [j for j in ranks if ranks[j] < ranks[last]]
    return [j for j in earlier if (table.codes[:, last] > 0)[table.codes[:, j] > 0].mean() > 0.9]
