"""The columns of an item table that say which resources an item uses, and for how long."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.checks import shown
from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.hours import calendar_unit, clock_unit, read_hours
from slscc_core.reading.values.numbers import Numbers, classify
from slscc_core.reading.values.units import CLOCK

_TIME, _PIECES = r"(hours?|hrs?|h|min(ute)?s?|sec(ond)?s?|s)", r"(units?|pieces?|pcs?|parts?|items?|ea|stk)"
RESOURCE = pattern(
    r"^(resources?|machines?|work ?cent(er|re)s?|(production )?lines?|equipment|(res|re)source|maschine|"
    r"arbeitsplatz|anlage|linie|recurso|maquina|ligne|poste de charge|risorsa|macchina)( (name|id|code|no))?$"
)
_HEADINGS = {
    "setup": pattern(
        rf"(set ?up|change ?over) (time|{_TIME})|rue?stzeit|temps de (reglage|changement)|omsteltijd|"
        r"(tiempo|tempo) (de|di) (preparac\w+|cambio|set ?up|attrezzaggio)"
    ),
    "rate": pattern(
        rf"^((run|production|line|output) )?(rate|speed|output|throughput)( {_PIECES})?( per)?( {_TIME})?$|"
        rf"{_PIECES} (per )?{_TIME}$|stue?ck (pro |je )?(stunde|h|min\w*)"
    ),
    "run": pattern(
        rf"(run|running|cycle|process(ing)?|unit|machine|operation|production)( ?time| {_TIME})|"
        rf"(time|{_TIME}) (per )?(\d+ )*{_PIECES}|(stue?ck|bearbeitungs|zyklus|takt)zeit|"
        r"temps (unitaire|de cycle)|(tiempo|tempo) (unitario|(de |di )?ciclo)"
    ),
}
_OTHER = pattern(r"costs?|price|capacity|lead|kosten")
_PER_MANY = re.compile(r"(?:per|pro|je|/) ?(10+|1[,. ]000)\b")


class UseRow(NamedTuple):
    """One item's time on one resource, in hours."""

    item: str
    resource: str  # empty where the table has no such column
    unit_time: float
    setup_time: float
    place: str = ""  # of the resource's cell, for messages


@dataclass(frozen=True, eq=False)
class Routing:
    """What an item table says about resources. Its faults matter only once a plant is planned."""

    rows: list[UseRow] = field(default_factory=list)
    faults: list[tuple[str | None, str]] = field(default_factory=list)  # by item; None for the whole table
    units: dict[str, str | None] = field(default_factory=dict)  # by heading; None if bare figures name none

    def renamed(self, new: dict[str, str]) -> "Routing":
        """The same with other names for some items."""
        rows = [row._replace(item=new.get(row.item, row.item)) for row in self.rows]
        return Routing(
            rows, [(item and new.get(item, item), problem) for item, problem in self.faults], self.units
        )


def routing_columns(table: Table) -> dict[str, int]:
    """The columns for the "resource", "run" time, "rate" and "setup" time; none unless one has a time."""
    found: dict[str, int] = {}
    for j, heading in enumerate(table.header):
        words = fold(heading)
        kind = next((kind for kind, known in _HEADINGS.items() if known.search(words)), None)
        if RESOURCE.search(words):
            found.setdefault("resource", j)
        elif kind and not _OTHER.search(words):
            found.setdefault(kind, j)
    if "rate" in found and "resource" not in found and not clock_unit(table.header[found["rate"]]):
        del found["rate"]  # it could be the rate of anything
    return found if found.keys() - {"resource"} else {}


def read_routing(table: Table, columns: dict[str, int], name: int, numbers: Numbers) -> Routing:
    """Read those columns. An item has a row for each resource that it uses."""
    routing, blank = Routing(), np.full(len(table), np.nan)
    run, rate, setup = (
        _times(table.with_columns([columns[kind]]), kind, numbers, routing) if kind in columns else blank
        for kind in ("run", "rate", "setup")
    )
    at = columns.get("resource", next(iter(columns.values())))
    resources = table.column(at) if "resource" in columns else [""] * len(table)
    seen: dict[tuple[str, str], UseRow] = {}
    for i, (item, resource) in enumerate(zip(table.column(name), resources, strict=True)):
        times = {"run": run[i], "rate": rate[i], "setup": setup[i]}
        unit_time = float(np.nan_to_num(np.fmax(run[i], rate[i]), neginf=0))
        row = UseRow(item, resource, unit_time, float(np.nan_to_num(setup[i], neginf=0)), table.place(i, at))
        is_named, takes_time = resource.strip("-–— ") != "", bool(row.unit_time or row.setup_time)
        if wrong := next((kind for kind, time in times.items() if np.isinf(time)), None):
            cure = "how many units are made, above 0" if wrong == "rate" else "a time, such as 1.5 or 90 min"
            problem = table.fault(i, columns[wrong], f"{{}} is not valid here. Write {cure}.").problem
        elif abs(run[i] - rate[i]) > 0.02 * run[i]:
            problem = table.fault(
                i, columns["rate"], "{} does not match the run time. Give only one."
            ).problem
        elif takes_time and "resource" in columns and not is_named:
            problem = f"{row.place}: there is a time but no resource. Name the resource, or clear the times."
        elif is_named and np.isnan(list(times.values())).all():
            problem = f"{row.place}: {shown(resource)} has no run time or set-up time. Give one, or 0."
        elif is_named and not item:
            problem = f"{row.place}: the row has a resource but no item. Repeat the item's name."
        elif item and (is_named or takes_time) and seen.setdefault((item, resource), row)[:4] != row[:4]:
            problem = f"{row.place}: {shown(item)} has other times for it in an earlier row. Keep one row."
        else:
            continue
        if item or is_named:
            routing.faults.append((item or None, problem))
    routing.rows.extend(seen.values())
    named = {unit for unit in routing.units.values() if unit not in (None, "hour")}
    if named and (bare := [shown(heading) for heading, unit in routing.units.items() if unit is None]):
        routing.faults.append((None, unit_unclear(listed(bare), f"another column counts in {named.pop()}s")))
    return routing


def unit_unclear(what: str, reason: str) -> str:
    """The message for a column of times whose unit cannot be taken for hours."""
    return f"{what} names no unit, and {reason}. Add the unit to the heading, such as (h) or (min)."


def _times(cells: Table, kind: str, numbers: Numbers, routing: Routing) -> Floats:
    """Hours for one unit, or for one set-up."""
    heading, unit = cells.label, clock_unit(cells.label)
    if not unit and (calendar_unit(heading) or "shift" in fold(heading)):
        problem = (
            f"{shown(heading)}: the hours of a day, shift or week are not known. Count in hours or minutes."
        )
        routing.faults.append((None, problem))
    if unit or classify(cells)[0].any():
        routing.units[heading] = unit
    if kind == "rate":
        rate = numbers.read(cells, lenient=True)[:, 0]
        is_wrong = (rate <= 0) | cells.broken()[:, 0]
        return np.where(is_wrong, -np.inf, CLOCK[unit or "hour"] / np.where(is_wrong, 1, rate))
    many = _PER_MANY.search(heading.lower()) if kind == "run" else None
    return read_hours(cells, numbers, unit) / (int(re.sub(r"\D", "", many[1])) if many else 1)
