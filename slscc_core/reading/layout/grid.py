"""A grid with years one way, and months, weeks or quarters the other."""

from itertools import pairwise

from slscc_core.reading.cells.table import Table
from slscc_core.reading.layout.across import header_axis, with_figures
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.facts import ONE_SERIES, Axis, Facts
from slscc_core.reading.layout.item_key import name_column
from slscc_core.reading.layout.name_cells import names_in
from slscc_core.reading.layout.period_rows import row_periods
from slscc_core.reading.layout.rows import leave_out
from slscc_core.reading.layout.sums import check_sums_by_figures, check_sums_by_words
from slscc_core.reading.layout.totals import total_rows
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.values.periods import PeriodHeadings, read_labels
from slscc_core.reading.values.roles import TIMES, role
from slscc_core.reading.values.stamps import FINANCIAL_YEAR, LAST_OF_YEAR, in_year


def is_grid(table: Table, headings: PeriodHeadings, down: int) -> bool:
    """Whether years run one way and parts of the year, such as months, the other."""
    meaning = role(table.header[down]).name
    labels = [text for text in table.sample(30).column(down) if text]
    across = next(filter(None, read_labels([table.header[j] for j in headings.columns], None)))
    rows = next(filter(None, read_labels(labels, meaning if meaning in TIMES else None)), None)
    if rows is None or (rows.year is None) == (across.year is None):
        return False
    year, part = (rows, across) if rows.year else (across, rows)
    whole_year = headings.clear or part.unit != "period" or len(headings.columns) in (12, 52, 53)
    return year.unit == "year" and part.unit != "label" and whole_year


def read_grid(table: Table, run: list[int], down: int, log: Log) -> Facts:
    """The facts of a table with years one way and parts of the year the other."""
    across = header_axis(table, run, log)
    table, rows = row_periods(with_figures(table, run, log), [down], log)
    columns = Columns(table, [*run, down], log)
    name = name_column(columns, rows.index[:, 0])
    table = columns.table
    if (totals := total_rows(table, columns.text)).any():
        table, rows = leave_out(table, totals, "as totals", log), rows.with_rows(~totals)
    check_sums_by_words(table, columns.text_beside(name), log)
    names, index = ONE_SERIES if name is None else names_in(table, name, log)
    check_sums_by_figures(table, columns.text_beside(name), index, rows, run, log)
    columns.note_unused([name])
    across = Axis(across.stamps, across.labels, across.index.T)
    axis = _crossed(rows, across, log) if rows.stamps[0].year else _crossed(across, rows, log)
    kind = log.options.kind or ("scenarios" if name in columns.having("scenario") else "history")
    return Facts(kind, names, index, axis, table.with_columns(run), by_year=True)


def _crossed(years: Axis, parts: Axis, log: Log) -> Axis:
    most, later = max(part.number for part in parts.stamps), _next_year(parts, log)
    stamps = [
        when
        for year in years.stamps
        for part, step in zip(parts.stamps, later, strict=True)
        if (when := in_year([year._replace(year=(year.year or 0) + step), part], most))
    ]
    if len(stamps) < len(years.stamps) * len(parts.stamps):
        raise ReadError(f"a year has no period {most}. Number months 1 to 12 and weeks 1 to 53.", "layout")
    return Axis(stamps, [""] * len(stamps), years.index * len(parts.stamps) + parts.index)


def _next_year(parts: Axis, log: Log) -> list[int]:
    """1 for the periods of a financial year that fall after New Year."""
    numbers = [part.number for part in parts.stamps]
    breaks = [n for n, (a, b) in enumerate(pairwise(numbers), 1) if b != a + 1]
    if len(breaks) != 1 or numbers[breaks[0]] != 1 or numbers[breaks[0] - 1] not in LAST_OF_YEAR:
        return [0] * len(numbers)
    log.note(FINANCIAL_YEAR.format(parts.labels[0]))
    return [int(n >= breaks[0]) for n in range(len(numbers))]
