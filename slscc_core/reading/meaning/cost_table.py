"""Costs and rules by period."""

from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.model.keys import PER_PERIOD, SETTINGS, Group
from slscc_core.reading.cells.table import Table, first_true
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.meaning.conversion import SHARE_OF, converted, settled
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.meaning.setting_cells import SettingCells, setting_cells
from slscc_core.reading.options import Log, NoTable, ReadError
from slscc_core.reading.result import Reading
from slscc_core.reading.values.numbers import Numbers

_NO_COSTS = "no column or row is headed like a cost. Use headings such as 'Set-up cost'."


def period_costs(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    """Read the facts as costs by period, for one case or for each named item."""
    if not (found := _beside(facts, numbers, log)):
        raise NoTable(_NO_COSTS, "kind")
    panel = Panel.of(facts, np.fmax.reduce([cells.values for cells in found]), log)
    reading = Reading("costs", periods=panel.periods, frequency=panel.line.frequency)
    if not facts.names:
        settings = per_period_settings(facts, panel, numbers, log)
        lists = {key: value for key, value in settings.items() if key in PER_PERIOD}
        if single := [facts.beside[key].name(0) for key in settings if key not in lists]:
            log.note(f"Not used, as they do not vary by period: {', '.join(single)}.")
        if not lists:
            raise NoTable(_NO_COSTS, "kind")
        return replace(reading, period_settings=lists)
    items: dict[str, dict[str, Any]] = {name: {} for name in panel.names}
    for cells in found:
        table = _agreed(cells.cells, cells.values, panel.slot, panel.shape)[:, panel.line.mentioned]
        for name, row in zip(panel.names, table, strict=True):
            if not np.isnan(row).all():
                place = f"{cells.cells.quoted([0])} of {checks.shown(name)}"
                items[name][cells.key.name] = _setting(cells, row, place, panel, log)
    return replace(reading, item_settings=items, units={c.key.name: c.unit for c in found if c.unit})


def per_period_settings(facts: Facts, panel: Panel, numbers: Numbers, log: Log) -> dict[str, Any]:
    """The case keys beside the demand, counted in its periods. All rows of one period must agree on them."""
    settings, periods, found = {}, panel.shape[1], _beside(facts, numbers, log)
    slot = np.where(panel.slot < 0, -1, panel.slot % periods)
    for cells in found:
        row = _agreed(cells.cells, cells.values, slot, (1, periods))[0, panel.line.mentioned]
        if not np.isnan(row).all():
            place = cells.key.name if cells.cells.turned else f"column {cells.cells.quoted([0])}"
            settings[cells.key.name] = _setting(cells, row, place, panel, log)
        if cells.unit and cells.unit.share and SHARE_OF[cells.key.name] not in facts.beside:
            problem = "{} is a percentage of a cost that the table lacks. Add it, or write the amount itself."
            raise cells.cells.fault(0, 0, problem)
    frequency = panel.line.frequency
    units = settled({c.key.name: c.unit for c in found if c.unit}, [settings], frequency, log)
    return converted(settings, units, frequency, {})


def _beside(facts: Facts, numbers: Numbers, log: Log) -> list[SettingCells]:
    return [
        setting_cells(key, facts.beside[name], numbers, log, SHARE_OF.get(name) in facts.beside).checked()
        for name, key in SETTINGS.items()
        if name in facts.beside
    ]


def _agreed(cells: Table, given: Floats, slot: np.ndarray, shape: tuple[int, int]) -> Floats:
    spread = np.broadcast_to(given, slot.shape)
    known = ~np.isnan(spread) & (slot >= 0)
    found = np.full(shape[0] * shape[1], np.nan)
    found[slot[known][::-1]] = spread[known][::-1]
    if (differs := known & (spread != found[slot])).any():
        i, j = first_true(differs)
        problem = "{} differs from the earlier figure for the same period. Give each period one."
        raise cells.fault(min(i, len(cells) - 1), min(j, cells.width - 1), problem)
    return found.reshape(shape)


def _setting(cells: SettingCells, row: Floats, place: str, panel: Panel, log: Log) -> Any:
    key, known = cells.key, ~np.isnan(row)
    if key.name not in PER_PERIOD:
        if key.group is not Group.STOCK and len(set(row[known])) > 1:
            raise ReadError(f"{place}: it varies, but one value holds for all periods. Write one.")
        return cells.value(row[known][0])
    if known.all():
        return row.tolist()
    if key.name == "receipts":
        log.note("Periods without a receipt have none.")
        return np.nan_to_num(row).tolist()
    if known[0] and known.sum() == 1:
        log.note(f"The one figure in {place} holds for every period.")
        return [float(row[0])] * len(row)
    raise ReadError(
        f"{place}: there is no figure for period {checks.shown(panel.periods[known.argmin()])}. Fill it in."
    )
