"""Text to a table: find its separator."""

import re
from collections import Counter

from slscc_core.files.reader import limits
from slscc_core.files.reader.cells import split_cells, split_rows
from slscc_core.files.reader.options import Log, NoTable, ReadError
from slscc_core.files.reader.table import Table

_MARKS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}
_SAMPLE = 100_000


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
        return split_cells(re.sub(r"  +", "\t", re.sub(r"(?m)^ +", "", text)), "\t")
    return split_cells(text, _MARKS[separator])


def _separator(sample: str) -> str:
    """The mark that splits most lines alike. A comma may be a decimal mark, so the others win a tie."""
    lines = [line for line in sample.split("\n")[:200] if line.strip() and not line.startswith("#")]
    text = "\n".join(lines)
    scores: dict[str, float] = {}
    for name, handicap in (("tab", 0), ("semicolon", 0.01), ("bar", 0.02), ("comma", 0.3)):
        counts = [len(row) for row in split_rows(text, _MARKS[name])]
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
