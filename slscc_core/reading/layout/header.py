"""Find the row of column names, and clear away what stands above the table."""

import re
from dataclasses import replace

import numpy as np

from slscc_core.common.arrays import Mask
from slscc_core.reading.cells.table import Table, letters
from slscc_core.reading.layout.header_levels import Headings, are_years_over, joined
from slscc_core.reading.layout.period_columns import are_years
from slscc_core.reading.layout.rows import is_probability_row, leave_out
from slscc_core.reading.layout.sections import with_sections
from slscc_core.reading.options import Log, NoTable, ReadError
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.hours import clock_unit
from slscc_core.reading.values.numbers import classify
from slscc_core.reading.values.periods import period_run
from slscc_core.reading.values.roles import SETTING_ROLES, TIMES, mentions, role
from slscc_core.reading.values.scenario_names import is_scenario_name
from slscc_core.reading.values.stamps import split
from slscc_core.reading.values.units import time_units

_SEARCHED = 60  # rows
_WORKING_TIME = pattern(r"*time|*zeit|*tijd|temps|tiempo|tempo|rate|speed|capacity|available")
_MOST_DETAILS = 12  # rows such as "Exported, 2025-03-31" above the names


def with_header(table: Table, log: Log) -> Table:
    """The table's body under its column names, less the rows above them and repeats of them."""
    if not len(table):
        raise NoTable("there are no cells. Save or paste the table again.")
    at = _header_at(table, log)
    log.chose("header_row", 0 if at is None else int(table.rows[at]))
    if at is None:
        header: Headings = [""] * table.width
        top = start = int(_is_wide(table).argmax()) if log.options.header_row is None else 0
        if table.width == 13 and are_years(table.with_rows(slice(top, _SEARCHED)).column(0)):
            header = ["Year", *map(str, range(1, 13))]
            log.note("No row holds column names. The twelve figures after each year are read as its months.")
        else:
            log.note("No row holds column names, so columns go by their letters.")
    else:
        header, top, start = _joined(table, at, log)
    header = _with_stated_units(header, [text for i in range(top) for text in table.row(i)[:40] if text])
    row = np.arange(len(table))
    kept, above = row >= start, row < top
    if top and is_probability_row(table.row(top - 1)):
        kept[top - 1], above[top - 1] = True, False
    leave_out(table, above, "above the table", log)
    body = replace(table.with_rows(kept), header=tuple(" ".join((text or "").split()) for text in header))
    if at is not None:
        repeats = (table.codes == table.codes[at]).all(axis=1)
        body = leave_out(body, repeats[kept], "as repeated column names", log)
    if not len(body):
        raise NoTable("there are column names but no rows under them. Add the data.")
    if at is not None and "separator" in log.choices and None not in header:
        body = _without_overflow(body)
    used = [
        j for j in range(body.width) if header[j] is not None and (body.header[j] or body.codes[:, j].any())
    ]
    body = body.with_columns(used)
    return body if at is None else with_sections(body, table, repeats, log)


def _is_wide(table: Table) -> Mask:
    """Which of the first rows are wide enough to be part of the table."""
    usual = np.percentile((table.sample().codes > 0).sum(axis=1), 75, method="higher")
    head = table.codes[:_SEARCHED] > 0
    filled = head.sum(axis=1) + ~head[:, 0]  # the corner is often blank
    return filled >= max(min(usual, 2), 0.5 * usual)


def _header_at(table: Table, log: Log) -> int | None:
    if (told := log.options.header_row) is not None:
        if told and told not in table.rows:
            raise ReadError(f"row {told} is empty, so it has no column names. Choose another.", "header_row")
        return int(np.searchsorted(table.rows, told)) if told else None
    head = table.with_rows(slice(_SEARCHED))
    number, filled = classify(head)[0], (head.codes > 0).sum(axis=1)
    best, best_score, details = None, (-1, 0), 0
    for i in map(int, np.flatnonzero(_is_wide(table)[: max(len(table) - 1, 1)])):
        cells = head.row(i)
        if _is_remark(cells) or (i + 1 < len(head) and are_years_over(cells, head.row(i + 1))):
            continue
        known = _known_names(cells, number[i], first=best is None and not details)
        if known is None:
            details += 1
            if details > _MOST_DETAILS:
                break
        elif (known, filled[i]) > best_score and (not details or _follows_details(head, i, known)):
            best, best_score = i, (known, filled[i])
    return best


def _is_remark(cells: list[str]) -> bool:
    label = next(filter(None, cells))
    comment = label.startswith("#") and len(label) > 1 and not all(cells)
    return comment or (label.endswith(":") and not all(cells)) or is_probability_row(cells)


def _follows_details(head: Table, i: int, known: int) -> bool:
    """Whether the figures above row `i` are details of the report, and not the table itself."""
    filled = (head.codes > 0).sum(axis=1)
    after_gap = head.rows[i] > head.rows[i - 1] + 1
    widest = filled[:i].max()
    return bool(filled[i] > widest or (widest <= 2 and (known >= 2 or (after_gap and 2 * i < len(head)))))


def _known_names(cells: list[str], number: Mask, first: bool) -> int | None:
    """How many of a row's cells read as column names. None for a row of data."""
    filled = [j for j, text in enumerate(cells) if text]
    headings = period_run(cells)
    periods = (
        set(headings.columns) if headings and len(headings.columns) >= min(3, len(filled) / 2) else set()
    )
    others = [j for j in filled if j not in periods][:40]
    counting = bool(periods) and all(number[j] for j in periods)
    dated = [j for j in others if (counting or not periods) and not number[j] and _is_date(cells[j], j == 0)]
    figures = [j for j in others if number[j] or j in dated]
    words = [cells[j] for j in others if j not in figures]
    roles = {role(text).name for text in words} - {""}
    if counting:  # demand can be 1, 2, 3 too
        named = any(is_scenario_name(text) and not role(text).exact for text in words)
        if dated or named or (cells[0] and not roles and not first):
            return None
    if len(figures) > len(periods) / 3 and not _are_names(cells, number, first):
        return None
    return min(len(roles), 3) + 2 * bool(periods)


def _are_names(cells: list[str], number: Mask, first: bool) -> bool:
    """Whether a row's figures are item numbers, as in "Month, 1001, 1002", or quantiles."""
    corner = role(cells[0])
    if (corner.name in TIMES and corner.exact) or sum(role(text).exact for text in cells[:40]) >= 3 - first:
        return True
    return first and not cells[0] and bool(number[1:].all())  # pandas leaves the corner blank


def _is_date(text: str, leading: bool) -> bool:
    """A month's name alone counts only in the first column: "LED" and "Set" are months somewhere."""
    parts = split(text)
    if parts is None or parts.measure:
        return False
    return bool(parts.month and (parts.numbers or leading)) or len(parts.numbers) > 1


def _joined(table: Table, at: int, log: Log) -> tuple[Headings, int, int]:
    """The names, the header's first row and the first row of data. A header may take several rows."""
    header: Headings = [*table.row(at)]
    top, start = at, at + 1
    # Quarters may stand between the years and the months.
    for upper, lower in ((at, at + 1), (at - 1, at), (at, at + 2), (at - 1, at + 1), (at - 2, at)):
        if upper < 0 or lower >= len(table) - 1 or table.rows[lower] - table.rows[upper] > 2:
            continue
        if lower - upper == 2 and not _are_quarters(table.row(upper + 1)):
            continue
        if both := joined(table.row(upper), table.row(lower), table.with_rows(slice(lower + 1, None)), log):
            header, top, start = both, upper, lower + 1
            if not _are_quarters(table.row(lower)):
                break
    if start < len(table) - 1 and table.width > 1:  # pandas writes the index's name on a row of its own
        name, *rest = table.row(start)
        if not any(rest) and role(name).exact and role(name).name in (*TIMES, "item", "scenario"):
            header, start = [name, *header[1:]], start + 1
        elif _are_units(header, table.row(start)):
            pairs = zip(header, table.row(start), strict=True)
            header, start = [f"{text} ({unit})" if text and unit else text for text, unit in pairs], start + 1
    return header, top, start


def _with_stated_units(header: Headings, remarks: list[str]) -> Headings:
    """The headings with the units that a remark above gives them, as "Holding costs are per year" does."""
    stated = {
        key: time_units(clause)[0]
        for remark in remarks
        for clause in re.split(r"[,;]|\. ", remark[:300])
        if time_units(clause) and not re.search(r"\d", clause)
        for key in ("holding_cost", "lead_time")
        if mentions(key, clause)
    }
    if not stated or len(set(stated.values())) < len(stated):
        return header
    units = [text and not time_units(text) and stated.get(role(text).name) for text in header]
    return [f"{text} ({unit})" if unit else text for text, unit in zip(header, units, strict=True)]


def _are_units(header: Headings, cells: list[str]) -> bool:
    """Whether a row without figures gives a cost, a rule or a working time its unit of time."""
    return not any(map(str.isdecimal, "".join(cells))) and any(
        (role(text or "").name in SETTING_ROLES and time_units(f"({unit})"))
        or (_WORKING_TIME.search(fold(text or "")) and clock_unit(f"in {unit}"))
        for text, unit in zip(header[:60], cells, strict=False)
    )


def _are_quarters(cells: list[str]) -> bool:
    return any((parts := split(text)) and parts.unit in ("quarter", "period") for text in cells[:40])


def _without_overflow(table: Table) -> Table:
    """More cells than names mean a separator inside a value, except where R left out the corner."""
    named = max(j for j, text in enumerate(table.header) if text) + 1
    beyond = table.codes[:, named:] > 0
    if not beyond.any():
        return table
    if beyond.all() and named == table.width - 1 and table.header[0] and _lacks_corner(table):
        return replace(table, header=("", *table.header[:-1]))
    longer = table.with_rows(beyond.sum(axis=1) > 0)
    number, _ = classify(longer.with_columns([named - 1, named]))
    if number[:, 1].any():
        raise ReadError(
            f"row {longer.rows[number[:, 1].argmax()]}, column {letters(table.columns[named])}: there is a "
            "number but no column name. Name the column, or put quotes around values that hold the separator."
        )
    return table


def _lacks_corner(table: Table) -> bool:
    head = table.with_rows(slice(5))
    first = role(table.header[0])
    if first.name not in (*TIMES, "item", "scenario"):
        return True
    counted = list(head.column(0)) == [str(n + 1) for n in range(len(head))]
    return counted and not classify(head.with_columns([1]))[0].all()
