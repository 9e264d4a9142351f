"""Cells to numbers, with one decimal mark for the whole table."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from slscc_core.common import checks
from slscc_core.common.arrays import Floats, Mask
from slscc_core.reading.cells.table import Table, first_true, matching, where
from slscc_core.reading.options import Log, Question
from slscc_core.reading.values.roles import TIMES, role

_LABELS = (*TIMES, "item", "name", "code", "clock")  # 01.2024 and 10.20 need not be numbers
_UNKNOWN = r"(?i)^(|n/?a|n\.a\.?|#n/?[avd]|nan|<na>|null|none|nil|missing|k\.a\.|\\n|[-–—*?.:…]+)$"
_MONEY = r"(R\$|US\$|[$€£¥]|EUR|USD|GBP|CHF|zł|kr\.?)"
_UNIT = r"(?i:pcs?|pieces?|units?|ea|each|st|stk|stück|stuks|uds?|un|pz|kg|t|l|m|m3|cases?|boxes)\.?"
_DRESS = (
    ("[−–](.)", r"-\1"),
    (rf"^'|^\+| ?{_MONEY} ?", ""),
    (rf"(\d) ?{_UNIT}$", r"\1"),
    (r"^\((.*\d)\)$", r"-\1"),
    (r"^([\d., ]*\d)-$", r"-\1"),
)
_SPACED = r"\d{1,3}([ '’]\d{3})+"
_FORMS = {
    "point": rf"(\d+|[1-9]\d{{0,2}}(,\d{{3}})+|[1-9]\d?(,\d\d)+,\d{{3}}|{_SPACED})(\.\d*)?|\.\d+",
    "comma": rf"(\d+|[1-9]\d{{0,2}}(\.\d{{3}})+|{_SPACED})(,\d+)?|,\d+",
}


def _bare(texts: pa.Array) -> pa.Array:
    """Without currency and unit, and with any minus in front."""
    dressed = matching(texts, r"[^0-9.,]")
    if not dressed.any():
        return texts
    some = pc.utf8_normalize(texts.filter(dressed), "NFKC")
    for old, new in _DRESS:
        some = pc.replace_substring_regex(some, old, new)
    return pc.replace_with_mask(texts, dressed, some)


def _fits(cells: pa.Array, decimal: str) -> Mask:
    return matching(cells, rf"^-?({_FORMS[decimal]})([eE][-+]?\d+)?( ?%)?$")


def classify(table: Table) -> tuple[Mask, Mask]:
    """For each cell: is it a number, and is it blank or a sign for unknown?"""
    index, codes = pd.factorize(table.codes.ravel())
    cells = _bare(table.texts.take(codes))
    number, unknown = _fits(cells, "point") | _fits(cells, "comma"), matching(cells, _UNKNOWN)
    return number[index].reshape(table.codes.shape), unknown[index].reshape(table.codes.shape)


def rough(table: Table) -> Floats:
    """The cells' numbers by the likelier decimal mark, else NaN: for judging columns, not for totals."""
    index, codes = pd.factorize(table.codes.ravel())
    exact = table.exact[codes]
    cells = _bare(pc.if_else(np.isnan(exact), table.texts.take(codes), ""))
    values = np.where(np.isnan(exact), _values(cells, _shown_by(cells) or "point", shares=True), exact)
    return np.where(np.abs(values) <= checks.LARGEST, values, np.nan)[index].reshape(table.codes.shape)


def without_numbers(table: Table) -> Mask:
    """The rows in which no cell is a number."""
    return classify(table)[0].sum(axis=1) == 0


def numeric_columns(table: Table) -> Mask:
    """The columns that hold mostly numbers, going by a sample of each one's filled cells."""
    number, unknown = classify(table.sample())
    numeric = number.sum(axis=0) >= np.maximum(0.5 * (~unknown).sum(axis=0), 1)
    for j in where(unknown.all(axis=0) & table.codes.any(axis=0)):
        column = table.with_columns([j])
        number, unknown = classify(column.with_rows(column.codes[:, 0] > 0).sample())
        numeric[j] = number.sum() >= 0.5 * (~unknown).sum()
    return numeric


class Numbers:
    """The reader of numbers for any part of one table."""

    def __init__(self, table: Table, log: Log) -> None:
        self._table, self._log = table, log
        self._decimal = log.options.decimal

    def read(self, part: Table, shares: bool = False, lenient: bool = False) -> Floats:
        """The numbers in the cells of `part`.

        NaN where unknown. With `shares`, 30% and 1/3 are numbers too. If `lenient`, a fault gives -inf.
        """
        index, codes = pd.factorize(part.codes.ravel())
        exact = part.exact[codes]
        cells = _bare(pc.if_else(np.isnan(exact), part.texts.take(codes), ""))

        def first(which: Mask) -> tuple[int, int]:
            return first_true(which[index].reshape(part.codes.shape))

        decimal = self._settle(cells, lambda doubtful: part.place(*first(doubtful)))
        values = np.where(np.isnan(exact), _values(cells, decimal, shares), exact)
        faulty = (np.isnan(values) & ~matching(cells, _UNKNOWN)) | (np.abs(values) > checks.LARGEST)
        if faulty.any() and not lenient:
            raise part.fault(*first(faulty), *_problem(cells.filter(faulty)[:1], decimal))
        return np.where(faulty, -np.inf, values)[index].reshape(part.codes.shape)

    def _settle(self, cells: pa.Array, place: Callable[[Mask], str]) -> str:
        self._decimal = self._decimal or _shown_by(cells)
        if self._decimal is None and (doubtful := matching(cells, r"^-?[1-9]\d{0,2}[.,]\d{3}( ?%)?$")).any():
            self._decimal = self._shown_elsewhere() or self._usual(cells.filter(doubtful))
            if self._decimal is None:
                raise _question(place(doubtful), cells.filter(doubtful)[0].as_py())
        self._log.chose("decimal", self._decimal or "point")
        return self._decimal or "point"

    def _shown_elsewhere(self) -> str | None:
        sample = self._table.sample(2000)
        columns = [j for j in where(numeric_columns(sample)) if role(sample.header[j]).name not in _LABELS]
        codes = np.unique(sample.codes[:, columns])
        return _shown_by(_bare(sample.texts.take(codes[np.isnan(sample.exact[codes])])))

    def _usual(self, doubtful: pa.Array) -> str | None:
        """A program that puts commas between cells does not use them as decimal marks."""
        if self._log.chosen("separator") != "comma" or not matching(doubtful, ",").all():
            return None
        self._log.note(f"The comma in {doubtful[0]} is read as a thousands mark, as commas part the cells.")
        return "point"


def _values(cells: pa.Array, decimal: str, shares: bool) -> Floats:
    """NaN for what is not a number."""
    values = np.full(len(cells), np.nan)
    good = _fits(cells, decimal)
    plain = cells.filter(good)
    for mark in " '’%" + ("," if decimal == "point" else "."):
        plain = pc.replace_substring(plain, mark, "")
    values[good] = pc.replace_substring(plain, ",", ".").cast(pa.float64()).to_numpy()
    values[matching(cells, "%$")] /= 100 if shares else np.nan
    for n in where(matching(cells, r"^\d{1,9}/[1-9]\d{0,8}$")) if shares else ():
        values[n] = Fraction(cells[n].as_py())
    return values


def _problem(cell: pa.Array, decimal: str) -> tuple[str, str | None]:
    """What is wrong with one cell, and the option that may help."""
    text, fits = cell[0].as_py(), _fits(cell, decimal).all()
    if fits and text.endswith("%"):
        return "{} is a percentage. Write the amount itself.", None
    if fits or not text:
        return f"{{}} is above the limit of {checks.LARGEST:.0e}. Use a larger unit.", None
    if _fits(cell, "comma" if decimal == "point" else "point").all():
        return f"{{}} does not fit the decimal {decimal} used here. Write all numbers alike.", "decimal"
    return "{} is not a number. Write a number, or leave the cell blank.", None


def _shown_by(cells: pa.Array) -> str | None:
    """The decimal mark, if some numbers can be read with only one of them."""
    marked = cells.filter(matching(cells, "[.,]"))
    point, comma = _fits(marked, "point"), _fits(marked, "comma")
    if (point == comma).all():
        return None
    return "point" if point.sum() >= comma.sum() else "comma"


def _question(place: str, text: str) -> Question:
    whole, fraction = text.replace(",", " ").replace(".", " ").split(" ", 1)
    small, large = f"{whole} and a fraction", whole + fraction
    point, comma = (small, large) if "." in text else (large, small)
    choices = {"point": f"decimal point: it is {point}", "comma": f"decimal comma: it is {comma}"}
    return Question(f"{place}: is the mark in {text} a decimal mark or a thousands mark?", "decimal", choices)
