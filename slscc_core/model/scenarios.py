"""The demand scenarios of a case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError

MAX_SCENARIOS = 100_000
MAX_PERIODS = 1_000
MAX_CELLS = 10_000_000
FEWEST_SAMPLED = 30  # fewer scenarios than this are taken for hand-made cases, not for a sample
ROUNDING = 1.0001e-4  # three times 0.3333 is a sum of 1


def check_size(scenarios: int, periods: int) -> None:
    """Refuse a case that is too large, before its memory is spent."""
    if periods > MAX_PERIODS:
        raise InputError(
            f"{periods:,} periods are above the limit of {MAX_PERIODS:,}. "
            "Shorten the horizon or use longer periods."
        )
    most = min(MAX_SCENARIOS, MAX_CELLS // max(periods, 1))
    if scenarios > most:
        raise InputError(
            f"{scenarios:,} scenarios are above the limit of {most:,} for {periods} periods. Use fewer."
        )


@dataclass(frozen=True, eq=False, init=False)
class Scenarios:
    """The possible demands after the firm periods, as `demand[j, t]`."""

    demand: Floats
    names: tuple[str, ...]
    probability: Floats

    def __init__(self, demand: Any = (), names: Sequence[Any] | None = None, probability: Any = None) -> None:
        count = len(demand)
        check_size(count, 0)
        titles = _names(count, names)
        object.__setattr__(self, "names", titles)
        object.__setattr__(self, "demand", _demand(demand, titles))
        object.__setattr__(self, "probability", _probability(probability, titles))
        self.demand.flags.writeable = self.probability.flags.writeable = False

    def __len__(self) -> int:
        return len(self.names)

    @classmethod
    def of(cls, given: Any, probabilities: Any = None) -> "Scenarios":
        """From any form that `Case` takes."""
        names = None
        if isinstance(given, Scenarios):
            if probabilities is None:
                return given
            given, names = given.demand, given.names
        elif _is_frame(given):
            given, names = given.to_numpy().T, [str(column) for column in given.columns]
        elif not _is_matrix(given):
            listed = cls.from_list(() if given is None else given)
            if probabilities is not None and not len(listed):
                raise InputError("probabilities: there are no scenarios. Give some, or leave them out.")
            if probabilities is not None and given[0].get("probability") is not None:
                raise InputError("probabilities: the scenarios have their own. Give them only once.")
            return cls.of(listed, probabilities)
        return cls(given, names, _in_order(probabilities, names))

    @classmethod
    def from_list(cls, entries: Any) -> Self:
        """From the case file's list of `{name, probability, demand}`."""
        example = '{"name": "High", "probability": 0.3, "demand": [120, 140]}'
        if not checks.is_list(entries):
            raise InputError(f"scenarios: found {checks.shown(entries)}. Write a list like [{example}].")
        check_size(len(entries), 0)
        for n, entry in enumerate(entries, 1):
            if isinstance(entry, Mapping):
                checks.known_keys(entry, ("name", "probability", "demand"), f"scenario {n}: ")
            if not isinstance(entry, Mapping) or "demand" not in entry:
                raise InputError(f"scenario {n}: it has no demand. Write it like {example}.")
        given = [entry.get("probability") for entry in entries]
        missing = [n for n, value in enumerate(given, 1) if value is None]
        if 0 < len(missing) < len(given):
            raise InputError(
                f"scenario {missing[0]}: it has no probability but others do. "
                "Give one to every scenario, or to none for equal probabilities."
            )
        names = [entry.get("name") for entry in entries]
        return cls([entry["demand"] for entry in entries], names, None if missing else given)

    def to_list(self) -> list[dict[str, Any]]:
        """The case file's list of scenarios."""
        rows = zip(self.names, self.probability.tolist(), self.demand, strict=True)
        return [{"name": name, "probability": p, "demand": plain(demand)} for name, p, demand in rows]


def index_labels(scenarios: Any) -> list[str] | None:
    """A DataFrame's period labels, unless its index only counts the rows."""
    if not _is_frame(scenarios) or list(scenarios.index) == list(range(len(scenarios))):
        return None
    return list(scenarios.index.to_flat_index().astype(str))


def _is_frame(value: Any) -> bool:
    """Asked without importing pandas, which a solve does not need."""
    return hasattr(value, "columns") and hasattr(value, "index")


def _is_matrix(value: Any) -> bool:
    rows = isinstance(value, np.ndarray | list | tuple) and checks.is_list(value) and len(value) > 0
    return rows and checks.is_list(value[0])


def _in_order(probabilities: Any, names: Sequence[str] | None) -> Any:
    """Probabilities that carry labels go by them, never by their place."""
    if not hasattr(probabilities, "items"):
        return probabilities
    by_name = {str(name): value for name, value in probabilities.items()}
    if names is not None and by_name.keys() == set(names):
        return [by_name[name] for name in names]
    if names is None or list(by_name) == [str(n) for n in range(len(by_name))]:
        return list(by_name.values())
    odd = min(by_name.keys() ^ set(names))
    raise InputError(
        f"probabilities: {checks.shown(odd)} is not in both them and the scenarios. Name them alike."
    )


def plain(values: Floats) -> list[float]:
    """Numbers for JSON, whole ones without a decimal point."""
    return [int(v) if v.is_integer() else v for v in values.tolist()]


def _names(count: int, names: Sequence[Any] | None) -> tuple[str, ...]:
    given = [None] * count if names is None else list(names)
    if len(given) != count:
        raise InputError(f"scenarios: {len(given)} names for {count} scenarios. Give one name to each.")
    titles = tuple(
        f"s{n}" if name is None else checks.label(name, f"scenario {n}, name")
        for n, name in enumerate(given, 1)
    )
    if (twice := checks.repeated(titles)) is not None:
        raise InputError(f"scenarios: two are named {checks.shown(twice)}. Give each its own name.")
    return titles


def _demand(rows: Any, names: tuple[str, ...]) -> Floats:
    if not names:
        return np.zeros((0, 0))
    if checks.is_list(rows[0]):
        check_size(len(names), len(rows[0]))
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "fiu" and checks.in_range(rows):
        return np.array(rows, dtype=float, order="C")
    checked = [
        checks.amounts(row, f"scenario {checks.shown(name)}, demand", unit="value")
        for name, row in zip(names, rows, strict=True)
    ]
    for name, row in zip(names, checked, strict=True):
        if len(row) != len(checked[0]):
            raise InputError(
                f"scenario {checks.shown(name)}: its demand has {len(row)} values but "
                f"{checks.shown(names[0])} has {len(checked[0])}. Give every scenario the same periods."
            )
    return np.array(checked)


def _probability(given: Any, names: tuple[str, ...]) -> Floats:
    if given is None or not names:
        return np.full(len(names), 1 / max(len(names), 1))
    values = checks.amounts(given, "probability", unit="scenario")
    if len(values) != len(names):
        raise InputError(f"scenarios: {len(values)} probabilities for {len(names)} scenarios. Give one each.")
    total = float(values.sum())
    if abs(total - 1) > ROUNDING:
        raise InputError(
            f"scenarios: the probabilities add up to {total:.6g}. "
            "Make them add up to 1, or leave them all out for equal ones."
        )
    # Leaving an exact sum alone keeps a saved case identical when it is read again.
    return values if abs(total - 1) < 1e-12 else values / total
