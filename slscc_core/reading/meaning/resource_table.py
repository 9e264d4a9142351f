"""Capacity and overtime by resource, and by period if wanted."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import shown
from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.meaning.routing import RESOURCE, routing_columns, unit_unclear
from slscc_core.reading.options import Log, NoTable, ReadError
from slscc_core.reading.raw import limits
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.heading_words import SETTING_WORDS
from slscc_core.reading.values.hours import calendar_unit, clock_unit, read_hours
from slscc_core.reading.values.numbers import Numbers
from slscc_core.reading.values.periods import period_run, read_labels
from slscc_core.reading.values.roles import TIMES, role
from slscc_core.reading.values.stamps import Stamp
from slscc_core.reading.values.units import CLOCK, says_currency

_MOST_CELLS = 100_000
_OVERTIME = (
    r"(over ?time|ot|extra (time|hours?)|ue?berstunden\w*|heures sup\w*|"
    r"horas extras?|overuren|straordinari\w*)"
)
_MONEY = r"(costs?|rate|price|premium|pay|\w*kosten|satz|cout|cost[eo])"
_HEADINGS = {
    "overtime_cost": pattern(
        rf"{_OVERTIME}.*\b{_MONEY}|{_MONEY}\b.*\b{_OVERTIME}|ue?berstunden(kosten|satz)"
    ),
    "overtime": pattern(_OVERTIME),
    "capacity": pattern(
        rf"{SETTING_WORDS['capacity']}|available|availability|"
        r"^(regular |machine |working )?(hours|hrs|minutes|time|stunden|heures|horas)"
    ),
}
_SCALING = pattern(r"efficiency|utili[sz]ation|oee|shifts?|machines|count|number|quantity|days")
_NO_TIME = pattern("units|pieces|pcs|shifts?")
_CLOSED = pattern(r"^(closed|shut ?down|holiday|geschlossen|ferme|cerrado)$")
_EXAMPLE = "Give a row for each resource, with the headings Resource and Capacity."


class ResourceRow(NamedTuple):
    """What one row says of a resource, in hours. A figure that is None is left to its other rows."""

    resource: str
    period: str | None  # None for every period
    capacity: float | None = None
    overtime: float | None = None
    overtime_cost: float | None = None  # for each hour
    place: str = ""  # of the period's or the resource's cell, for messages


@dataclass(frozen=True, eq=False)
class ResourceTable:
    """A resource table, before it is matched to the periods of a plan."""

    rows: list[ResourceRow]
    stamps: dict[str, Stamp | None]  # what each period's text means
    clock: str | None  # the unit that the capacity names
    per: dict[str, str]  # "capacity" or "overtime": the day, week or month for which it is given

    @property
    def names(self) -> list[str]:
        """The resources, in the file's order."""
        return list(dict.fromkeys(row.resource for row in self.rows))


def resource_table(table: Table, numbers: Numbers, log: Log) -> ResourceTable:
    """Read a row for each resource, or for each resource and period. Periods may also be the headings."""
    limits.check(len(table) * table.width, _MOST_CELLS, "cells of resources", "Leave out past periods.")
    columns, across = _columns(table, log)
    table = leave_out(table, total_rows(table, [columns["resource"]]), "as totals", log)
    table = _named_rows(table, columns, log)
    headings = {kind: table.header[columns[kind]] for kind in _HEADINGS if kind in columns}
    clock = clock_unit(headings.get("capacity", ""))
    figures = {kind: _figures(table.with_columns([columns[kind]]), kind, numbers, clock) for kind in headings}
    per = {kind: unit for kind in ("capacity", "overtime") if (unit := calendar_unit(headings.get(kind, "")))}
    if "capacity" in per and "overtime" in headings and "overtime" not in per:
        per["overtime"] = per["capacity"]
        log.note(f"{shown(headings['overtime'])} is taken to be per {per['capacity']}, like the capacity.")

    names, at = table.column(columns["resource"]), columns.get("period", columns["resource"])
    periods = table.column(at) if "period" in columns else [""] * len(table)
    rows = [
        ResourceRow(
            name,
            period or None,
            _known(figures.get("capacity"), i),
            _known(figures.get("overtime"), i),
            _known(figures.get("overtime_cost"), i),
            table.place(i, at),
        )
        for i, (name, period) in enumerate(zip(names, periods, strict=True))
    ]
    for j in across:
        hours = _figures(table.with_columns([j]), "capacity", numbers, clock)
        rows += [
            ResourceRow(name, table.header[j], _known(hours, i), place=table.place(i, j))
            for i, name in enumerate(names)
        ]
    labels = list(dict.fromkeys(row.period for row in rows if row.period))
    heading = role(table.header[at]).name if "period" in columns else None
    stamps = read_labels(labels, heading or None, log) if labels else []
    if across and per:
        raise ReadError(
            f"{shown(headings['capacity'])} and the columns by period may count differently. Keep one."
        )
    return ResourceTable(rows, dict(zip(labels, stamps, strict=True)), clock, per)


def _columns(table: Table, log: Log) -> tuple[dict[str, int], list[int]]:
    """The column of each kind, and those that are headed by a period."""
    run = period_run(table.header)
    across, found = run.columns if run else [], dict[str, int]()
    if routing_columns(table) and any(role(heading) == ("item", True) for heading in table.header):
        raise NoTable(f"this is an item table. {_EXAMPLE}")
    for j, heading in enumerate(table.header):
        words, meaning = fold(heading), role(heading)
        kind = next((kind for kind, known in _HEADINGS.items() if known.search(words)), None)
        if kind == "overtime" and says_currency(heading):
            kind = "overtime_cost"
        if RESOURCE.search(words):
            kind = "resource"
        elif kind is None and meaning.name in TIMES and meaning.exact:
            kind = "period"
        if j in across or kind is None or (kind == "resource" and kind in found):
            continue
        if found.setdefault(kind, j) != j:
            both = table.quoted([found[kind], j])
            raise ReadError(f"{both} could each be the {kind.replace('_', ' ')}. Keep one column for it.")
    if (
        "resource" not in found
        and role(table.header[0]).name in ("name", "")
        and 0 not in (*found.values(), *across)
    ):
        found["resource"] = 0
    if "resource" not in found or not (across or "capacity" in found):
        raise NoTable(
            f"there is no column of {'capacities' if 'resource' in found else 'resources'}. {_EXAMPLE}"
        )
    unused = [
        j for j in range(table.width) if j not in (*found.values(), *across) and table.codes[:, j].any()
    ]
    if scaling := [j for j in unused if _SCALING.search(fold(table.header[j]))]:
        raise ReadError(
            f"{table.quoted(scaling)} may change the time that a resource has. "
            "Work it into the capacity, and delete the column."
        )
    if unused:
        log.note(f"Not used: {table.quoted(unused)}.")
    if "overtime" in found and "overtime_cost" not in found:
        log.note("No overtime cost is given, so overtime is free.")
    return found, across


def _named_rows(table: Table, columns: dict[str, int], log: Log) -> Table:
    name = columns["resource"]
    if "period" in columns:  # a resource's name may stand once, over all its periods
        table = table.filled_down(name)
    nameless = table.codes[:, name] == 0
    if "capacity" in columns and (lost := nameless & (table.codes[:, columns["capacity"]] > 0)).any():
        raise table.fault(int(lost.argmax()), name, "the row has a capacity but no resource. Name it.")
    return leave_out(table, nameless, "for having no resource", log)


def _figures(cells: Table, kind: str, numbers: Numbers, clock: str | None) -> Floats:
    unit = clock_unit(cells.label)
    if kind == "overtime_cost":
        if unit is None and (clock not in (None, "hour") or calendar_unit(cells.label)):
            raise ReadError(unit_unclear(shown(cells.label), "it may not be for an hour"))
        values = numbers.read(cells, lenient=True)[:, 0] / CLOCK[unit or "hour"]
        values[cells.broken()[:, 0]] = -np.inf
    else:
        words = fold(cells.label)
        if "%" in cells.label or (unit is None and _NO_TIME.search(words)):
            raise ReadError(f"{shown(cells.label)} does not count time. Give the {kind} in hours or minutes.")
        values = read_hours(cells, numbers, unit or clock)
        values[[bool(_CLOSED.search(fold(text))) for text in cells.column(0)]] = 0
    if (wrong := values < 0).any():
        cure = "a number, 0 or more" if kind == "overtime_cost" else "a time, such as 160 or 160 h"
        raise cells.fault(
            int(wrong.argmax()), 0, f"{{}} is not a valid {kind.replace('_', ' ')}. Write {cure}."
        )
    return values


def _known(figures: Floats | None, i: int) -> float | None:
    return None if figures is None or np.isnan(figures[i]) else float(figures[i])
