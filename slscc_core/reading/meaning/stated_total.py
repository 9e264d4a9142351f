"""Compare what was read with the total that the file itself states."""

import numpy as np

from slscc_core.common.words import quantity
from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.options import Log
from slscc_core.reading.values.numbers import Numbers
from slscc_core.reading.values.roles import is_total

_LAST_ROWS = 6


def check_total(table: Table, facts: Facts, total: float, numbers: Numbers, log: Log) -> None:
    """Warn if the file's own total differs from the sum of the figures read.

    A difference shows subtotals that were counted, or rows that were lost.
    """
    options, cells = log.options, facts.cells
    if cells is None or options.first_period or options.last_period or options.returns == "ignore":
        return
    rows, columns = (cells.columns, cells.rows) if cells.turned else (cells.rows, cells.columns)
    end = table.with_rows(table.rows > rows.max()).with_rows(slice(_LAST_ROWS))
    found = [i for i in range(len(end)) if any(map(is_total, end.row(i)[:5]))]
    if not found or options.where:
        return
    row = end.with_rows(found[-1:]).with_columns(where(np.isin(end.columns, columns)))
    stated = float(np.nansum(numbers.read(row, lenient=True)))
    if stated > 0 and abs(stated - total) > max(0.005 * stated, 0.5):
        log.note(
            f"Check this: the total in row {row.rows[0]} is {quantity(stated)}, but the figures read "
            f"add up to {quantity(total)}. Rows may be missing, or some may be subtotals."
        )
