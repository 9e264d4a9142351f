"""Look a history over before it is fitted: which periods count, and what the planner should beware of."""

import math

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, quantity
from slscc_core.demand.series import Frequency, Series

MEMORY: dict[Frequency | None, int] = {
    "day": 1096,
    "week": 261,
    "month": 120,
    "quarter": 60,
    "year": 60,
    None: 261,
}
SEASONS: dict[Frequency | None, tuple[float, ...]] = {
    "day": (7, 365.25),
    "week": (365.25 / 7,),
    "month": (12,),
    "quarter": (4,),
    "year": (),
    None: (4, 7, 12, 52),
}
FEWEST = 6  # periods from which a spread is estimated rather than assumed
THIN = 12
INTERMITTENT = 0.2  # share of periods without demand
NO_ACCIDENT = math.log(300)  # the odds at which zeros are taken for a pattern
SPIKE = 3  # times the next highest figure


def on_sale(series: Series) -> Floats:
    """The history from the item's launch, and no further back than still says something about today."""
    seen = np.flatnonzero(np.isfinite(series.values))
    if not len(seen):
        raise InputError(f"{checks.shown(series.item)} has no sales figures. Give at least one period.")
    first = seen[np.searchsorted(seen, seen[-1] + 1 - MEMORY[series.frequency])]
    values = np.where(np.isfinite(series.values), np.maximum(series.values, 0), np.nan)[first:]
    checks.amount(float(np.nanmax(values)), f"{checks.shown(series.item)}, sales")
    launch = int(np.argmax(values > 0))
    # The first order is left out of the test, as it is one by definition.
    launched = zero_odds(values[launch + 1 :], np.delete(values, launch)) > NO_ACCIDENT
    return values[launch:] if launched else values


def periods_a_year(frequency: Frequency | None) -> float:
    """The length of the yearly season; infinite where there is none to be seen."""
    return SEASONS[frequency][-1] if frequency and SEASONS[frequency] else math.inf


def is_intermittent(values: Floats) -> bool:
    """Whether so many of the known periods had no demand that it is modelled as random orders."""
    return bool((values == 0).sum() >= INTERMITTENT * (~np.isnan(values)).sum())


def closed_periods(values: Floats, frequency: Frequency | None, horizon: int) -> Mask:
    """Weekdays, months or quarters that never had demand, over the history and the horizon after it."""
    t = np.arange(len(values) + horizon)
    if frequency not in ("day", "month", "quarter"):
        return t < 0
    length = int(SEASONS[frequency][0])
    phase = t[: len(values)] % length
    never = np.bincount(phase, values > 0, length) == 0
    never &= np.bincount(phase, values == 0, length) >= 2
    choices = math.log(math.comb(length, int(never.sum())))
    return never[t % length] & (zero_odds(values[~never[phase]], values) - choices > NO_ACCIDENT)


def zero_odds(part: Floats, whole: Floats) -> float:
    """Log odds that the zeros outside `part` are there by rule, rather than by the same chance as within."""

    def evidence(values: Floats) -> float:
        zeros, orders = int((values == 0).sum()), int((values > 0).sum())
        return math.lgamma(zeros + 1) + math.lgamma(orders + 1) - math.lgamma(zeros + orders + 2)

    return evidence(part) - evidence(whole)


def warnings_for(series: Series, values: Floats, ordinary: Floats, horizon: int) -> list[str]:
    """What to beware of in a history, such as too few figures, stopped sales or a spike.

    `values` are the last of the series', and `ordinary` is what edits and findings have left of them.
    """
    noun, periods = series.frequency or "period", series.periods[-len(values) :]
    seen = np.flatnonzero(~np.isnan(values))
    found = [
        _thin(values[seen], series.frequency, horizon),
        _stopped(ordinary[~np.isnan(ordinary)], noun),
        _spike(ordinary, periods),
    ]
    if blank := len(values) - 1 - int(seen[-1]):
        found.append(
            f"The figures stop at {periods[seen[-1]]}, {counted(blank, noun)} before the file ends. "
            "Check that the item is still sold."
        )
    if gaps := int(seen[-1]) + 1 - len(seen):
        found.append(f"The fit skips {counted(gaps, 'blank ' + noun)}; blank is not taken for zero.")
    return [text for text in found if text]


def _thin(known: Floats, frequency: Frequency | None, horizon: int) -> str | None:
    noun, orders = frequency or "period", np.count_nonzero(known)
    if len(known) < THIN:
        return f"The item has only {counted(len(known), noun)} of history: treat the service level as rough."
    if 0 < orders < FEWEST:
        return f"Only {counted(int(orders), noun)} had any demand: treat the service level as rough."
    if horizon > len(known):
        return f"The plan looks further ahead than the {counted(len(known), noun)} of history go back."
    if orders and frequency in ("week", "month", "quarter") and len(known) < 2 * int(SEASONS[frequency][0]):
        return "The history is shorter than two years, so a yearly season cannot be seen in it."
    return None


def _stopped(known: Floats, noun: str) -> str | None:
    orders = np.flatnonzero(known)
    if len(orders) < FEWEST:
        return None
    silence = len(known) - 1 - int(orders[-1])
    if silence <= 2 * np.diff(orders).max():
        return None
    return (
        f"There was no demand in the last {counted(silence, noun)}. The plan allows for it to return: "
        "if the item is discontinued, make nothing."
    )


def _spike(values: Floats, periods: tuple[str, ...]) -> str | None:
    orders = np.sort(values[values > 0])
    if len(orders) < THIN or orders[-1] <= SPIKE * orders[-2]:
        return None
    return (
        f"The {quantity(orders[-1])} in {periods[int(np.nanargmax(values))]} is far above the rest and "
        "raises the whole plan. If it will not recur, leave it out (--leave-out)."
    )
