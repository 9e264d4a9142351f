"""Delimited text to a table."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import pandas as pd

from slscc_core.files.reader import limits
from slscc_core.files.reader.options import Log, NoTable, ReadError
from slscc_core.files.reader.table import Table

_MARKS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}
_SAMPLE = 100_000
_LONGEST_CELL = 131_072  # the csv module's own limit


def text_table(text: str, log: Log) -> Table:
    if not text or text.isspace():
        raise NoTable("the file is empty. Save or paste the table again.")
    if re.match(r"\s*<(\?xml|!doctype|html|table|head|meta)", text, re.I):
        raise ReadError("this is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check(text.count("\n"), limits.MAX_ROWS, "rows")
    declared = None
    if hint := re.match(
        r'"?sep=(.)"?[,;]*\n', text, re.I
    ):  # Excel's hint; its line stays, to keep row numbers
        declared = next((name for name, mark in _MARKS.items() if mark == hint[1]), None)
        text = text[hint.end() - 1 :]
    separator = log.options.separator or declared or _separator(text[:_SAMPLE])
    log.chose("separator", separator)
    if separator == "bar":
        text = re.sub(r"(?m)^[-|:+= ]+$", "", text)  # the rules of a Markdown table or a printed list
    if separator == "space" and re.search(r"\S  +\S", text[:_SAMPLE]) and _aligned(text[:_SAMPLE]):
        return _table(re.sub(r"  +", "\t", re.sub(r"(?m)^ +", "", text)), "\t")
    return _table(text, _MARKS[separator])


def _rows(text: str, mark: str, most: int | None = None) -> list[int]:
    """The number of cells in each row."""
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    try:
        return [len(row) for row in islice(reader, most)]
    except csv.Error:
        raise ReadError(
            f"a cell near row {reader.line_num} is over {_LONGEST_CELL:,} characters long. "
            'Look above it for a quotation mark (") that is never closed.'
        ) from None


def _separator(sample: str) -> str:
    """The mark that splits most lines alike. A comma may be a decimal mark, so the others win a tie."""
    lines = [line for line in sample.split("\n")[:200] if line.strip() and not line.startswith("#")]
    text = "\n".join(lines)
    scores = {}
    for name, handicap in (("tab", 0), ("semicolon", 0.01), ("bar", 0.02), ("comma", 0.3)):
        counts = _rows(text, _MARKS[name])
        if split := [count for count in counts if count > 1]:
            alike = Counter(split).most_common(1)[0][1]
            scores[name] = (len(split) + alike) / 2 / len(counts) - handicap * (
                name != "comma" or bool(scores)
            )
    best = max(scores, key=lambda name: scores[name], default="none")
    if "comma" in scores and scores[best] < 0.3:
        best = "comma"
    one_column = all(re.fullmatch(r"\s*-?[\d.]+(,\d+)?\s*", line) for line in lines[1:])
    if best == "none" or (best == "comma" and one_column and "," not in lines[0]):
        spaced = sum(bool(re.search(r"\S +[-\d]", line)) for line in lines)
        grouped = all(re.fullmatch(r"\s*\d{1,3}( \d{3})*([.,]\d+)?\s*", line) for line in lines[1:] or lines)
        return "space" if spaced > len(lines) / 2 and not grouped else "none"
    return best


def _aligned(sample: str) -> bool:
    """Whether wide gaps alone split the lines alike, so that single spaces belong to the cells."""
    lines = [line.strip() for line in sample.split("\n")[:200] if line.strip()]
    counts = Counter(len(re.split(r"  +", line)) for line in lines)
    return len(counts) == 1 and not any(re.search(r"(^| )[\d.]+ [\d.]+( |$)", line) for line in lines)


def _table(text: str, mark: str) -> Table:
    try:
        frame = _frame(text, mark, max(_rows(text, mark, 200)))
    except pd.errors.ParserError:  # a longer row further down, or an open quote
        counts = _rows(text, mark)
        try:
            frame = _frame(text, mark, max(counts))
        except pd.errors.ParserError:
            raise ReadError(
                f'row {len(counts)}: a quotation mark (") is never closed. Close or remove it.'
            ) from None
    return Table.of(frame.to_numpy())


def _frame(text: str, mark: str, width: int) -> pd.DataFrame:
    limits.check_shape(text.count("\n"), width)
    # A first line of full width stops pandas from taking short title lines as the table's shape.
    data = io.BytesIO((mark.join(['""'] * max(width, 1)) + "\n" + text).encode())
    frame = pd.read_csv(
        data,
        sep=mark,
        header=None,
        names=range(max(width, 1)),
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
    )
    return frame.iloc[1:]
