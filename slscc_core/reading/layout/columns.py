"""A table's columns with their roles, going by their headings and their cells."""

import re
from collections.abc import Iterable
from itertools import takewhile

from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.restated_columns import are_versions, in_money, superseded
from slscc_core.reading.options import NO_COLUMN, Log
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import numeric_columns
from slscc_core.reading.values.roles import DEMAND, LABELS, SETTING_ROLES, TIMES, mentions, role
from slscc_core.reading.values.scenario_names import is_scenario_name, name_scenarios
from slscc_core.reading.values.units import duration

_LABELS = (*LABELS, "name", "measure")
_SERIES = ("", *DEMAND, "forecast", "statistic")
_SYMBOLS = {"p", "t", "d", "y", "n", "s"}
_SPREAD = re.compile(r"\b(std(?! cost| price)|stdev|dev|deviation|sd|sigma|varia(nce|bility))\b")
_COVER = re.compile(r"\b(days|weeks|months|value)\b")  # of the stock, and not its units
_ERROR = re.compile(r"#\D[\w/]*[!?]")


class Columns:
    """The columns of a table besides those `taken` for its periods."""

    def __init__(self, table: Table, taken: Iterable[int], log: Log) -> None:
        self.table, self.log = table, log
        self.rest = sorted(set(range(table.width)) - set(taken))
        rest = table.with_columns(self.rest)
        filled, broken = rest.codes.any(axis=0), rest.broken().any(axis=0)
        numeric = [True] * rest.width if table.turned else numeric_columns(rest) | (broken & ~filled)
        self.filled = [self.rest[n] for n in where(filled | broken)]
        self._filled = set(self.filled)
        self.numeric = [j for j, figures in zip(self.rest, numeric, strict=True) if figures]
        self.numeric_set = set(self.numeric)
        self.text = sorted(self._filled - self.numeric_set)
        lettered = {text.lower() for text in table.header if len(text) == 1 and text.isalpha()}
        self._lettered = len(lettered) > 1 and not lettered <= _SYMBOLS  # A, B, … or x, y, z
        self.roles = {j: self._role(j) for j in self.rest}
        for name in ("sales", "forecast"):
            self.roles |= dict.fromkeys(in_money(table, self.having(name, among=self.numeric)), "context")
        self.roles |= dict.fromkeys(superseded(table, self.having("forecast", among=self.numeric)), "context")

    def _role(self, j: int) -> str:
        heading, numeric = self.table.header[j], j in self.numeric_set
        meaning = role(heading)
        if numeric and not heading and not self.table.turned and _counts_rows(self.table, j):
            return "code"
        if (len(heading) == 1 and self._lettered) or (meaning.name == "event" and not self.is_flag(j)):
            return ""
        if meaning.name == "scenario" and are_versions(self.table, j, self.log):
            return "measure"
        # "Product A" and "Store 7" over figures are names, not what the column is about.
        vague = numeric and (
            meaning.name in _LABELS or (self.table.turned and meaning.name not in SETTING_ROLES)
        )
        return "" if vague and not meaning.exact else meaning.name

    def is_flag(self, j: int) -> bool:
        """Whether the column only says yes or no."""
        return all(re.fullmatch(r"[01]([.,]0)?|\D*", text) for text in self.table.distinct(j)[1])

    def words(self, j: int) -> str:
        """The column's heading, folded."""
        return fold(self.table.header[j])

    def text_beside(self, name: int | None) -> list[int]:
        """The columns of text other than that of the names."""
        return [j for j in self.text if j != name]

    def figures_beside(self, name: int | None) -> list[int]:
        """The columns of figures other than that of the names."""
        return [j for j in self.numeric if j != name]

    def is_exact(self, j: int) -> bool:
        """Whether the heading says nothing but its role."""
        return role(self.table.header[j]).exact

    def _valued(self, j: int) -> bool:
        """Whether the texts stand for figures, as "14 days" and "#REF!" do."""
        return any(duration(text) or _ERROR.fullmatch(text) for text in self.table.sample(20).column(j))

    def having(self, *roles: str, among: Iterable[int] | None = None) -> list[int]:
        """The columns with one of these roles, in the order of `roles`, then of the file."""
        columns = self.rest if among is None else list(among)
        return [j for name in roles for j in columns if self.roles.get(j) == name]

    def settings(self) -> dict[str, int]:
        """The column for each case key. Of two, the one with the plainer heading."""
        found = [
            j
            for j in self.having(*SETTING_ROLES)
            if j in self.numeric_set or self.is_exact(j) or self._valued(j)
        ]
        found = [j for j in found if self.roles[j] != "initial_stock" or not _COVER.search(self.words(j))]
        found = [j for j in found if not _SPREAD.search(self.words(j))]
        found.sort(key=lambda j: (mentions("total", self.table.header[j]), not self.is_exact(j)))
        return {self.roles[j]: j for j in reversed(found) if j in self._filled}

    def named_by(self, j: int | None) -> int | None:
        """Log column `j`, or none, as the choice of item column, and return it."""
        name = NO_COLUMN if j is None else self.table.name(j)
        self.log.chose("item_column", name, self.table.names(self.rest))
        return j

    def means(self, told: str, word: str) -> bool:
        """Whether an option is this special word, and not a column of that name."""
        return told == word and word not in self.table.header

    def probability_column(self) -> int | None:
        """The column of scenario probabilities or weights, as told or by its heading."""
        if (told := self.log.options.probability_column) is not None:
            return self.table.find(told, "probability_column")
        return next((j for j in self.having("probability", "weight") if j in self._filled), None)

    def series_columns(self) -> list[int]:
        """The columns that might each be an item or a scenario, also one called "Price cut" or "Max"."""
        found = [j for j in self.rest if self._may_be_series(j)]
        own = len(list(takewhile(lambda j: self.roles[j] != "statistic", found)))
        summed_up = own >= 3 and all(self.roles[j] == "statistic" and self.is_exact(j) for j in found[own:])
        return found[:own] if summed_up else found

    def _may_be_series(self, j: int) -> bool:
        heading, meaning = self.table.header[j], self.roles[j]
        if j not in self.numeric_set:  # its faults are to be reported, not skipped
            return j > 0 and meaning in _SERIES and is_scenario_name(heading)
        if meaning in _SERIES:
            return True
        return meaning in ("money", "code", "other", *TIMES) and not self.is_plain(j)

    def is_plain(self, j: int) -> bool:
        """Whether every word of the heading is a known one: "Average price", but not "Price tags"."""
        words = self.words(j).split()
        return self.is_exact(j) or all(role(word).name or word.isdecimal() for word in words)

    def scenario_columns(self) -> list[int]:
        """The series columns if their headings read like scenario names, else none."""
        found = self.series_columns()
        return found if name_scenarios([self.table.header[j] for j in found]) else []

    def note_unused(self, used: Iterable[int | None]) -> None:
        """Tell the user which columns are left over besides those `used`."""
        if unused := sorted(set(self.rest) - set(used)):
            self.log.note(
                f"{'Rows' if self.table.turned else 'Columns'} not used: {self.table.quoted(unused)}."
            )


def _counts_rows(table: Table, j: int) -> bool:
    """Whether this is the index that pandas and R write first."""
    head = table.with_rows(slice(20)).column(j)
    counting = head in ([str(n + start) for n in range(len(head))] for start in (0, 1)) and len(head) > 2
    return j == 0 and table.width > 1 and (counting or (any(table.header) and all(map(str.isdecimal, head))))
