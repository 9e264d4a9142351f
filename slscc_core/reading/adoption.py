"""Put what was read into the case that is being worked on."""

from typing import Any

import numpy as np

from slscc_core.common.errors import InputError
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.model.carry_over import carried_aims, carried_values
from slscc_core.model.case import Case
from slscc_core.model.keys import COSTS, TARGETS, setting_name
from slscc_core.reading.result import Reading


def adopted(reading: Reading, current: Case) -> tuple[Case, list[str]]:
    """The new working case, and sentences on what it takes from the file and what it keeps."""
    if reading.kind == "costs":
        return _with_costs(reading, current)
    if work := reading.work:
        source = work.source and ("forecast" if work.source.series.is_forecast else "history")
        demand = f"{source}{' with its edits' * bool(work.source.edits)}" if work.source else "demand model"
        return work.case, [f"The file brings its own costs, target and rules, and its {demand}."]
    if reading.kind == "case":
        return reading.to_case(), ["The file brings its own costs, target and rules."]
    return _with_demand(reading, current)


def _with_demand(reading: Reading, current: Case) -> tuple[Case, list[str]]:
    settings: dict[str, Any] = {}
    kept, averaged = [], []
    for key in (key for key in COSTS if key not in reading.case_keys):
        costs = getattr(current, key)
        settings[key] = carried_values(costs, fits := current.horizon == len(reading.periods))
        if fits or not np.ptp(costs):
            kept.append(setting_name(key))
        else:
            averaged.append(f"{setting_name(key)} {quantity(settings[key])}")
    for key, value in carried_aims(current, current.horizon == len(reading.periods)).items():
        if set(TARGETS if key in TARGETS else [key]).isdisjoint(reading.case_keys):
            settings[key] = value
            share = key == current.target and current.promise
            kept.append(setting_name(key) + (f" of {percent(value)}" if share else ""))
    in_use = ["initial_stock"] * bool(current.initial_stock) + list(current.rules)
    dropped = [setting_name(key) for key in in_use if key not in reading.case_keys]
    sentences = {
        "The file gives the {}.": list(map(setting_name, reading.case_keys)),
        "Your {} will be kept.": kept,
        "Your costs by period do not fit this horizon, so their average is used: {}.": averaged,
        "Not carried over: {}.": dropped,
    }
    return reading.to_case(**settings), [
        text.format(listed(words, 11)) for text, words in sentences.items() if words
    ]


def _with_costs(reading: Reading, current: Case) -> tuple[Case, list[str]]:
    place = {label: t for t, label in enumerate(reading.periods)}
    if len(place) == len(reading.periods) and all(label in place for label in current.periods):
        rows, how = [place[label] for label in current.periods], "Periods are matched by name."
    elif len(reading.periods) >= current.horizon:
        rows = list(range(current.horizon))
        how = f"Periods are matched in order: {reading.periods[0]} is the plan's {current.periods[0]}."
    else:
        raise InputError(
            f"{reading.name}: it has costs for {counted(len(reading.periods), 'period')}, but the plan has "
            f"{current.horizon}. Add the missing rows, or load the demand that it belongs to first."
        )
    settings = {key: [values[t] for t in rows] for key, values in reading.period_settings.items()}
    replaced = f"It replaces the {listed(list(map(setting_name, settings)), 5)} and nothing else."
    return current.replace(**settings), [replaced, how]
