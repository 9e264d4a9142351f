"""A column as a way to group the rows, and the question which of several names the items."""

import re
from functools import cached_property

import numpy as np
import pandas as pd

from slscc_core.common import checks
from slscc_core.common.arrays import Ints
from slscc_core.reading.layout.columns import Columns
from slscc_core.reading.layout.name_cells import is_merged
from slscc_core.reading.options import NO_COLUMN, Question


class Grouping:
    """A column as a way to group the rows."""

    def __init__(self, columns: Columns, j: int, periods: Ints | None) -> None:
        self.j, self.heading, self._periods = j, columns.table.header[j], periods
        table = columns.table.filled_down(j) if is_merged(columns.table, j) else columns.table
        self.filled = table.codes[:, j] > 0
        self.index, codes = pd.factorize(table.codes[:, j])
        self.count = int(np.count_nonzero(codes))
        self._texts = table.texts.take(codes)
        self.examples: list[str] = self._texts[:50].to_pylist()

    def names(self) -> list[str]:
        """The different values, in order of appearance."""
        return self._texts.to_pylist()

    def pairs(self, other: Ints) -> int:
        """How many different pairs the filled rows make with another grouping."""
        return len(pd.unique((self.index * (int(other.max()) + 1) + other)[self.filled]))

    @cached_property
    def recurs(self) -> bool:
        """A product comes back in other periods; the number of an order or a payment does not."""
        return self._periods is None or self.pairs(self._periods) > 1.2 * self.count

    @property
    def are_codes(self) -> bool:
        """Whether the values read like "A-100" or "BOLT_S", and not like "Bolt 8 mm"."""
        return all(re.fullmatch(r"\S*\d\S*|[A-Z_.-]*", text) for text in self.examples)

    def refines(self, other: "Grouping") -> bool:
        """Whether each of these values goes with one of the other's."""
        return self.pairs(other.index) <= 1.05 * self.count


def which_names(columns: Columns, keys: list[Grouping], problem: str) -> Question:
    """The question which of the `keys` names the items."""
    table = columns.table
    columns.named_by(None)
    choices = {
        table.name(key.j): f"{table.name(key.j)}: {key.count:,} such as {checks.shown(max(key.examples[:2]))}"
        for key in sorted(keys, key=lambda key: -key.count)
    }
    return Question(problem, "item_column", choices | {NO_COLUMN: "none: add all up"})
