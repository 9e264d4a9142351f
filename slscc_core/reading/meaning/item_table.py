"""Costs and rules by item."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from slscc_core.common import checks
from slscc_core.common.words import counted
from slscc_core.model.keys import SETTINGS, Form
from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.item_key import name_column
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.meaning.conversion import SHARE_OF, is_rate
from slscc_core.reading.meaning.setting_cells import SettingCells, setting_cells
from slscc_core.reading.options import Log, NoTable
from slscc_core.reading.raw import limits
from slscc_core.reading.result import Reading
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.numbers import Numbers, classify
from slscc_core.reading.values.roles import TIMES, is_price
from slscc_core.reading.values.units import duration, says_share, time_units

_COST = pattern(r"costs?|*kosten|cout|c[ou]st[eo]|koszt|стоимость|затраты|maliyeti?")
_STOCK = pattern(r"stock|inventory|bestand|inventario|estoque|voorraad|balance")
_AS_IS = pattern(
    r"closing|ending|end|physical|actual|free|total|available|warehouse|variant|item|qty|quantity|units|pcs|"
    r"aktueller|freier|physique|fisico|final|atual|huidige"
)
_PRICE_UNIT = pattern(r"price (unit|quantity)|preiseinheit")  # the number of units that a price is for
_SELLING = pattern(r"sell\w*|sales?|retail|list|base|msrp|rrp|verk\w+|vk\w*|vente|venta|venda|vendita")


def item_table(table: Table, numbers: Numbers, log: Log) -> Reading:
    """Read a table of costs and rules by item, in the file's own units.

    One row an item. A blank leaves the default; a faulty cell stays text, and so stops only its item.
    """
    columns = Columns(table, [], log)
    settings = _stock_column(columns) | columns.settings()
    name = name_column(columns)
    if name is None:
        name = columns.named_by(next(iter(columns.having("name") + columns.text), None))
    if name is None:
        raise NoTable("an item table needs a column 'Item' beside those such as 'Set-up cost'. Add it.")
    table = _item_rows(columns.table, name, list(settings.values()), log)
    if not len(table):
        raise NoTable("no row names an item. Add a column 'Item'.", "item_column")
    prices = [j for j in columns.having("money", among=columns.numeric) if is_price(table.header[j])]
    per = [j for j in columns.numeric if _PRICE_UNIT.fullmatch(fold(table.header[j]))]
    per = per if {*prices, settings.get("unit_cost")} - {*per, None} else []
    prices = [j for j in prices if j not in per]
    units = [j for j in columns.text if all(duration(f"1 {text}") for text in table.distinct(j)[1] if text)]
    timed = {key: j for key, j in settings.items() if SETTINGS[key].form is Form.PERIODS}
    units = [j for j in units if j != name and (j - 1 in timed.values() or columns.roles[j] in timed)]

    spans = {key: _span_column(columns, j) for key, j in settings.items() if is_rate(SETTINGS[key])}

    def read(key: str) -> SettingCells:
        priced = SHARE_OF.get(key) in settings or len(prices) == 1
        cells = table.with_columns([settings[key]])
        if key in timed and units:
            cells = _with_units(cells, table.column(units[0]))
        if (span := spans.get(key)) is not None:
            cells = replace(cells, header=(f"{cells.label} ({_one_unit(table, span)})",))
        found = setting_cells(SETTINGS[key], cells, numbers, log, priced)
        if key == "unit_cost" and per:
            log.note(f"{table.quoted([settings[key]])} is divided by {table.quoted(per[:1])}.")
            counts = numbers.read(table.with_columns(per[:1]))
            found = replace(found, values=found.values / np.where(counts > 0, counts, 1))
        return found

    found = [read(key) for key in sorted(settings, key=settings.__getitem__)]
    if "unit_cost" not in settings and prices:
        shared = any(cells.unit and cells.unit.share for cells in found)
        if len(prices) == 1 and (shared or not _SELLING.search(fold(table.header[prices[0]]))):
            log.note(f"{table.quoted(prices)} is taken as the unit cost, as no other column gives it.")
            settings["unit_cost"] = prices[0]
            found.append(read("unit_cost"))
        else:
            log.note(f"There is no unit cost. If {table.quoted(prices[:1])} is one, head it 'Unit cost'.")
    _note_lost_costs(columns, settings)
    columns.note_unused([name, *settings.values(), *units[:1], *per[:1], *spans.values()])
    return _by_item(found, *table.distinct(name), log)


def _stock_column(columns: Columns) -> dict[str, int]:
    """Where no heading says "On hand", the only one that names the stock as it is: "Closing stock"."""
    words = {j: columns.words(j) for j in columns.numeric}
    found = [
        j
        for j, text in words.items()
        if _STOCK.search(text) and not _STOCK.sub("", _AS_IS.sub("", text)).strip()
    ]
    if len(found) != 1 or "initial_stock" in columns.settings():
        return {}
    columns.log.note(f"{columns.table.quoted(found)} is taken as the initial stock.")
    return {"initial_stock": found[0]}


def _note_lost_costs(columns: Columns, settings: dict[str, int]) -> None:
    """A plan without a set-up or a holding cost is far off, so a column that may hold one is pointed out."""
    lacking = [repr(SETTINGS[key].label) for key in ("setup_cost", "holding_cost") if key not in settings]
    headings = {j: columns.table.header[j] for j in columns.numeric if j not in settings.values()}
    found = [
        j
        for j, text in headings.items()
        if not is_price(text) and (_COST.search(fold(text)) or says_share(text))
    ]
    if lacking and found:
        columns.log.note(
            f"Check this: {columns.table.quoted(found[:1])} is not used. If it is a cost to plan with, "
            f"head it {' or '.join(lacking)}."
        )


def _span_column(columns: Columns, j: int) -> int | None:
    """The column after a rate, if it holds the rate's unit, such as "per year"."""
    if j + 1 not in columns.text or columns.roles[j + 1] not in ("", "status", *TIMES, columns.roles[j]):
        return None
    texts = filter(None, columns.table.distinct(j + 1)[1])
    return j + 1 if all(time_units(text) and not duration(text) for text in texts) else None


def _one_unit(table: Table, j: int) -> str:
    texts = table.column(j)
    first = next(filter(None, texts), "")
    if other := where([bool(text) and time_units(text) != time_units(first) for text in texts]):
        raise table.fault(other[0], j, "{} is not the unit of the rows above. Give all rows in one unit.")
    return first


def _with_units(cells: Table, units: list[str]) -> Table:
    """Each figure with the unit of time that another column gives it."""
    pairs = zip(cells.column(0), units, strict=True)
    texts = ["", *(f"{text} {unit}".strip() if text[-1:].isdecimal() else text for text, unit in pairs)]
    codes = (np.arange(1, len(texts), dtype=np.int32) * (cells.codes[:, 0] > 0))[:, None]
    return replace(cells, codes=codes, texts=pa.array(texts), exact=np.full(len(texts), np.nan))


def _by_item(found: list[SettingCells], index: np.ndarray, names: list[str], log: Log) -> Reading:
    limits.check(len(names), limits.MAX_ITEMS, "items")
    items: dict[str, dict[str, Any]] = {text: {} for text in names}
    faults: dict[str, str] = {}
    for cells in found:
        given, wrong = cells.values[:, 0], cells.wrong[:, 0]
        for i in where(~np.isnan(given)):
            item, value = names[index[i]], cells.text(i, 0) if wrong[i] else cells.value(given[i])
            if wrong[i]:
                faults.setdefault(item, cells.fault(i, 0).problem)
            if items[item].setdefault(cells.key.name, value) != value:
                problem = f"{{}} differs from the row above for {checks.shown(item)}. Keep one."
                raise cells.cells.fault(i, 0, problem, "where")
        if wrong.any():
            first = cells.fault(int(wrong.argmax()), 0)
            log.note(f"{counted(int(wrong.sum()), 'item')} cannot be planned. See {first}")
    units = {cells.key.name: cells.unit for cells in found if cells.unit}
    return Reading("costs", item_settings=items, units=units, faults=faults)


def _item_rows(table: Table, name: int, settings: list[int], log: Log) -> Table:
    gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    if len(gaps) == 1:
        below = table.with_rows(slice(gaps[0], None)).with_columns(settings)
        if not (classify(below)[0] | below.broken()).any():
            table = leave_out(table, np.arange(len(table)) >= gaps[0], "below the table", log)
    table = leave_out(table, total_rows(table, [name]), "as totals", log)
    return leave_out(table, table.codes[:, name] == 0, "for having no item", log)
