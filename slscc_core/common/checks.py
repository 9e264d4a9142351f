"""Turn untrusted values into numbers and labels, or say what is wrong with them."""

import difflib
import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError

LARGEST = 1e15  # whole numbers are still exact below this


def shown(value: Any) -> str:
    """A value as a message quotes it."""
    text = "nothing" if value is None else repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= 40 else text[:37] + "..."


def is_list(value: Any) -> bool:
    """Whether a value is a collection of entries, and not text, a mapping or a single number."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)


def amount(value: Any, place: str) -> float:
    """One finite number that is not negative."""
    if isinstance(value, bool | np.bool_) or not isinstance(value, Real):
        raise InputError(f"{place}: found {shown(value)}. Write a plain number, such as 12.5.")
    if isinstance(value, float) and math.isnan(value):
        raise InputError(f"{place}: the value is missing. Write a number, or 0 for none.")
    if value < 0:
        raise InputError(f"{place}: {shown(value)} is negative. Write 0 or more.")
    if not value <= LARGEST:
        raise InputError(f"{place}: {shown(value)} is above the limit of {LARGEST:.0e}. Use a larger unit.")
    return float(value)


def amounts(values: Any, place: str, first: int = 1, unit: str = "period") -> Floats:
    """A list of amounts, whose first entry messages call `unit` number `first`."""
    if not is_list(values):
        raise InputError(f"{place}: found {shown(values)}. Write a list of numbers, such as [100, 120].")
    numeric = isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "fiu"
    if numeric or all(type(v) is float or (type(v) is int and abs(v) <= LARGEST) for v in values):
        array = np.array(values if numeric else list(values), dtype=float)
        if in_range(array):
            return array
    return np.array([amount(v, f"{place}, {unit} {n}") for n, v in enumerate(values, first)])


def per_period(value: Any, place: str, horizon: int) -> Floats:
    """An amount for each period, from one for all of them or from a list."""
    if not is_list(value):
        return np.full(horizon, amount(value, place))
    if len(value) != horizon:
        raise InputError(
            f"{place}: found {len(value)} values for {horizon} periods. Write one number, or {horizon}."
        )
    return amounts(value, place)


def stopping_rule(gap: Any, time_limit: Any) -> tuple[float, float | None]:
    """The gap and the time limit of a solve."""
    gap = amount(gap, "gap")
    if gap >= 1:
        raise InputError(f"gap: found {gap:g}. Write a fraction below 1, such as 0.01 for 1%.")
    return gap, None if time_limit in (None, math.inf) else amount(time_limit, "time_limit")


def in_range(array: Floats) -> bool:
    """Whether every entry lies between 0 and `LARGEST`, which NaN does not."""
    return bool(((array >= 0) & (array <= LARGEST)).all())


def label(value: Any, place: str) -> str:
    """A name as valid text. Anything but text or a number is refused."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"{place}: found {shown(value)}. Write a name in quotes.")
    # A lone surrogate is valid in JSON but cannot be printed or saved.
    return str(value).encode(errors="replace").decode()


def repeated(labels: Iterable[str]) -> str | None:
    """The first label that occurs more than once; None if all differ."""
    return next((text for text, count in Counter(labels).items() if count > 1), None)


def nearest(word: Any, known: Collection[str]) -> str:
    """The cure for an unknown name."""
    close = difflib.get_close_matches(str(word).strip().lower()[:100], known, n=1, cutoff=0.5)
    return f"Did you mean {close[0]!r}?" if close else f"Use one of: {', '.join(known)}."


def known_keys(data: Mapping[str, Any], known: Collection[str], place: str = "") -> None:
    """Refuse the first unknown key, with a hint at what to write instead."""
    for key in data:
        if key not in known:
            raise InputError(f"{place}unknown key {shown(key)}. {nearest(key, known)}")


def whole(value: Any, place: str, least: int) -> int:
    """The value as a whole number of at least `least`, or an `InputError` that names `place`."""
    number = amount(value, place)
    if number < least or number != math.floor(number):
        raise InputError(f"{place}: found {number:g}. Write a whole number, {least} or more.")
    return int(number)
