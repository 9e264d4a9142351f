"""Dates that stand for no date, such as an ERP's 9999-12-31 or 1900-01-01."""

import re

import numpy as np

from slscc_core.reading.values.stamps import Stamps

_YEAR = r"(2[3-9]\d\d|[3-9]\d{3}|2222|000[01]|1111|1601|1753)"
_OUT_OF_RANGE = re.compile(
    rf"({_YEAR}([-/.]\d\d?){{1,2}}|(\d\d?[-/. ]|\w{{3}}[- ]){{1,2}}{_YEAR}|{_YEAR}(0101|12\d\d|9999)|"
    r"(3112|1212)[29]999|[29]99912|999999|2958465|[0./:-]{6,})([T ].*|[.,]0+)?"
)
_APART = 5 * 365  # days


def is_placeholder(label: str) -> bool:
    """Whether the label is written like a date that no calendar of sales has."""
    return bool(_OUT_OF_RANGE.fullmatch(label))


def far_off(stamps: Stamps) -> set[int]:
    """The places of round dates that lie years before or after all others, such as 2099-12-31."""
    starts = {n: when.start for n, when in enumerate(stamps) if when and when.year and when.unit != "year"}
    dates = sorted(set(starts.values()))
    steps = np.diff([when.toordinal() for when in dates])
    if len(steps) < 2:
        return set()
    breaks = np.flatnonzero(steps > max(_APART, 10 * np.quantile(steps, 0.5, method="lower"))) + 1
    runs = np.split(np.arange(len(dates)), breaks)
    usual = max(runs, key=len)
    few = max(2, len(usual) // 5)
    apart = {dates[n] for run in runs if len(run) <= few and run is not usual for n in run}
    rounded = {
        when
        for when in apart
        if (when.month, when.day) in ((1, 1), (12, 30), (12, 31)) or when.year % 100 in (0, 99)
    }
    # Such as 2079-06-06, the last day that some databases can store. A later one is refused as a slip.
    rounded |= {when for when in apart if dates[usual[-1]].year + 20 < when.year < 2100}
    return {n for n, when in starts.items() if when in rounded}
