"""What a figure counts in: a time, a share or a currency. Times are converted into one another."""

import math
import re
from typing import NamedTuple

from slscc_core.reading.values.folding import fold, pattern

CLOCK = {"hour": 1.0, "minute": 1 / 60, "second": 1 / 3600}  # in hours
PER_YEAR = {"workday": 260, "day": 365, "week": 52, "month": 12, "quarter": 4, "year": 1}
PERIOD = "period"  # the plan's own, which needs no conversion

_TIMED = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d_][^\d]*)")
# Shortest first, and working days before days.
_TIME_WORDS = {
    "second": r"seconds?|secs?|sekunden?|secondes?|segundos?|secondi",
    "minute": r"minutes?|mins|minuten|minutos?|minuti",
    "hour": r"hours?|hourly|hrs?|stunden?|heures?|horas?|ore|uur|uren",
    "workday": r"(work|working|business) ?days?|wd|(arbeits|werk)tag(en?)?|werkdag(en)?|"
    r"jours? ouvr\w+|dias? (habiles|laborables|uteis)|giorni lavorativi|рабочих дн\w+",
    "day": r"days?|daily|(liefer|kalender|lager|\w+(lauf|ungs|ions|zeit)|bestell)?tage?n?|"
    r"tae?glich|jours?|dias?|diario|giorn[oi]|gg|dag(en)?|дн\w*|день|dni|gün|"
    r"günlük|dzienn\w+|*[天日]\w*",
    "week": r"weeks?|weekly|wks?|wochen?|woe?chentlich|semaines?|semanas?|semanal|settiman[ae]|"
    r"weken|недел\w+|hafta(lık)?|tydzień|tygodni\w*|*[周週]\w*",
    "month": r"months?|monthly|mo|mths?|monat(en?|lich)?|mois|mensuel\w*|mes(es|e|i)?|mensua?l|mensal|"
    r"maand(en)?|месяц\w*|мес|ay|aylık|miesi[ąę]c\w*|*月\w*",
    "quarter": r"quarters?|quarterly|quartale?|trimestres?|kwartaal",
    "year": r"years?|yearly|yrs?|annual\w*|annum|p a|pa|jahre?n?|jae?hrlich\w*|ans|an$|par an|annees?|"
    r"annuel\w*|anos?|anual|ann[oi]|annuo|jaar\w*|год\w*|"
    r"yıl(lık)?|roku?|roczn\w+|*年\w*",
    "period": r"periods?|perioden?|periodes?|periodos?|periodi",
}
_WORDS = {unit: pattern(words) for unit, words in _TIME_WORDS.items()}
SHORT_CLOCK = {"h": "hour", "min": "minute", "s": "second"}
_SHORT = {"d": "day", "t": "day", "j": "day", "w": "week", "m": "month"} | SHORT_CLOCK
_SHARE = pattern(r"rate|ratio|share|fraction|factor|charge|interest|*satz|*zins|taux|tasa|taxa|tasso|ставка")
_PERCENT = pattern(r"percent\w*|per cent|pct|perc|prozent|pourcent\w*|porcent\w*|procent")
CURRENCY = re.compile(r"(?i)[$€£¥₹₽₺]|(?<![a-z])(usd|eur|gbp|chf|jpy|cny|pln|czk|dkk|inr|brl)(?![a-z])")
_CURRENCY_NAMES = pattern("euros?|dollars?")  # apart, as "Sales Euro pallet" is no money


class Unit(NamedTuple):
    """What the figures of a column count in."""

    heading: str
    time: str | None = None  # a key of CLOCK or PER_YEAR, or PERIOD; None if the file does not say
    share: bool = False  # of the unit cost, and not an amount of money


def time_units(heading: str) -> list[str]:
    """The units of time that a heading names, shortest first: "Hours per week" gives hour and week."""
    words, found = fold(heading), []
    for unit, known in _WORDS.items():
        words, count = known.subn(" ", words)  # so that "working days" are not days too
        found += [unit] * bool(count)
    short = re.search(r"[(\[] ?(d|w|h|min|s) ?[)\]]", heading.lower())
    return found or ([_SHORT[short[1]]] if short else [])


def duration(text: str) -> tuple[float, str] | None:
    """The figure and unit of a cell such as "14 days" or "2W"; None for any other."""
    match = _TIMED.fullmatch(text)
    unit = match and (_SHORT.get(fold(match[2])) or next(iter(time_units(match[2])), None))
    return (float(match[1].replace(",", ".")), unit) if match and unit else None


def says_percent(heading: str) -> bool:
    """Whether a heading has a per-cent sign or word."""
    return "%" in heading or bool(_PERCENT.search(fold(heading)))


def says_share(heading: str) -> bool:
    """Whether a heading speaks of a rate or a percentage, and names no currency."""
    return says_percent(heading) or bool(_SHARE.search(fold(heading)) and not says_currency(heading))


def says_currency(heading: str) -> bool:
    """Whether a heading has a currency's sign, code or name."""
    words = fold(heading)
    return bool(CURRENCY.search(f"{heading} {words}") or _CURRENCY_NAMES.search(words))


def length(unit: str, other: str) -> float:
    """How many of the `other` unit one `unit` lasts. A week has 7 days, or 5 working days."""
    if unit in CLOCK:
        return CLOCK[unit] / CLOCK[other] if other in CLOCK else CLOCK[unit] / 24 * length("day", other)
    if other in CLOCK:
        return 1 / length(other, unit)
    in_week = {"day": 7, "workday": 5, "week": 1}
    count = in_week if unit in in_week and other in in_week else PER_YEAR
    return count[other] / count[unit]


def whole_periods(amount: float, unit: str, period: str) -> int:
    """A time as a number of periods, rounded up."""
    return math.ceil(round(amount * length(unit, period), 9))
