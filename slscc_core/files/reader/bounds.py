"""The columns of a forecast: its mean, with bounds or a standard deviation."""

import re
from typing import NamedTuple

from slscc_core.files.reader.options import NO_COLUMN, Log, ReadError
from slscc_core.files.reader.table import Table
from slscc_core.files.reader.vocabulary import DEMAND, fold, pattern, role

_SIDES = {
    "lower": pattern(r"lower|lo|lwr|lb|lcl|untere?\w*|inf|inferi\w+|onder\w*"),
    "upper": pattern(r"upper|hi|upr|ub|ucl|obere?\w*|sup|superi\w+|boven\w*"),
    "spread": pattern(
        r"sd|std|stdev|stddev|std dev|sigma|se|standard (deviation|error)|spread|"
        r"standardabweichung|ecart type|desviacion\w*|deviazione\w*|desvio\w*|standaard\w+"
    ),
}
# Beside "Base" these are scenarios; beside "Forecast", bounds.
_PLAIN_SIDES = {"lower": pattern("low|min|minimum|basse"), "upper": pattern("high|max|maximum|haute?")}
_CENTRE = pattern(r"mean|median|point|fit|mu|mittelwert|moyenne|media|gemiddelde")
_PADDING = pattern(r"ci|pi|bounds?|limits?|limite|conf|confidence|interval|grenze|borne|x|\d+")
_QUANTILE = re.compile(
    r"(?i)(?:.*[\W_])?(?:p|q|quantile|percentile)[\W_]*(\d\d?(?:\.\d+)?)|(0\.\d+)|(\d\d?(?:\.\d)?)%"
)


class Forecast(NamedTuple):
    mean: int
    beside: dict[str, int]  # "lower" and "upper", or "spread"
    interval: float | None


def find_forecast(table: Table, columns: list[int], log: Log) -> Forecast | None:
    """None unless some of the columns give a spread or bounds."""
    options = log.options
    if options.kind not in (None, "forecast") or len(options.quantity_column) > 1:
        return None
    told = {side: getattr(options, f"{side}_column") for side in _SIDES}
    given = {
        side: table.find(name, f"{side}_column")
        for side, name in told.items()
        if name not in (None, NO_COLUMN)
    }
    means = [
        table.find(name, "quantity_column")
        for name in options.quantity_column
        if name in table.names() or options.kind
    ]
    words = {j: fold(table.header[j]) for j in columns} if len(columns) < 300 else {}
    found = _quantiles(table, columns, means) or _named(table, words, means, given)
    if found is None:
        if given:
            raise ReadError("no column holds the forecast itself. Choose it.", "quantity_column")
        return None
    beside = {"spread": given["spread"]} if "spread" in given else found.beside | given
    if given.keys() & {"lower", "upper"}:
        beside.pop("spread", None)
    beside = {side: j for side, j in beside.items() if told[side] != NO_COLUMN}
    for side in _SIDES:
        log.chose(
            f"{side}_column", table.name(beside[side]) if side in beside else None, table.names(columns)
        )
    levels = {_level(table.header[beside[side]]) for side in ("lower", "upper") if side in beside}
    interval = found.interval if beside == found.beside else None
    return Forecast(found.mean, beside, interval or (levels.pop() if len(levels) == 1 else None))


def _named(table: Table, words: dict[int, str], means: list[int], given: dict[str, int]) -> Forecast | None:
    sided = {j for j in words if any(side.search(words[j]) for side in _SIDES.values())} | set(given.values())
    plain = [j for j in words if j not in sided]
    centres = [j for j in plain if role(table.header[j]).name == "forecast"] + [
        j for j in plain if _CENTRE.search(words[j])
    ]
    centres = [j for j in centres if not any(side.search(words[j]) for side in _PLAIN_SIDES.values())]
    others = sorted(
        (j for j in plain if j not in centres), key=lambda j: role(table.header[j]).name not in DEMAND
    )
    for mean in means or centres + others:
        own = fold(table.header[mean])
        general = bool(means) or mean in centres or role(table.header[mean]).name in DEMAND or len(plain) == 1
        sides = _sides(words, own, _SIDES, general) or (
            _sides(words, own, _PLAIN_SIDES, True) if role(table.header[mean]).name == "forecast" else {}
        )
        if sides or given:
            return Forecast(mean, sides, None)
    return None


def _sides(
    words: dict[int, str], mean: str, sides: dict[str, re.Pattern[str]], general: bool
) -> dict[str, int]:
    """The columns such as "yhat_lower" for the mean "yhat", or, if `general`, such as "Lo 80"."""
    found: dict[str, int] = {}
    stem = _CENTRE.sub("", _PADDING.sub("", mean)).split()
    for side, known in sides.items():
        for j, heading in words.items():
            rest = _CENTRE.sub("", _PADDING.sub("", known.sub("", heading))).split()
            if known.search(heading) and (
                (rest == stem and rest) or (general and set(rest) <= {*stem, "forecast"})
            ):
                # Of several levels, keep the pair whose figures agree.
                if (
                    side != "upper"
                    or "lower" not in found
                    or re.findall(r"\d+", heading) == re.findall(r"\d+", words[found["lower"]])
                ):
                    found.setdefault(side, j)
    if "spread" in found:
        return {"spread": found["spread"]}
    return found if len(found) == 2 else {}


def _level(heading: str) -> float | None:
    figures = re.findall(r"\d+(?:\.\d+)?", heading)
    level = float(figures[-1]) if figures else 0
    level = level / 100 if level >= 1 else level
    return level if 0.5 <= level < 1 else None


def _quantiles(table: Table, columns: list[int], means: list[int]) -> Forecast | None:
    """P10, P50, P90 and the like. P1, P2, P3 are products."""
    levels = {}
    for j in columns:
        if match := _QUANTILE.fullmatch(table.header[j]):
            level = float(next(filter(None, match.groups())))
            levels[round(level * 100 if level < 1 else level, 3)] = j
    pairs = [level for level in sorted(levels) if level < 50 and 100 - level in levels]
    if not pairs or len(levels) > 25:
        return None
    centres = [
        j
        for j in columns
        if j not in levels.values()
        and (role(table.header[j]).name == "forecast" or _CENTRE.search(fold(table.header[j])))
    ]
    mean = next(iter(means + centres), levels.get(50))
    if mean is None:
        return None
    return Forecast(
        mean, {"lower": levels[pairs[0]], "upper": levels[100 - pairs[0]]}, round(1 - pairs[0] / 50, 6)
    )
