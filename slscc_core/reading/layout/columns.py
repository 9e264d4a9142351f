"""Which columns hold names, demand and costs."""

import re
from collections.abc import Iterable
from itertools import permutations, takewhile

import numpy as np

from slscc_core.common.words import listed
from slscc_core.reading.cells.table import Table, where
from slscc_core.reading.layout.drafts import are_versions, in_money, superseded
from slscc_core.reading.layout.likeness import is_settled_by
from slscc_core.reading.options import COUNT_ROWS, JOINT, NO_COLUMN, Log, NoTable, Question
from slscc_core.reading.values.numbers import numeric_columns, rough
from slscc_core.reading.values.units import duration
from slscc_core.reading.values.vocabulary import (
    DEMAND,
    SETTING_ROLES,
    TIMES,
    fold,
    goes_out,
    is_price,
    is_scenario_name,
    mentions,
    name_scenarios,
    role,
)

_LABELS = ("item", "scenario", "name", "place", "group", "party", "description", "status", "measure")
_SERIES = ("", *DEMAND, "forecast", "statistic")
_SYMBOLS = {"p", "t", "d", "y", "n", "s"}
_NOT_SOLD = re.compile(
    r"\b((return|retour|cancel|storn|backorder|receiv|receipt|purchas)\w*|open|sto[ck]+|inventory|balance|"
    r"in$|last year|ly|py)\b"
)
_DERIVED = re.compile(r"\b(lag|lagged|rolling|roll|moving|ma|avg|average|trend|prev|previous|cumulative)\b")
_SPREAD = re.compile(r"\b(std(?! cost| price)|stdev|dev|deviation|sd|sigma|varia(nce|bility))\b")
_COVER = re.compile(r"\b(days|weeks|months|value)\b")  # of the stock, and not its units
_ERROR = re.compile(r"#\D[\w/]*[!?]")
_SOLD = re.compile(r"sold|sales")
_COMPONENT = re.compile(r"\b(unplanned|ungeplant\w*|promo\w*)\b")  # of a total, if there is one
_INTENDED = re.compile(r"\b(budget|plan|planned|target|soll|produced|production)\b")  # beside what was sold
_COUNTED = re.compile(r"items sold")  # "Sales" beside it are money
_ASKED_FOR = re.compile(r"demand|order|request|bedarf|auftrag|bestel|command|pedid|ordin")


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
        self._numeric = set(self.numeric)
        self.text = sorted(self._filled - self._numeric)
        lettered = {text.lower() for text in table.header if len(text) == 1 and text.isalpha()}
        self._lettered = len(lettered) > 1 and not lettered <= _SYMBOLS  # A, B, … or x, y, z
        self.roles = {j: self._role(j) for j in self.rest}
        for name in ("sales", "forecast"):
            self.roles |= dict.fromkeys(in_money(table, self.having(name, among=self.numeric)), "context")
        self.roles |= dict.fromkeys(superseded(table, self.having("forecast", among=self.numeric)), "context")

    def _role(self, j: int) -> str:
        heading, numeric = self.table.header[j], j in self._numeric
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

    def _exact(self, j: int) -> bool:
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
            j for j in self.having(*SETTING_ROLES) if j in self._numeric or self._exact(j) or self._valued(j)
        ]
        found = [
            j
            for j in found
            if self.roles[j] != "initial_stock" or not _COVER.search(fold(self.table.header[j]))
        ]
        found = [j for j in found if not _SPREAD.search(fold(self.table.header[j]))]
        found.sort(key=lambda j: (mentions("total", self.table.header[j]), not self._exact(j)))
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
        summed_up = own >= 3 and all(self.roles[j] == "statistic" and self._exact(j) for j in found[own:])
        return found[:own] if summed_up else found

    def _may_be_series(self, j: int) -> bool:
        heading, meaning = self.table.header[j], self.roles[j]
        if j not in self._numeric:  # its faults are to be reported, not skipped
            return j > 0 and meaning in _SERIES and is_scenario_name(heading)
        if meaning in _SERIES:
            return True
        return meaning in ("money", "code", "other", *TIMES) and not self._plain(j)

    def _plain(self, j: int) -> bool:
        """Whether every word of the heading is a known one: "Average price", but not "Price tags"."""
        words = fold(self.table.header[j]).split()
        return self._exact(j) or all(role(word).name or word.isdecimal() for word in words)

    def scenario_columns(self) -> list[int]:
        """The series columns if their headings read like scenario names, else none."""
        found = self.series_columns()
        return found if name_scenarios([self.table.header[j] for j in found]) else []

    def demand_columns(self, name: int | None, repeats: bool) -> list[int]:
        """The columns that hold demand.

        Empty when rows are to be counted. There is one at most beside a column of names.
        """
        if told := self.log.options.quantity_column:
            counted = self.means(told[0], COUNT_ROWS)
            return [] if counted else [self.table.find(text, "quantity_column") for text in told]
        figures = [j for j in self.numeric if j != name]
        unknown = self.having("", among=figures)
        if name is None and len(unknown) > 1:
            unknown += [j for j in self.series_columns() if self.roles[j] and not self._plain(j)]
        first = ["forecast"] if self.log.options.kind == "forecast" else []
        tiers = (*first, "quantity", "sales", "forecast", "value")
        headed = [j for j in self.having(*tiers) if j != name and self.holds_demand(j)]
        own = [j for j in headed if not _DERIVED.search(fold(self.table.header[j]))]
        for tier in tiers:
            found = self.having(tier, among=dict.fromkeys(own or headed))
            if any(j in self._numeric and self._exact(j) for j in found):  # "Demand name" beside "Qty"
                found = [j for j in found if j in self._numeric]
            found = [j for j in found if not _INTENDED.search(fold(self.table.header[j]))] or found
            if found and name is None and len(unknown) > 4 * len(found) and not any(map(self._exact, found)):
                return sorted({*found, *unknown})  # one item is called "Sales pack"
            parts = [j for j in found if not mentions("total", self.table.header[j])]
            if name is not None and any(_COMPONENT.search(fold(self.table.header[j])) for j in parts):
                parts = [j for j in found if j not in parts]
            if parts or (found and (name is not None or len(unknown) < 2)):
                return self._narrowed(parts or found, name, tier)
        if unknown:
            return self._narrowed(sorted(unknown), name, "")
        issued = [j for j in self.having("other", among=figures) if goes_out(self.table.header[j])]
        others = self.having("total", "statistic", "money", "weight", among=figures)
        return self._without_quantity(issued + others, repeats)

    def holds_demand(self, j: int) -> bool:
        """A column headed "Quantity" does even if its cells are faulty, so that they are reported."""
        certain = self._exact(j) and (self.roles[j] == "quantity" or len(self.rest) == 1)
        return (j in self._numeric or certain) and not _NOT_SOLD.search(fold(self.table.header[j]))

    def _narrowed(self, found: list[int], name: int | None, tier: str) -> list[int]:
        if tier == "forecast" and (name is not None or any(map(self._exact, found))):
            return found[:1]
        if name is None or len(found) == 1:
            return found
        asked = [j for j in found if _ASKED_FOR.search(fold(self.table.header[j]))]
        sold = [j for j in found if _SOLD.search(fold(self.table.header[j]))]
        if sold and self.having("initial_stock", "other"):  # orders may then be those to the supplier
            asked = [j for j in asked if "order" not in fold(self.table.header[j])] or sold
        counts = [j for j in sold if _COUNTED.search(fold(self.table.header[j]))]
        for some in (asked, counts, list(filter(self._exact, found))) if tier else ():
            if len(some) == 1:
                return some
        if not tier and (counted := self._times_price(found, name)):
            return counted
        together = [found] * (self.log.options.item_column is None and self.roles.get(name) != "item")
        raise self.which(found, "which column holds the demand?", countable=not tier, together=together)

    def _times_price(self, found: list[int], name: int) -> list[int]:
        """The one column that, times a price for each name, gives a third: the quantity of a revenue."""
        head = self.table.with_rows(slice(2000))
        series = dict(zip(found[:6], rough(head.with_columns(found[:6])).T, strict=True))
        prices = [j for j in series if is_settled_by(series[j], head.codes[:, name])]
        counted = {
            j
            for j, total in permutations(series.keys() - prices, 2)
            for price in prices
            if np.allclose(series[j] * series[price], series[total], rtol=0.01)
        }
        return list(counted) if len(counted) == 1 else []

    def _without_quantity(self, figures: list[int], repeats: bool) -> list[int]:
        prices = all(is_price(self.table.header[j]) for j in figures)
        if len(figures) == 1 and not repeats and not prices:
            self.log.note(f"{self.table.quoted(figures)} is taken as demand, as nothing else holds figures.")
            return figures
        if not prices or (figures and not repeats):
            raise self.which(
                figures, "no column is headed as a quantity. What is the demand?", countable=True
            )
        if not repeats:
            raise NoTable("no column holds quantities. Add one, or choose it.", "quantity_column")
        return []

    def which(
        self, columns: list[int], problem: str, countable: bool = False, together: Iterable[list[int]] = ()
    ) -> Question:
        """The question which of the columns is the demand. Those `together` may also each be an item."""
        choices = {text: text for text in self.table.names(columns)}
        for names in (self.table.names(group) for group in together if len(group) > 1):
            if not any(JOINT in name for name in names):
                choices[JOINT.join(names)] = f"each is an item: {listed(names)}"
        self.log.chose("quantity_column", (), self.table.names(self.rest))
        return Question(
            problem, "quantity_column", choices | ({COUNT_ROWS: "count the rows"} if countable else {})
        )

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
