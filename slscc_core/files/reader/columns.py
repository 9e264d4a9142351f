"""Which columns hold names, demand and costs."""

import re

from slscc_core.files.reader.numbers import numeric_columns
from slscc_core.files.reader.options import COUNT_ROWS, NO_COLUMN, Log, NoTable, Question
from slscc_core.files.reader.table import Table
from slscc_core.files.reader.vocabulary import SETTINGS, TIMES, fold, mentions, name_scenarios, role

_LABELS = ("item", "scenario", "name", "place", "group", "party", "description", "status", "measure")
_NOT_SOLD = re.compile(
    r"\b(return\w*|retour\w*|cancel\w*|storn\w*|open|backorder\w*|stock|inventory|last year|ly|py)\b"
)
_ASKED_FOR = re.compile(r"demand|order|request|bedarf|auftrag|bestel|command|pedid|ordin")


class Columns:
    """The columns of a table besides its periods."""

    def __init__(self, table: Table, taken: list[int], log: Log) -> None:
        self.table, self.log = table, log
        self.rest = [j for j in range(table.width) if j not in taken]
        numeric = numeric_columns(table) if not table.turned else [True] * table.width
        self.numeric = [j for j in self.rest if numeric[j]]
        self.text = [j for j in self.rest if not numeric[j] and table.codes[:, j].any()]
        self.roles = {j: self._role(j, numeric[j]) for j in self.rest}

    def _role(self, j: int, numeric: bool) -> str:
        heading = self.table.header[j]
        meaning = role(heading)
        if numeric and not heading and len(self.table) > 1 and _counts_rows(self.table, j):
            return "code"
        if len(heading) == 1 and sum(len(other) == 1 for other in self.table.header[:30]) > 1:
            return ""  # A, B, … or x, y, z
        # "Product A" and "Store 7" over figures are names, not what the column is about.
        vague = numeric and (meaning.name in _LABELS or (self.table.turned and meaning.name not in SETTINGS))
        return "" if vague and not meaning.exact else meaning.name

    def having(self, *roles: str, among: list[int] | None = None) -> list[int]:
        """In the order of `roles`, then of the file."""
        return [j for name in roles for j in (self.rest if among is None else among) if self.roles[j] == name]

    def settings(self) -> dict[str, int]:
        """The column for each case key. Of two, the one with the plainer heading."""
        found = [j for j in self.having(*SETTINGS) if j in self.numeric or role(self.table.header[j]).exact]
        found.sort(key=lambda j: not role(self.table.header[j]).exact)
        return {self.roles[j]: j for j in reversed(found) if self.table.codes[:, j].any()}

    def name_column(self, repeats: bool) -> int | None:
        """A column that no heading marks as names is taken only if periods repeat."""
        told = self.log.options.item_column
        if told is not None:
            found = [] if self._means(told, NO_COLUMN) else [self.table.find(told, "item_column")]
        else:
            found = [j for j in self.having("scenario", "item") if self.table.codes[:, j].any()]
            if repeats:
                loose = self.having("description", "name", "", "sales", "value", among=self.text)
                found += [j for j in loose + self.having("group", "place", "name") if not self._unique(j)]
        self.log.chose(
            "item_column", self.table.name(found[0]) if found else NO_COLUMN, self.table.names(self.rest)
        )
        return found[0] if found else None

    def _unique(self, j: int) -> bool:
        return len(self.table.distinct(j)[1]) > max(0.9 * len(self.table), 1)

    def _means(self, told: str, word: str) -> bool:
        return told == word and word not in self.table.header

    def probability_column(self) -> int | None:
        told = self.log.options.probability_column
        if told is not None:
            return None if self._means(told, NO_COLUMN) else self.table.find(told, "probability_column")
        return next((j for j in self.having("probability", "weight") if self.table.codes[:, j].any()), None)

    def scenario_columns(self) -> list[int]:
        """The columns of figures, if their headings read like scenarios."""
        found = self.any_figures()
        return found if name_scenarios([self.table.header[j] for j in found]) else []

    def any_figures(self) -> list[int]:
        """Whatever might be a scenario, also one called "Price cut" or "Max"."""
        roles = ("", "quantity", "sales", "value", "forecast", "statistic", "other", "scenario")
        loose = ("money", "code", *TIMES, "clock", "calendar")
        return [
            j
            for j in self.rest
            if (self.roles[j] in roles and (j in self.numeric or name_scenarios([self.table.header[j]] * 2)))
            or (
                j in self.numeric
                and self.roles[j] in loose
                and self.table.header[j]
                and not role(self.table.header[j]).exact
                and not self._plainly(j)
            )
        ]

    def _plainly(self, j: int) -> bool:
        return all(role(word).name for word in fold(self.table.header[j]).split())

    def demand_columns(self, name: int | None, repeats: bool) -> list[int]:
        """Empty when rows are to be counted. There is one at most beside a column of names."""
        if told := self.log.options.quantity_column:
            return (
                []
                if self._means(told[0], COUNT_ROWS)
                else [self.table.find(text, "quantity_column") for text in told]
            )
        figures = [j for j in self.numeric if j != name]
        unknown = self.having("", among=figures)
        tiers = ["quantity", "sales", "forecast", "value"]
        if self.log.options.kind == "forecast":
            tiers.insert(0, "forecast")
        for tier in tiers:
            found = [
                j
                for j in self.having(tier)
                if j != name
                and (j in figures or (role(self.table.header[j]).exact and self._meant_as_figures(j)))
            ]
            found = [j for j in found if not _NOT_SOLD.search(fold(self.table.header[j]))]
            if (
                found
                and name is None
                and len(unknown) >= 4 * len(found)
                and not any(role(self.table.header[j]).exact for j in found)
            ):
                return sorted(found + unknown)
            if found:
                return self._narrowed(
                    [j for j in found if not mentions("total", self.table.header[j])] or found, name, tier
                )
        if unknown:
            return self._narrowed(unknown, name, "")
        return self._without_quantity(
            self.having("total", "statistic", "money", "weight", among=figures), name, repeats
        )

    def _meant_as_figures(self, j: int) -> bool:
        """A column headed "Quantity" is the quantity even if its cells are faulty, so that they are reported."""
        return self.roles[j] == "quantity" or len(self.rest) == 1

    def _narrowed(self, found: list[int], name: int | None, tier: str) -> list[int]:
        if tier == "forecast" and (name is not None or any(role(self.table.header[j]).exact for j in found)):
            return found[:1]
        if name is None or len(found) == 1:
            return found
        asked = [j for j in found if _ASKED_FOR.search(fold(self.table.header[j]))]
        plain = [j for j in found if tier and role(self.table.header[j]).exact]
        if one := next((some for some in (asked, plain) if len(some) == 1), None):
            return one
        choices = {text: text for text in self.table.names(found)}
        raise Question(
            "which column holds the demand?",
            "quantity_column",
            choices | ({} if tier else {COUNT_ROWS: "count the rows"}),
        )

    def _without_quantity(self, figures: list[int], name: int | None, repeats: bool) -> list[int]:
        if figures and not repeats and len(figures) == 1:
            self.log.note(
                f"Column {self.table.quoted(figures)} is taken as demand, as no other holds figures."
            )
            return figures
        if figures and (
            name is None
            or self.roles[name] != "item"
            or self.roles[figures[0]] != "money"
            or not all(re.search("pri|pre", fold(self.table.header[j])) for j in figures)
        ):
            choices = {COUNT_ROWS: "count the rows"} | {text: text for text in self.table.names(figures)}
            raise Question(
                "no column is headed as a quantity. What is the demand?", "quantity_column", choices
            )
        if not repeats:
            raise NoTable("no column holds quantities. Add one, or choose it.", "quantity_column")
        return []

    def note_unused(self, used: list[int | None]) -> None:
        kept = set(used)
        if unused := [j for j in self.rest if j not in kept and self.table.codes[:, j].any()]:
            what = "Rows" if self.table.turned else "Columns"
            self.log.note(f"{what} not used: {self.table.quoted(unused)}.")


def _counts_rows(table: Table, j: int) -> bool:
    """Whether this is the index that pandas and R write first."""
    head = table.column(j)[:20]
    return (
        j == 0
        and all(text.isdecimal() for text in head)
        and (any(table.header) or list(head[:3]) in (["0", "1", "2"], ["1", "2", "3"]))
    )
