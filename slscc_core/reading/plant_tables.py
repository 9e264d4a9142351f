"""A resource table, counted in the periods of a plan."""

from collections.abc import Sequence

from slscc_core.common.checks import shown
from slscc_core.common.words import listed
from slscc_core.reading.meaning.resource_table import ResourceRow, ResourceTable
from slscc_core.reading.options import ReadError
from slscc_core.reading.values.periods import read_labels
from slscc_core.reading.values.stamps import Stamp
from slscc_core.reading.values.timeline import period_days
from slscc_core.reading.values.units import length


def rows_for_plan(
    table: ResourceTable, periods: Sequence[str], frequency: str | None
) -> tuple[list[ResourceRow], list[str]]:
    """The rows in hours for each of the plan's periods, under the plan's own labels, and notes on that."""
    notes: list[str] = []
    factors = {kind: _factor(kind, unit, frequency, notes) for kind, unit in table.per.items()}
    planned = read_labels(periods, frequency)
    is_counted = _is_counted(table, periods, planned)
    rows, outside = [], []
    for row in table.rows:
        label = None
        if row.period is not None:
            stamp = table.stamps[row.period]
            t = stamp.number - 1 if is_counted and stamp else _place(row, stamp, periods, planned, frequency)
            if t is None or not 0 <= t < len(periods):
                outside.append(row.period)
                continue
            label = periods[t]
        hours = {kind: time * factor for kind, factor in factors.items() if (time := getattr(row, kind))}
        rows.append(row._replace(period=label, **hours))
    if is_counted:
        notes.append(f"Its periods are counted from the plan's first, so that 1 is {periods[0]}.")
    if outside:
        span = f"{periods[0]} to {periods[-1]}"
        notes.append(f"Not used, as the plan runs from {span}: {listed(list(dict.fromkeys(outside)))}.")
    # A resource whose rows all lie outside is still one, and will be asked for its capacity.
    kept = {row.resource for row in rows}
    return rows + [ResourceRow(name, None) for name in table.names if name not in kept], notes


def _factor(kind: str, unit: str, frequency: str | None, notes: list[str]) -> float:
    given = f"the {kind} is given per {unit.replace('workday', 'working day')}"
    if frequency is None:
        raise ReadError(f"{given}, but the periods have no length. Give it per period, or set --frequency.")
    if unit == "day" and frequency != "day":
        raise ReadError(
            f"{given}, and a week may have 5 or 7 of those. "
            f"Give it per {frequency}, or per working day for 5."
        )
    if unit != "day" and frequency == "day":
        raise ReadError(f"{given}, but the plan is by day. Give it per day, with a row for each closed one.")
    if (factor := length(frequency, unit)) != 1:
        notes.append(f"{given.capitalize()}, and is multiplied by {factor:.4g} for a {frequency}.")
    return factor


def _is_counted(table: ResourceTable, periods: Sequence[str], planned: Sequence[Stamp | None]) -> bool:
    """Whether the table's periods are bare numbers, none of which is one of the plan's own."""
    own = {stamp.number for stamp in planned if stamp and stamp.year is None}
    stamps = list(table.stamps.values())
    is_bare = all(stamp and stamp.unit == "period" and stamp.number not in own for stamp in stamps)
    return bool(stamps) and is_bare and not table.stamps.keys() & set(periods)


def _place(
    row: ResourceRow,
    stamp: Stamp | None,
    periods: Sequence[str],
    planned: Sequence[Stamp | None],
    frequency: str | None,
) -> int | None:
    """Which of the plan's periods a row is about; None if it is about another."""
    found = [t for t, label in enumerate(periods) if label.casefold() == str(row.period).casefold()]
    cure = f"Write it like the plan's periods, such as {shown(periods[0])}."
    if not found:
        matches = [_is_same(stamp, own, frequency) if stamp and own else None for own in planned]
        if None in matches:
            raise ReadError(f"{row.place}: {shown(row.period)} is not one whole period of the plan. {cure}")
        found = [t for t, is_same in enumerate(matches) if is_same]
    if len(found) > 1:
        raise ReadError(f"{row.place}: {shown(row.period)} occurs more than once in the plan. {cure}")
    return found[0] if found else None


def _is_same(stamp: Stamp, own: Stamp, frequency: str | None) -> bool | None:
    """None if the two cannot be compared."""
    if own.year is None:
        is_alike = stamp.year is None and stamp.unit in ("period", own.unit) and stamp.unit != "label"
        return stamp.number == own.number if is_alike else None
    start = own.start
    if stamp.year is None:
        numbers = {"week": start.isocalendar().week, "month": start.month, "quarter": (start.month + 2) // 3}
        return (
            stamp.number == numbers[stamp.unit] if stamp.unit == frequency and frequency in numbers else None
        )
    if stamp.unit not in ("day", frequency):
        return None
    days = period_days(start, frequency or "day")
    if stamp.start not in days:
        return False
    # A day in mid-period is more likely a holiday than the period's name.
    is_name = (
        stamp.start in (start, days[0], days[-1])
        if start == days[0]
        else stamp.unit == "week" or stamp.start == start
    )
    return True if is_name else None
