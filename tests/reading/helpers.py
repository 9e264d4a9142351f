import io
from textwrap import dedent

import openpyxl
import pytest

from slscc_core.reading import ReadError, ReadOptions, read_bytes


def read(content, **options):
    data = dedent(content).lstrip("\n").encode() if isinstance(content, str) else content
    return read_bytes(data, "demand.csv", ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(ReadError) as caught:
        read(content, **options)
    return caught.value


def values(reading):
    """Each item's demand, with None for unknown."""
    return {item: [None if v != v else v for v in s.values.tolist()] for item, s in reading.series.items()}


def noted(reading, text):
    return any(text in note for note in reading.notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
