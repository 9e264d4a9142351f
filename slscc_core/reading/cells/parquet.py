"""A Parquet file to a table."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from slscc_core.reading.cells.table import NUMBER, Table
from slscc_core.reading.options import ReadError
from slscc_core.reading.raw import limits


def parquet_table(data: bytes) -> Table:
    """The file's columns as cells under their names, which are row 1. A pandas index comes first."""
    try:
        about = parquet.read_metadata(pa.BufferReader(data))
        limits.check_shape(about.num_rows, about.num_columns)
        size = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        limits.check(size, limits.MAX_UNPACKED, "unpacked bytes")
        schema = about.schema.to_arrow_schema()
        names = [column.name for column in schema if not pa.types.is_nested(column.type)]
        stored = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=names).read(
            names, use_threads=False
        )
        limits.check(sum(map(_text_size, stored.columns)), limits.MAX_UNPACKED, "unpacked bytes")
        frame = schema.pandas_metadata or {}
        types = {column["field_name"]: str(column["numpy_type"]) for column in frame.get("columns", ())}
        named = zip(stored.column_names, stored.columns, strict=True)
        columns = [
            [pa.array([_heading(name)]), *(_cells(chunk, types.get(name, "")) for chunk in column.chunks)]
            for name, column in sorted(named, key=lambda pair: pair[0] not in frame.get("index_columns", ()))
        ]
    except ReadError:
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError):
        raise ReadError("this Parquet file is damaged. Write it again, or give the table as CSV.") from None
    return Table.of(columns, np.arange(about.num_rows + 1) + 1)


def _heading(name: str) -> str:
    return "" if name.startswith("__index_level_") else name.replace(NUMBER, "")


def _text_size(column: pa.ChunkedArray) -> int:
    """A text is stored once, however many rows have it."""
    if not pa.types.is_dictionary(column.type) or pa.types.is_primitive(column.type.value_type):
        return 0
    return sum(pc.sum(pc.binary_length(c.dictionary).take(c.indices)).as_py() or 0 for c in column.chunks)


def _cells(values: pa.Array, pandas_type: str) -> pa.Array:
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    if pandas_type.startswith("period["):
        counts = getattr(values, "storage", values).fill_null(pd.NaT.value).to_numpy()
        values = pa.array(pd.PeriodIndex.from_ordinals(counts, freq=pandas_type[7:-1]).start_time)
    kind = values.type
    if pa.types.is_timestamp(kind):
        values = (pc.local_timestamp(values) if kind.tz else values).cast(pa.date32(), safe=False)
    if pa.types.is_floating(kind):
        values = pc.if_else(pc.is_nan(values), pa.scalar(None, kind), values)
    if (
        pa.types.is_binary(kind)
        or pa.types.is_fixed_size_binary(kind)
        or isinstance(kind, pa.BaseExtensionType)
    ):
        values = pa.array([_decoded(value) for value in values.to_pylist()], pa.string())
    texts = pc.replace_substring(values.cast(pa.string()), NUMBER, "")
    if pa.types.is_floating(kind) or pa.types.is_integer(kind) or pa.types.is_decimal(kind):
        texts = pc.binary_join_element_wise(NUMBER, texts, "")
    return texts.fill_null("")


def _decoded(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else "" if value is None else str(value)
