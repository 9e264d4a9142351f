"""Costs and rules, by period or by item."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.words import counted
from slscc_core.model.keys import PER_PERIOD, SETTINGS, setting_name
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.layout.rows import leave_out, total_rows
from slscc_core.reading.meaning.panel import Panel, first_true
from slscc_core.reading.options import Log, NoTable, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.result import Reading
from slscc_core.reading.values.numbers import Numbers, classify
from slscc_core.reading.values.vocabulary import fold

_BASES = tuple(SETTINGS["holding_basis"].choices)
_NO_COSTS = "no column or row is headed like a cost. Use headings such as 'Set-up cost'."
_CURES = {
    "holding_basis": "'covered' or 'all'",
    "service_level": "a share such as 0.95 or 95%",
    "lead_time": "a whole number of periods",
}
_TIME_UNIT = re.compile(
    r"\b(days?|weeks?|months?|years?|annual|p a|tagen?|wochen?|jours?|dias|giorni|dagen)\b"
)


def period_costs(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    """Read the facts as costs by period, for one case or for each named item."""
    if not facts.beside:
        raise NoTable(_NO_COSTS, "kind")
    figures = [_figures(key, cells, numbers, log) for key, cells in facts.beside.items()]
    panel = Panel.of(facts, np.fmax.reduce(figures), log)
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
    for (key, cells), given in zip(facts.beside.items(), figures, strict=True):
        table = _agreed(cells, given, panel.slot, panel.shape)[:, panel.line.mentioned]
        for name, row in zip(panel.names, table, strict=True):
            if not np.isnan(row).all():
                items[name][key] = _setting(
                    key, row, f"{cells.quoted([0])} of {checks.shown(name)}", panel, log
                )
    return replace(reading, item_settings=items)


def per_period_settings(facts: Facts, panel: Panel, numbers: Numbers, log: Log) -> dict[str, Any]:
    """The case keys beside the demand. All rows of one period must agree on them."""
    settings = {}
    periods = panel.shape[1]
    for key in (key for key in SETTINGS if key in facts.beside):
        cells = facts.beside[key]
        given = _figures(key, cells, numbers, log)
        slot = np.where(panel.slot < 0, -1, panel.slot % periods)
        row = _agreed(cells, given, slot, (1, periods))[0, panel.line.mentioned]
        if not np.isnan(row).all():
            settings[key] = _setting(
                key, row, f"column {cells.quoted([0])}" if not cells.turned else key, panel, log
            )
    return settings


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


def _setting(key: str, row: Floats, place: str, panel: Panel, log: Log) -> Any:
    known = ~np.isnan(row)
    if key not in PER_PERIOD:
        if key != "initial_stock" and len(set(row[known])) > 1:
            raise ReadError(f"{place}: it varies, but one value holds for all periods. Write one.")
        return _single(key, row[known][0])
    if known.all():
        return row.tolist()
    if key == "receipts":
        log.note("Periods without a receipt have none.")
        return np.nan_to_num(row).tolist()
    if known[0] and known.sum() == 1:
        log.note(f"The one figure in {place} holds for every period.")
        return [float(row[0])] * len(row)
    raise ReadError(
        f"{place}: there is no figure for period {checks.shown(panel.periods[known.argmin()])}. Fill it in."
    )


def _single(key: str, value: float) -> Any:
    return (
        _BASES[int(value)] if key == "holding_basis" else int(value) if key == "lead_time" else float(value)
    )


def _figures(key: str, cells: Table, numbers: Numbers, log: Log, lenient: bool = False) -> Floats:
    """Checked values of one key. A holding basis is its place in _BASES; a fault let pass is -inf."""
    if key == "holding_basis":
        places = {"": np.nan} | {basis: n for n, basis in enumerate(_BASES)}
        values = np.array(
            [[places.get(text.lower(), -1.0) for text in cells.row(i)] for i in range(len(cells))]
        )
    else:
        values = numbers.read(cells, shares=key == "service_level", lenient=lenient)
    wrong = values < 0
    if key == "service_level":
        values = np.where(values > 1, values / 100, values)
        wrong = (values <= 0) | (values > 1)
    if key == "lead_time":
        wrong |= np.floor(values) < values
    if wrong.any():
        problem = f"{{}} is not a valid {setting_name(key)}. Write {_CURES.get(key, 'a number, 0 or more')}."
        fault = cells.fault(*first_true(wrong), problem)
        if not lenient:
            raise fault
        log.note(f"{counted(int(wrong.sum()), 'item')} cannot be planned. See {fault}")
    if key in ("lead_time", "holding_cost", "capacity") and (unit := _TIME_UNIT.search(fold(cells.label))):
        log.note(
            f"{checks.shown(cells.label)} is not converted from {unit[0]!r}: it counts in the plan's periods."
        )
    return np.where(wrong, -np.inf, values)


def item_table(table: Table, numbers: Numbers, log: Log) -> Reading:
    """Read a table of costs and rules by item.

    One row an item. A blank leaves the default; a faulty cell stays text, and so stops only its item.
    """
    columns = Columns(table, [], log)
    settings = columns.settings()
    name = columns.name_column(repeats=False)
    if name is None:
        name = columns.named_by(next(iter(columns.having("name") + columns.text), None))
    if name is None:
        raise NoTable("an item table needs a column 'Item' beside those such as 'Set-up cost'. Add it.")
    columns.note_unused([name, *settings.values()])
    table = _item_rows(table, name, list(settings.values()), log)
    if not len(table):
        raise NoTable("no row names an item. Add a column 'Item'.", "item_column")
    index, names = table.distinct(name)
    limits.check(len(names), limits.MAX_ITEMS, "items")
    items: dict[str, dict[str, Any]] = {text: {} for text in names}
    for key, j in sorted(settings.items(), key=lambda setting: setting[1]):
        given, texts = (
            _figures(key, table.with_columns([j]), numbers, log, lenient=True)[:, 0],
            table.column(j),
        )
        for i in map(int, np.flatnonzero(~np.isnan(given))):
            item, value = names[index[i]], texts[i] if given[i] < 0 else _single(key, given[i])
            if items[item].setdefault(key, value) != value:
                raise table.fault(
                    i, j, f"{{}} differs from the row above for {checks.shown(item)}. Keep one.", "where"
                )
    return Reading("costs", item_settings=items)


def _item_rows(table: Table, name: int, settings: list[int], log: Log) -> Table:
    gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    if len(gaps) == 1 and not classify(table.with_rows(slice(gaps[0], None)).with_columns(settings))[0].any():
        table = leave_out(table, np.arange(len(table)) >= gaps[0], "below the table", log)
    table = leave_out(table, total_rows(table, [name]), "as totals", log)
    return leave_out(table, table.codes[:, name] == 0, "for having no item", log)
