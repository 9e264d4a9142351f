"""Whether a table that no heading marks as a forecast looks ahead all the same."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from slscc_core.common.checks import shown
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.options import Log, Question
from slscc_core.reading.values.lexicon import PLANNED
from slscc_core.reading.values.timeline import period_days
from slscc_core.reading.values.vocabulary import fold, pattern, role

# Not "forecasting" or a model's name: those are what a history is collected for.
_AHEAD = pattern(
    r"forecasts?|forecasted|fcst|*prognose|previsions?|previsione|previsao|pronostico|прогноз|prognoza|"
    r"budget|(demand|sales) plan|absatzplan\w*|mps|master (production )?schedule"
)
_BEHIND = pattern(r"histor\w*|actuals?|past|train\w*|test|input|data\w*|for|to|vs|ist|reales?|факт")
_PLANNED = pattern(
    rf"{PLANNED}|estimated?|expected|outlook|estimad[ao]s?|esperad[ao]s?|erwartet\w*|geplant\w*|"
    r"(plan|soll)(menge|absatz)|absatzplan|requirements?|required|targets?|goals?|quota|*ziel|objectifs?|"
    r"objetivos?|obiettivo|metas?|besoins?|necesidades|requerimientos?|fabbisogno|(brutto|netto)bedarf"
)
_LONGEST = {"day": 60, "week": 60}  # periods, else 24; more are a history, whatever its name
_EARLIEST_TODAY = date(2026, 12, 1)  # so that a clock that is behind turns no history into a forecast


def with_outlook(facts: Facts, names: Sequence[str], titles: Sequence[str], log: Log) -> Facts:
    """The facts of a supposed history, as a forecast if its title says so, or its name and its dates do.

    `names` are those of the file and the sheet. A name alone, or the dates alone, raise a question.
    """
    if facts.kind != "history" or facts.cells is None or log.options.kind:
        return facts
    headings = facts.cells.header[:50]
    # "target" in small letters is what forecasting libraries call a history.
    planned = len(headings) == 1 and headings[0] != "target" and bool(_PLANNED.search(fold(headings[0])))
    if not planned and any(role(text).name == "sales" for text in headings):
        return facts
    titled, named = (next(filter(_says_ahead, texts), None) for texts in (titles, names))
    if planned:
        named = headings[0]
    if len(facts.axis.stamps) > _LONGEST.get(facts.axis.stamps[0].unit, 24) and (label := titled or named):
        log.note(f"Check this: {shown(label)} is read as past sales. If it is a forecast, correct the kind.")
        titled = named = None
    signs = [f"it is called {shown(label)}"] if (label := titled or named) else []
    signs += ["all its periods are still to come"] * _is_to_come(facts)
    if titled or len(signs) > 1:
        log.note(f"The table is read as a forecast, as {' and '.join(signs)}.")
        return replace(facts, kind="forecast")
    if signs:
        raise Question(
            f"no heading says that this is a forecast, but {signs[0]}. What does it hold?",
            "kind",
            {"forecast": "a forecast: plan these periods", "history": "past sales: plan what follows"},
        )
    return facts


def _says_ahead(text: str) -> bool:
    words = fold(text)
    return bool(_AHEAD.search(words)) and not _BEHIND.search(words)


def _is_to_come(facts: Facts) -> bool:
    """Whether no period is over yet. Time cannot make this true of a file of which it was false."""
    if len(facts.axis.stamps) < 3 or not all(when.year for when in facts.axis.stamps):
        return False
    today, starts = max(date.today(), _EARLIEST_TODAY), [when.start for when in facts.axis.stamps]
    return max(starts) > today and period_days(min(starts), facts.axis.stamps[0].unit)[-1] >= today
