"""A look at an XLSX sheet's own text, for what the library would drop, or choke on.

It fills the whole rectangle up to the farthest cell, reads errors as blanks, and fails on absurd dates.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from xml.etree import ElementTree

import pyarrow as pa

from slscc_core.reading.cells.table import UNCALCULATED, column_number, letters, matching
from slscc_core.reading.raw import limits

_CHUNK = 4_000_000
_PLACE = rb"""r=["']([A-Z]{1,3})(\d{1,9})["']"""
_FILLED = re.compile(_PLACE + rb"[^>/]*>")
_CELL = re.compile(rb"<((?:\w+:)?c)\b([^>]*)(?<!/)>(.*?)</\1>", re.S)
_ANY_CELL = re.compile(rb"<(?:\w+:)?(row|c)\b([^>]*?)(/?)>")
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?:>| (?![^>]*\br=))")
_FORMULA_OR_ERROR = re.compile(rb"c ([^>]*)(?<!/)>(\s*<(?:\w+:)?(?:f[ >/]|v>#).*?)</(?:\w+:)?c>", re.S)
_LONG = r"v>-?(?:\d{9}|[\d.]+[eE]\+?\d)"  # a quick first sieve
_HUGE = re.compile(rb"""s=["'](\d+)["'][^>]*>(?:<f[^<]*(?:</f>)?)?<(?:\w+:)?v>-?(?:\d{9}|[\d.]+[eE]\+?\d)""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>/]*)?>([^<]+)|<(?:\w+:)?is>")
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_SPARSE = 1_000_000  # cells of a rectangle, from which it pays to close its gaps
_FEW = 100_000


@dataclass
class Survey:
    """Where a sheet has cells, and which of them are errors or percentages."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    filled: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    percent: set[int] = field(default_factory=set)
    absurd: set[bytes] = field(default_factory=set)  # the date styles of numbers that no date has

    @property
    def shape(self) -> tuple[int, int]:
        """The last row and the last column."""
        return max(self.rows, default=0), max(self.columns, default=0)

    @property
    def sparse(self) -> bool:
        """Whether most of a large rectangle is empty."""
        rows, columns = self.shape
        return rows * columns > max(_SPARSE, 10 * self.filled)


class Package:
    """The parts of an XLSX file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = self._tree("xl/workbook.xml")
        targets = {
            link.get("Id"): link.get("Target", "") for link in self._tree("xl/_rels/workbook.xml.rels")
        }
        self._parts = {}
        for sheet in book.iterfind(".//{*}sheet"):
            target = targets.get(next((v for k, v in sheet.items() if k.endswith("}id")), None), "")
            path = target if target.startswith(("/", "xl/")) else f"xl/{target}"
            self._parts[sheet.get("name")] = self._names[posixpath.normpath(path).lstrip("/").lower()]
        self._recalculates = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))

    def _tree(self, part: str) -> ElementTree.Element:
        name = self._names.get(part)
        return ElementTree.fromstring(self._archive.read(name) if name else "<none/>")

    @cached_property
    def _styles(self) -> tuple[set[bytes], set[bytes]]:
        """The styles that show a date or time, and those that show a percentage."""
        tree, dates, shares = self._tree("xl/styles.xml"), set(), set()
        codes = {e.get("numFmtId"): e.get("formatCode", "") for e in tree.iterfind("{*}numFmts/{*}numFmt")}
        for n, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
            number = style.get("numFmtId", "0")
            code = re.sub(r'"[^"]*"|\\.|\[[^\]]{3,}\]', "", codes.get(number, ""))
            if int(number) in _DATE_FORMATS or re.search("(?i)[dmyhs]", code):
                dates.add(b"%d" % n)
            elif number in ("9", "10") or "%" in code:
                shares.add(b"%d" % n)
        return dates, shares

    def _chunks(self, sheet: str) -> Iterator[bytes]:
        """The sheet's text in pieces that end with a row, in which every cell states its place."""
        rest, row = b"", [0, 0]
        with self._archive.open(self._parts[sheet]) as stream:
            while chunk := rest + (more := stream.read(_CHUNK)):
                end = chunk.rfind(b"row>") + 4 if more and b"row>" in chunk else len(chunk)
                chunk, rest = chunk[:end], chunk[end:]
                usual = chunk.count(b'<c r="') == chunk.count(b"<c ") > 0 and b"<c>" not in chunk
                yield _placed(chunk, row) if not usual and _UNPLACED.search(chunk) else chunk

    def survey(self, sheet: str) -> Survey:
        """Look through a sheet, whatever size it states, and refuse it as soon as it is too large."""
        found, (dates, shares) = Survey(), self._styles
        zeros: list[tuple[int, int]] = []
        calculated = not self._recalculates
        outside = self._stated_size(sheet, found)
        for chunk in self._chunks(sheet):
            cells = _FILLED.findall(chunk) if matching(pa.array([chunk]), outside)[0] else []
            found.filled += len(cells)
            found.columns.update(map(column_number, {column for column, _ in cells}))
            found.rows.update(map(int, {row for _, row in cells}))
            if found.filled > _FEW:
                limits.check_shape(*found.shape)
            if dates and matching(pa.array([chunk]), _LONG)[0]:
                found.absurd |= dates.intersection(_HUGE.findall(chunk))
            for style in shares:
                shown = re.findall(rb'r="([A-Z]{1,3})\d+" s="%s"[^>/]*>(?<!t="s">)' % style, chunk)
                found.percent.update(map(column_number, set(shown)))
            for place, value in _results(chunk):
                if value.startswith(("#", UNCALCULATED)):
                    found.errors[place] = value
                elif value != "0":
                    calculated = True
                elif not calculated:
                    zeros.append(place)
        if not calculated:  # a program that cannot calculate wrote 0 for every formula
            found.errors |= dict.fromkeys(zeros, UNCALCULATED)
        return found

    def _stated_size(self, sheet: str, found: Survey) -> str:
        """Count a small stated size as filled, and give a pattern for cells outside it, which is quicker."""
        with self._archive.open(self._parts[sheet]) as stream:
            stated = re.search(rb'dimension ref="\w+:([A-Y])([1-9]\d{0,6})"', stream.read(4000))
        columns, rows = (column_number(stated[1]), int(stated[2])) if stated else (0, 0)
        if not 0 < rows * columns <= self._archive.getinfo(self._parts[sheet]).file_size / 15:
            return ""
        found.rows, found.columns = set(range(1, rows + 1)), set(range(1, columns + 1))
        found.filled, last = rows * columns, str(rows)
        lower = [
            f"{last[:n]}[{int(digit) + 1}-9]" + r"\d" * (len(last) - n - 1)
            for n, digit in enumerate(last)
            if digit != "9"
        ]
        below = "|".join([rf"\d{{{len(last) + 1}}}", *lower])
        return rf"r=.(?:[A-Z][A-Z]|[{letters(columns + 1)}-Z]|[A-Z](?:{below}))"

    def mended(self, sheet: str, survey: Survey) -> bytes:
        """The workbook with this sheet's empty rows and columns closed up, and absurd dates as numbers."""
        rows = {b"%d" % row: b"%d" % n for n, row in enumerate(sorted(survey.rows), 1)}
        columns = {letters(j).encode(): letters(n).encode() for n, j in enumerate(sorted(survey.columns), 1)}

        def cell(match: re.Match[bytes]) -> bytes:
            tag, attributes, content = match.groups()
            if (huge := _HUGE.search(match[0])) and huge[1] in survey.absurd:
                attributes = re.sub(rb"""\ss=["']\d+["']""", b"", attributes)
            moved = re.sub(
                _PLACE, lambda m: b'r="%s%s"' % (columns[m[1]], rows[b"%d" % int(m[2])]), attributes
            )
            return b"<%s%s>%s</%s>" % (tag, moved, content, tag)

        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as copy:
            for name in self._archive.namelist():
                if name == self._parts[sheet]:
                    text = b"".join(_CELL.sub(cell, chunk) for chunk in self._chunks(sheet))
                    copy.writestr(name, re.sub(rb"<(\w+:)?dimension [^>]*/>", b"", text, count=1))
                elif name.endswith((".xml", ".rels")):
                    copy.writestr(name, b"" if name in self._parts.values() else self._archive.read(name))
        return data.getvalue()


def _results(chunk: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """The place and result of each formula and error. Text counts as "" whatever it says."""
    if not any(mark in chunk for mark in (b"v>#", b"<f", b":f")):
        return
    for attributes, content in _FORMULA_OR_ERROR.findall(chunk):
        if place := re.search(_PLACE, attributes):
            value, text = _VALUE.search(content), re.search(rb"""t=["'](s|str|inlineStr)["']""", attributes)
            result = "" if text else (value[1] or b"").decode(errors="replace") if value else UNCALCULATED
            yield (int(place[2]), column_number(place[1])), result


def _placed(chunk: bytes, at: list[int]) -> bytes:
    """Cells may leave out their place and just follow one another. `at` is the last row and column."""

    def placed(match: re.Match[bytes]) -> bytes:
        stated = re.search(rb"""\br=["']([A-Z]{0,3})(\d{1,9})""", match[2])
        if match[1] == b"row":
            at[:] = int(stated[2]) if stated else at[0] + 1, 0
        else:
            at[1] = column_number(stated[1]) if stated else at[1] + 1
            limits.check_shape(1, at[1])
        if stated or match[1] == b"row":
            return match[0]
        return b'%s r="%s%d"%s>' % (match[0][: -1 - len(match[3])], letters(at[1]).encode(), at[0], match[3])

    return _ANY_CELL.sub(placed, chunk)
