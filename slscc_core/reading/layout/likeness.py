"""Whether figures are alike, as the sales of several items are, and not a price, a flag or the weather."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.reading.values.folding import fold

_ENOUGH = 8  # figures, below which any series can look like any other
_LARGER = 3  # times, from which two sizes are unlike


class Nature(NamedTuple):
    """What figures are like, apart from their size. Sales of whole units have none of these marks."""

    flag: bool = False  # only 0 and 1
    counter: bool = False  # 1, 2, 3
    signed: bool = False
    steady: bool = False  # a fraction that seldom changes, as a price does
    fractional: bool = False


def natures(series: Sequence[Floats]) -> list[Nature]:
    """The nature of each series. One of 0 and 1 beside other slow sellers is a slow seller too."""
    known = [values[~np.isnan(values)] for values in series]
    if min(map(len, known)) < _ENOUGH:
        return [Nature()] * len(known)
    found = list(map(_nature, known))
    if any(values.mean() < 3 and nature == Nature() for values, nature in zip(known, found, strict=True)):
        return [nature._replace(flag=False) for nature in found]
    return found


def _nature(values: Floats) -> Nature:
    steps, fractional = np.diff(values), np.sum(values % 1 != 0) > np.sum(values != 0) / 2
    return Nature(
        flag=set(values) == {0, 1},
        counter=bool(np.mean(steps == 1) > 0.9),
        signed=bool(np.mean(values < 0) > 0.2),
        steady=bool(fractional and np.mean(steps == 0) > 0.7),
        fractional=bool(fractional),
    )


def unlike(series: Sequence[Floats], by_size: bool) -> bool:
    """Whether the series differ in nature, or `by_size` also in their usual size."""
    sizes = [np.median(np.abs(values[np.abs(values) > 0])) for values in series if (np.abs(values) > 0).any()]
    return len(set(natures(series))) > 1 or bool(by_size and sizes and max(sizes) > _LARGER * min(sizes))


def has_product(series: Sequence[Floats]) -> bool:
    """Whether one of a few series is the product of two others, as revenue is of price and quantity."""
    return any(
        np.ptp(np.nan_to_num(a)) > 0
        and np.isclose(a * b, c, rtol=0.01)[c > 1].sum() > max(0.9 * (c > 1).sum(), 5)
        for a, b, c in permutations(series[:6], 3)
        if not (b == 1).all()
    )


def is_steady(values: Floats) -> bool:
    """Whether figures are never 0 and seldom change, as a price in whole numbers."""
    known = values[~np.isnan(values)]
    return bool(len(known) >= _ENOUGH and known.min() > 1 and np.mean(np.diff(known) == 0) > 0.8)


def varies(values: Floats) -> bool:
    """Whether figures go up and down as sales do, and neither count nor stand still like a calendar's."""
    steps = np.diff(values[~np.isnan(values)])
    turns = np.diff(np.sign(steps[steps != 0])) != 0
    regular = np.mean(np.append(np.isin(steps, (0, 1, -1)), 0)) > 0.7
    return bool(len(turns) >= 2 and turns.mean() > 0.3 and not regular)


def is_temperature(values: Floats) -> bool:
    """Whether whole numbers up to 45 wander widely, yet by smaller steps than chance gives sales."""
    known = values[~np.isnan(values)]
    if len(known) < 2 * _ENOUGH or known.max() > 45 or (known % 1).any():
        return False
    noise = np.var(np.diff(known)) / 2
    return bool(0 < noise < 0.75 * known.mean() and noise < 0.5 * known.var())


def has_balance(series: Sequence[Floats]) -> bool:
    """Whether one of a few series mostly falls by the figures of another, as stock does by the sales."""
    return any(
        np.sum((np.diff(stock) == -moved) & (moved > 1)) > max(0.6 * len(moved), 5)
        for stock, sold in permutations(series[:6], 2)
        for moved in (sold[1:], sold[:-1])
    )


def is_settled_by(values: Floats, groups: np.ndarray) -> bool:
    """Whether figures differ between groups of rows but not within them, as prices do between items."""
    pairs = len(set(zip(groups.tolist(), np.nan_to_num(values).tolist(), strict=True)))
    return bool(
        pairs == len(set(groups.tolist())) <= len(values) / 4 and np.ptp(values) > 0 and min(values) > 0
    )


def one_family(names: Sequence[str]) -> bool:
    """Whether names are of one pattern, such as D1 and D2, or "Store North" and "Store South"."""
    words = [fold(re.sub(r"[(\[].*", "", name)).split() for name in names]
    if not all(words):
        return False
    numbered = all(any(map(str.isdecimal, name)) or len("".join(name)) == 1 for name in words)
    return numbered or (len({name[0] for name in words}) == 1 and len(names) > 2)
