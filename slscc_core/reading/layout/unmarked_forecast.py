"""Whether a table that no heading marks as a forecast looks ahead all the same."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from slscc_core.common.checks import shown
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.options import Log, Question
from slscc_core.reading.values.forecast_words import names_target, titles_forecast
from slscc_core.reading.values.roles import role
from slscc_core.reading.values.timeline import period_days

_LONGEST = {"day": 60, "week": 60}  # periods, else 24; more are a history, whatever its name
_EARLIEST_TODAY = date(2026, 12, 1)  # so that a clock that is behind turns no history into a forecast


def with_forecast_found(facts: Facts, names: Sequence[str], titles: Sequence[str], log: Log) -> Facts:
    """The facts of a supposed history, as a forecast if its title says so, or its name and its dates do.

    `names` are those of the file and the sheet. A name alone, or the dates alone, raise a question.
    """
    if facts.kind != "history" or facts.cells is None or log.options.kind:
        return facts
    headings = facts.cells.header[:50]
    planned = len(headings) == 1 and names_target(headings[0])
    if not planned and any(role(text).name == "sales" for text in headings):
        return facts
    titled, named = (next(filter(titles_forecast, texts), None) for texts in (titles, names))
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


def _is_to_come(facts: Facts) -> bool:
    """Whether no period is over yet. Time cannot make this true of a file of which it was false."""
    if len(facts.axis.stamps) < 3 or not all(when.year for when in facts.axis.stamps):
        return False
    today, starts = max(date.today(), _EARLIEST_TODAY), [when.start for when in facts.axis.stamps]
    return max(starts) > today and period_days(min(starts), facts.axis.stamps[0].unit)[-1] >= today
