"""Costs and rules in the file's units, converted to the periods of a plan."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from slscc_core.common.checks import shown
from slscc_core.common.words import counted, percent, quantity
from slscc_core.model.keys import SETTINGS, Form, Key, setting_name
from slscc_core.reading.options import VALUES, Log, Question, ReadError, ReadOptions, reading_from
from slscc_core.reading.result import Reading
from slscc_core.reading.values.units import PER_YEAR, PERIOD, Unit, length, whole_periods

UNIT_OPTIONS = {"holding_cost": "holding_unit", "lead_time": "lead_time_unit"}  # by key
SHARE_OF = {"holding_cost": "unit_cost"}
_RATES = ("holding_cost", "shortage_cost", "capacity")
_DEAR = 1.5  # times its cost for keeping a unit a year

Row = dict[str, Any]  # case keys


def is_rate(key: Key) -> bool:
    """Whether a key's value grows with the length of a period."""
    return key.name in _RATES


def unit_question(key: Key, unit: Unit, example: float, answers: Iterable[str]) -> Question:
    """The question what a column's figures count in."""
    option = UNIT_OPTIONS[key.name]
    choices = {answer: VALUES[option][answer].lower() for answer in answers}
    return Question(
        f"{shown(unit.heading)} has figures such as {quantity(example)}. In what unit?", option, choices
    )


def for_plan(table: Reading, frequency: str | None, defaults: Mapping[str, Any]) -> Reading:
    """An item table with its figures counted in periods of this `frequency`, and a note on each conversion.

    `defaults` may hold the unit cost of which a holding cost is a share.
    """
    log = Log(ReadOptions(), table.choices, list(table.notes), table.head)
    with reading_from(table.name, log):
        units = settled(table.units, table.item_settings.values(), frequency, log)
    rows, faults = {}, dict(table.faults)
    for item, row in table.item_settings.items():
        try:
            rows[item] = converted(row, units, frequency, defaults)
        except ReadError as error:
            rows[item] = row | {key: "a share" for key, unit in units.items() if unit.share}
            faults.setdefault(item, error.problem)
    return replace(table, item_settings=rows, units={}, faults=faults, notes=tuple(log.notes))


def settled(
    units: Mapping[str, Unit], rows: Iterable[Row], frequency: str | None, log: Log
) -> dict[str, Unit]:
    """The units that need converting, each with a note. One that stays unclear is asked about."""
    rows, found = list(rows), {}
    named = {unit.time for unit in units.values()} - {None, PERIOD}
    for name, unit in units.items():
        key = SETTINGS[name]
        figures = [row[name] for row in rows if isinstance(row.get(name), int | float) and row[name] > 0]
        if not any(np.any(row.get(name)) for row in rows if not isinstance(row.get(name), str)):
            continue
        if unit.time is None and key.form is Form.PERIODS and _unlike_periods(figures, frequency):
            raise unit_question(key, unit, max(figures), dict.fromkeys(["day", "workday", "week", PERIOD]))
        if unit.time is None and frequency and (doubt := _doubt(key, rows, figures, frequency)):
            log.note(f"Check this: {shown(unit.heading)} names no unit, so it counts {doubt}.")
        if frequency is None and unit.time not in (None, PERIOD):
            if named not in ({"week"}, {"month"}):
                raise _no_frequency(key, unit)
            log.note(f"The periods are taken to be {unit.time}s, as in {shown(unit.heading)}.")
            unit = unit._replace(time=PERIOD)
        if unit.share or unit.time not in (None, PERIOD, frequency):
            found[name] = unit
            log.note(_note(key, unit, frequency))
    return found


def _doubt(key: Key, rows: list[Row], figures: list[float], frequency: str) -> str | None:
    """What a column without a unit comes to, if that is more than usual."""
    if key.form is Form.PERIODS:
        return f"in {frequency}s" if frequency != "day" and max(figures, default=0) > 2 else None
    pairs = [(row.get(key.name), row.get(SHARE_OF.get(key.name, ""))) for row in rows]
    shares = [a / b for a, b in pairs if isinstance(a, float) and isinstance(b, float) and b]
    if not shares or (yearly := median(shares) * PER_YEAR[frequency]) < _DEAR:
        return None
    return f"per {frequency}, which is {percent(yearly, 0)} of the {setting_name(SHARE_OF[key.name])} a year"


def _unlike_periods(times: list[float], frequency: str | None) -> bool:
    """Whether times without a unit look like days: over half a year as periods, or all whole weeks."""
    if frequency in (None, "day") or not times:
        return False
    in_weeks = len(set(times)) > 1 and all(time % 7 == 0 for time in times)
    return in_weeks or max(times) > max(PER_YEAR[str(frequency)] / 2, 2)


def _no_frequency(key: Key, unit: Unit) -> ReadError:
    problem = (
        f"{shown(unit.heading)} counts in {unit.time}s, but the periods have no length. "
        "Set the demand's period length (--frequency)"
    )
    if key.name not in UNIT_OPTIONS or unit.share:
        return ReadError(f"{problem}.")
    choices = {PERIOD: "the figures already count in periods"}
    return Question(f"{problem}, unless there is nothing to convert.", UNIT_OPTIONS[key.name], choices)


def _note(key: Key, unit: Unit, frequency: str | None) -> str:
    heading, own = shown(unit.heading), (unit.time or PERIOD).replace("workday", "working day")
    if key.form is Form.PERIODS:
        return f"{heading} is converted from {own}s to {frequency}s, rounded up."
    factor = _factor(unit, frequency)
    step = f"divided by {1 / factor:.4g}" if factor < 1 else f"multiplied by {factor:.4g}"
    per_period = f", and {step} for {counted(1, frequency or PERIOD)}" * (factor != 1)
    what = f"a share of the {setting_name(SHARE_OF[key.name])}" if unit.share else "an amount"
    return f"{heading} is read as {what} per {own}{per_period}."


def _factor(unit: Unit, frequency: str | None) -> float:
    return length(frequency, unit.time) if frequency and unit.time and unit.time != PERIOD else 1


def converted(row: Row, units: Mapping[str, Unit], frequency: str | None, defaults: Mapping[str, Any]) -> Row:
    """One item's settings in the plan's periods, by the `settled` units. A faulty cell stays text."""
    changes: Row = {}
    for name, unit in units.items():
        if isinstance(value := row.get(name, ""), str):
            continue
        if SETTINGS[name].form is Form.PERIODS:
            changes[name] = whole_periods(value, str(unit.time), str(frequency))
            continue
        base = row.get(SHARE_OF[name], defaults.get(SHARE_OF[name])) if unit.share else 1
        if (
            base is None
            or isinstance(base, str)
            or (np.ndim(base) * np.ndim(value) and np.size(base) != len(value))
        ):
            cost = setting_name(SHARE_OF[name])
            raise ReadError(
                f"{shown(unit.heading)} is a share of the {cost}, which is missing. Add the {cost}."
            )
        changes[name] = (np.multiply(value, base) / (1 / _factor(unit, frequency))).tolist()
    return row | changes
