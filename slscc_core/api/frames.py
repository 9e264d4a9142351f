"""Demand held in pandas, read by the same rules as a file."""

from dataclasses import replace

import pandas as pd

from slscc_core.reading import Reading, ReadOptions, read_bytes


def read_pandas(demand: pd.Series | pd.DataFrame, options: ReadOptions) -> Reading:
    """Read a Series as one item's sales by its index, or a DataFrame as the table that it shows."""
    options = replace(options, encoding="utf-8", separator="comma", decimal=options.decimal or "point")
    if isinstance(demand, pd.DataFrame) or demand.index.nlevels > 1:
        table = pd.DataFrame(demand)
        row_numbers = table.index.name is None and pd.api.types.is_integer_dtype(table.index)
        return read_bytes(_csv(table if row_numbers else table.reset_index()), "the table", options)

    index = demand.index + 1 if demand.index.equals(pd.RangeIndex(len(demand))) else demand.index
    table = pd.DataFrame({"Period": index, "Demand": demand.to_numpy()})
    options = replace(options, header_row=1, layout="down", period_column=("A",), quantity_column=("B",))
    reading = read_bytes(
        _csv(table), "the Series", replace(options, kind=options.kind or "history")
    ).with_series()
    name = "Demand" if demand.name is None else str(demand.name)
    return replace(reading, series={name: replace(reading.series_named(None), item=name)})


def _csv(table: pd.DataFrame) -> bytes:
    """pandas spells a week as a range of days, which is no date."""
    weeks = [name for name, kind in table.dtypes.items() if str(kind).startswith("period[W")]
    table = table.copy()
    for name in weeks:
        table[name] = table[name].dt.start_time
    return table.to_csv(index=False).encode()
