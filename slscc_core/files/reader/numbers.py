"""Cells to numbers, with one decimal mark for the whole table."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pandas as pd

from slscc_core import checks
from slscc_core.arrays import Floats, Mask
from slscc_core.files.reader.options import Log, Question
from slscc_core.files.reader.table import Table, Texts
from slscc_core.files.reader.vocabulary import TIMES, role

_LABELS = (*TIMES, "item", "name", "code", "clock")  # 01.2024 and 10.20 may be no numbers
_UNKNOWN = r"(?i)|n/?a|n\.a\.?|#n/?[av]|#n/d|nan|<na>|null|none|nil|missing|k\.a\.|\\n|[-–—*?.:…]+"
_MONEY = r"(?:R\$|US\$|[$€£¥]|EUR|USD|GBP|CHF|zł|kr\.?)"
_UNIT = r"(?i:pcs?|pieces?|units?|ea|each|st|stk|stück|stuks|uds?|un|pz|kg|t|l|m|m3|cases?|boxes)\.?"
_FORMS = {
    "point": r"(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d{1,3}(?:[ '’]\d{3})+)(?:\.\d*)?|\.\d+",
    "comma": r"(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|\d{1,3}(?:[ '’]\d{3})+)(?:,\d+)?|,\d+",
}


def _bare(texts: Texts) -> pd.Series:
    """Without currency and unit, and with any minus in front."""
    cells = pd.Series(texts, dtype="str")
    dressed = ~cells.str.fullmatch(r"-?[0-9.,]*")
    if dressed.any():
        some = cells[dressed].str.normalize("NFKC").str.replace("[−–](.)", r"-\1", regex=True)
        for old, new in (
            (rf"^'|^\+| ?{_MONEY} ?", ""),
            (rf"(\d) ?{_UNIT}$", r"\1"),
            (r"^\((.*\d)\)$", r"-\1"),
            (r"^([\d., ]*\d)-$", r"-\1"),
        ):
            some = some.str.replace(old, new, regex=True)
        cells[dressed] = some
    return cells


def _fits(cells: pd.Series, decimal: str) -> Mask:
    return cells.str.fullmatch(rf"-?(?:{_FORMS[decimal]})(?:[eE][-+]?\d+)?(?: ?%)?").to_numpy(bool)


def classify(table: Table) -> tuple[Mask, Mask]:
    """For each cell: is it a number, and is it blank or a sign for unknown?"""
    index, codes = pd.factorize(table.codes.ravel())
    cells = _bare(table.texts[codes])
    number = _fits(cells, "point") | _fits(cells, "comma")
    unknown = cells.str.fullmatch(_UNKNOWN).to_numpy(bool)
    return number[index].reshape(table.codes.shape), unknown[index].reshape(table.codes.shape)


def numeric_columns(table: Table) -> Mask:
    """The columns that hold mostly numbers, going by a sample of each one's filled cells."""
    number, unknown = classify(table.sample())
    numeric = number.sum(axis=0) >= np.maximum(0.5 * (~unknown).sum(axis=0), 1)
    for j in np.flatnonzero(unknown.all(axis=0) & table.codes.any(axis=0)):
        column = table.with_columns([j])
        number, unknown = classify(column.with_rows(column.codes[:, 0] > 0).sample())
        numeric[j] = number.sum() >= 0.5 * (~unknown).sum()
    return numeric


class Numbers:
    """Reads any part of one table."""

    def __init__(self, table: Table, log: Log) -> None:
        self._table, self._log = table, log
        self._decimal = log.options.decimal

    def read(self, part: Table, shares: bool = False, lenient: bool = False) -> Floats:
        """NaN where unknown. With `shares`, 30% and 1/3 are numbers too. If `lenient`, a fault gives -inf."""
        index, codes = pd.factorize(part.codes.ravel())
        exact = part.exact[codes]
        cells = _bare(np.where(np.isnan(exact), part.texts[codes], ""))

        def first(which: Mask) -> tuple[int, int]:
            return divmod(int(which[index].argmax()), part.width)

        decimal = self._settle(cells, lambda doubtful: part.place(*first(doubtful)))
        values = np.where(np.isnan(exact), _values(cells, decimal, shares), exact)
        unread = np.isnan(values) & ~cells.str.fullmatch(_UNKNOWN).to_numpy(bool)
        if (faulty := unread | (np.abs(values) > checks.LARGEST)).any() and not lenient:
            raise part.fault(*first(faulty), *_problem(cells[faulty].iloc[:1], decimal))
        return np.where(faulty, -np.inf, values)[index].reshape(part.codes.shape)

    def _settle(self, cells: pd.Series, place: Callable[[Mask], str]) -> str:
        self._decimal = self._decimal or _shown_by(cells)
        doubtful = cells.str.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}(?: ?%)?").to_numpy(bool)
        if self._decimal is None and doubtful.any():
            self._decimal = self._shown_elsewhere() or self._usual(cells[doubtful])
            if self._decimal is None:
                raise _question(place(doubtful), cells[doubtful].iloc[0])
        self._log.chose("decimal", self._decimal or "point")
        return self._decimal or "point"

    def _shown_elsewhere(self) -> str | None:
        sample = self._table.sample(2000)
        columns = [
            j for j in np.flatnonzero(numeric_columns(sample)) if role(sample.header[j]).name not in _LABELS
        ]
        codes = np.unique(sample.codes[:, columns])
        return _shown_by(_bare(sample.texts[codes[np.isnan(sample.exact[codes])]]))

    def _usual(self, doubtful: pd.Series) -> str | None:
        """A program that puts commas between cells does not use them as decimal marks."""
        separator = self._log.choices.get("separator")
        if separator is None or separator.value != "comma" or not doubtful.str.contains(",").all():
            return None
        self._log.note(
            f"The comma in {doubtful.iloc[0]} is read as a thousands mark, as commas part the cells."
        )
        return "point"


def _values(cells: pd.Series, decimal: str, shares: bool) -> Floats:
    """NaN for what is not a number."""
    values = np.full(len(cells), np.nan)
    good = _fits(cells, decimal)
    plain = cells[good].str.replace("[ '’%" + ("," if decimal == "point" else ".") + "]", "", regex=True)
    values[good] = plain.str.replace(",", ".").astype("float64[pyarrow]").to_numpy(float)
    values[cells.str.endswith("%").to_numpy(bool)] /= 100 if shares else np.nan
    if shares:
        for n in np.flatnonzero(cells.str.fullmatch(r"\d{1,9}/[1-9]\d{0,8}")):
            values[n] = Fraction(cells[n])
    return values


def _problem(cell: pd.Series, decimal: str) -> tuple[str, str | None]:
    """What is wrong with one cell, and the option that may help."""
    if _fits(cell, decimal).all() and cell.str.endswith("%").all():
        return "{} is a percentage. Write the amount itself.", None
    if _fits(cell, decimal).all() or (cell == "").all():
        return f"{{}} is above the limit of {checks.LARGEST:.0e}. Use a larger unit.", None
    if _fits(cell, "comma" if decimal == "point" else "point").all():
        return (
            f"{{}} does not fit the decimal {decimal} used here. Write all numbers the same way.",
            "decimal",
        )
    return "{} is not a number. Write a number, or leave the cell blank.", None


def _shown_by(cells: pd.Series) -> str | None:
    """The decimal mark, if some numbers can be read with only one of them."""
    marked = cells[cells.str.contains("[.,]")]
    point, comma = _fits(marked, "point"), _fits(marked, "comma")
    if (point == comma).all():
        return None
    return "point" if point.sum() >= comma.sum() else "comma"


def _question(place: str, text: str) -> Question:
    whole, fraction = text.replace(",", " ").replace(".", " ").split(" ", 1)
    small, large = f"{whole} and {fraction} thousandths", whole + fraction
    point, comma = (small, large) if "." in text else (large, small)
    choices = {"point": f"it is {point}", "comma": f"it is {comma}"}
    return Question(f"{place}: is the mark in {text} a decimal mark or a thousands mark?", "decimal", choices)
