"""The columns of a forecast: its mean, with bounds or a standard deviation."""

import re
from typing import NamedTuple

from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import COUNT_ROWS, NO_COLUMN, Log, ReadError
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.roles import DEMAND, role

_Sides = dict[str, re.Pattern[str]]
_SIDES = {
    "lower": pattern(r"lower|lo|lwr|lb|lcl|untere?\w*|inf|inferi\w+|onder\w*"),
    "upper": pattern(r"upper|hi|upr|ub|ucl|obere?\w*|sup|superi\w+|boven\w*"),
    "spread": pattern(
        r"(standard|std) (deviation|dev|error|err)|sd|std|stdev|stddev|sigma|se|rmse|spread|standardabw\w*|"
        r"ecart type|desviacion( \w+)?|deviazione( standard)?|desvio( padrao)?|standaard\w+"
    ),
}
# Beside "Base" these are scenarios; beside "Forecast", bounds.
_PLAIN_SIDES = {"lower": pattern("low|min|minimum|basse"), "upper": pattern("high|max|maximum|haute")}
_CENTRE = pattern(r"mean|median|point|fit|mu|mittelwert|moyenne|media|gemiddelde")
_PADDING = pattern(
    r"ci|pi|bounds?|limits?|limite|conf|confiden\w+|confian\w+|interval|*grenze|borne|of|de|di|x|\d+"
)
_QUANTILE = re.compile(
    r"(?i)(?:.*[\W_])?(?:p|q|quantile|percentile)[\W_]*(\d\d?(?:\.\d+)?)|(0\.\d+)|(\d\d?(?:\.\d)?)%"
)
_EXCEL_BOUND = pattern(r"confidence bound|konfidenzgrenze|limite de confian\w+|limite di confidenza")
_LEVEL = pattern(r"(interval|confidence|conf|ci|pi) (level|width)|^(level|confidence|interval)$")
_MOST_COLUMNS = 300  # more are items or scenarios


class ForecastColumns(NamedTuple):
    """The columns of a forecast's mean and of its bounds or spread."""

    mean: int
    beside: dict[str, int]  # "lower" and "upper", or "spread"
    interval: float | None = None


def find_forecast(table: Table, columns: list[int], log: Log) -> ForecastColumns | None:
    """The columns that make a forecast; None unless some of them give a spread or bounds."""
    options = log.options
    if (
        options.kind not in (None, "forecast")
        or len(options.quantity_column) > 1
        or len(columns) > _MOST_COLUMNS
    ):
        return None
    told = {side: name for side in _SIDES if (name := getattr(options, f"{side}_column"))}
    given = {side: table.find(name, f"{side}_column") for side, name in told.items() if name != NO_COLUMN}
    means = [table.find(name, "quantity_column") for name in options.quantity_column if name != COUNT_ROWS]
    found = _quantiles(table, columns, means) or _named(table, columns, means, given)
    if found is None:
        for side in _SIDES if options.kind or _centres(table, columns) else ():
            log.chose(f"{side}_column", None, table.names(columns))
        if given:
            raise ReadError("no column holds the forecast itself. Choose it.", "quantity_column")
        return None
    beside = {side: j for side, j in found.beside.items() if side not in told} | given
    if given:  # a spread and bounds exclude each other
        beside = {side: j for side, j in beside.items() if (side == "spread") == ("spread" in given)}
    for side in _SIDES:
        log.chose(
            f"{side}_column", table.name(beside[side]) if side in beside else None, table.names(columns)
        )
    levels = {_level(table.header[j]) for side, j in beside.items() if side != "spread"}
    stated = (levels.pop() if len(levels) == 1 else None) or _level_column(table, columns)
    return ForecastColumns(found.mean, beside, (found.interval if beside == found.beside else None) or stated)


def _level_column(table: Table, columns: list[int]) -> float | None:
    """The interval, where a column repeats it in every row."""
    for j in columns:
        if _LEVEL.search(fold(table.header[j])) and len(texts := table.distinct(j)[1]) == 1:
            return _level(texts[0].replace(",", "."))
    return None


def _centres(table: Table, columns: list[int]) -> list[int]:
    forecasts = [j for j in columns if role(table.header[j]).name == "forecast"]
    return forecasts + [j for j in columns if _CENTRE.search(fold(table.header[j]))]


def _named(
    table: Table, columns: list[int], means: list[int], given: dict[str, int]
) -> ForecastColumns | None:
    words = {j: fold(table.header[j]) for j in columns}
    sides = [*_SIDES.values(), *_PLAIN_SIDES.values()]
    plain = [j for j in columns if j not in given.values() and not any(s.search(words[j]) for s in sides)]
    centres = _centres(table, plain)
    demand = [j for j in plain if role(table.header[j]).name in DEMAND]
    for mean in means or centres + demand + plain:
        own = fold(table.header[mean])
        found = _sides(words, own, _SIDES, general=mean in (*means, *centres, *demand) or len(plain) == 1)
        if not found and role(table.header[mean]).name == "forecast":
            found = _sides(words, own, _PLAIN_SIDES, general=True)
        if found or given:
            return ForecastColumns(mean, found)
    return None


def _stem(words: str) -> set[str]:
    return set(_CENTRE.sub("", _PADDING.sub("", words)).split())


def _sides(words: dict[int, str], mean: str, sides: _Sides, general: bool) -> dict[str, int]:
    """The columns such as "yhat_lower" for the mean "yhat", or, if `general`, such as "Lo 80"."""
    stem, found = _stem(mean), {}
    for side, known in sides.items():
        rests = {j: _stem(known.sub("", heading)) for j, heading in words.items() if known.search(heading)}
        own = [j for j, rest in rests.items() if rest and rest == stem]
        found[side] = own or [j for j, rest in rests.items() if general and rest <= {*stem, "forecast"}]
    if found.get("spread"):
        return {"spread": found["spread"][0]}
    # Of several levels, the first pair whose figures agree.
    pairs = [(lower, upper) for lower in found["lower"] for upper in found["upper"]]
    pairs.sort(key=lambda pair: re.findall(r"\d+", words[pair[0]]) != re.findall(r"\d+", words[pair[1]]))
    return {"lower": pairs[0][0], "upper": pairs[0][1]} if pairs else {}


def _level(heading: str) -> float | None:
    figures = re.findall(r"\d+(?:\.\d+)?", heading)
    if " Confidence Bound(" in heading or (not figures and _EXCEL_BOUND.search(fold(heading))):
        return 0.95
    level = float(figures[-1]) if figures else 0
    level = level / 100 if level >= 1 else level
    return level if 0.5 <= level < 1 else None


def _quantiles(table: Table, columns: list[int], means: list[int]) -> ForecastColumns | None:
    """P10, P50, P90 and the like. P1, P2, P3 are products."""
    levels = {}
    for j in columns:
        if match := _QUANTILE.fullmatch(table.header[j]):
            level = float(next(filter(None, match.groups())))
            levels[round(level * 100 if level < 1 else level, 3)] = j
    low = min((level for level in levels if level < 50 and 100 - level in levels), default=None)
    centres = _centres(table, [j for j in columns if j not in levels.values()])
    mean = next(iter(means + centres), levels.get(50))
    if low is None or mean is None or len(levels) > 25:
        return None
    return ForecastColumns(mean, {"lower": levels[low], "upper": levels[100 - low]}, round(1 - low / 50, 6))
