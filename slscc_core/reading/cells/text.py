"""Text to a table: find its separator."""

import re
from collections import Counter

from slscc_core.reading.cells.delimited import split_cells, split_rows
from slscc_core.reading.cells.table import Table
from slscc_core.reading.options import Log, NoTable, ReadError
from slscc_core.reading.raw import limits

_MARKS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}
_SAMPLE = 100_000


def text_table(text: str, log: Log) -> Table:
    """The table in delimited or aligned text, whose separator is worked out unless it is given."""
    if not text or text.isspace():
        raise NoTable("the file is empty. Save or paste the table again.")
    if re.match(r"\s*<(\?xml|!doctype|html|table|head|meta)", text, re.I):
        raise ReadError("this is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check(text.count("\n"), limits.MAX_ROWS, "rows")
    declared, text = _declared(text)
    separator = log.options.separator or declared or _separator(text[:_SAMPLE])
    log.chose("separator", separator)
    if separator == "bar":
        text = re.sub(r"(?m)^[-|:+= ]+$", "", text)  # the rules of a Markdown table or a printed list
    if separator == "space" and _aligned(text[:_SAMPLE]):
        return split_cells(re.sub(r"  +", "\t", re.sub(r"(?m)^ +", "", text)), "\t")
    return split_cells(text, _MARKS[separator])


def _declared(text: str) -> tuple[str | None, str]:
    """Excel's first line "sep=;", which is left blank so that rows keep their numbers."""
    if hint := re.match(r'(?i)"?sep=(.)"?[,;]*(?=\n)', text):
        return next((name for name, mark in _MARKS.items() if mark == hint[1]), None), text[hint.end() :]
    return None, text


def _separator(sample: str) -> str:
    """The mark that splits most lines alike."""
    lines = [line for line in sample.split("\n")[:200] if line.strip() and not line.startswith("# ")] or [""]
    scores = {name: _evenness(lines, _MARKS[name]) for name in ("tab", "semicolon", "bar", "comma")}
    best = max(("tab", "semicolon", "bar"), key=lambda name: scores[name])
    # Commas may be decimal marks, so they need a clear lead.
    within_cells = scores["comma"] == 1 and _MARKS[best] not in lines[0]  # as the headings lack it
    if not within_cells and scores[best] > max(scores["comma"] - 0.3, 0.3 if scores["comma"] else 0):
        return best
    figures = all(re.fullmatch(r"\s*-?\d[\d.]*( \d{3})*([.,]\d+)?\s*", line) for line in lines[1:] or lines)
    if figures and "," not in lines[0]:
        return "none"
    if scores["comma"]:
        return "comma"
    return "space" if sum(bool(re.search(r"\S +[-\d]", line)) for line in lines) > len(lines) / 2 else "none"


def _evenness(lines: list[str], mark: str) -> float:
    """1 if the mark splits every line into as many cells, 0 if it splits none."""
    counts = [len(row) for row in split_rows("\n".join(lines), mark)]
    split = Counter(count for count in counts if count > 1)
    return (split.total() + max(split.values())) / 2 / len(counts) if split else 0


def _aligned(sample: str) -> bool:
    """Whether wide gaps alone split the lines alike, so that single spaces belong to the cells."""
    lines = [line.strip() for line in sample.split("\n")[:200] if line.strip()]
    counts = Counter(len(re.split(r"  +", line)) for line in lines)
    return (
        len(counts) == 1
        and 1 not in counts
        and not any(re.search(r"(^| )[\d.]+ [\d.]+( |$)", line) for line in lines)
    )
