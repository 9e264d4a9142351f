"""Where a table keeps its demand, whatever its layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Self

import numpy as np
import pandas as pd

from slscc_core.common.arrays import Ints, Mask
from slscc_core.reading.cells.table import Table
from slscc_core.reading.values.stamps import CYCLES, Stamp

ONE_SERIES: tuple[list[str], Ints] = (["Demand"], np.zeros((1, 1), dtype=np.int64))  # `names` and `name`


@dataclass(frozen=True, eq=False)
class Axis:
    """The period of each row or cell."""

    stamps: Sequence[Stamp]
    labels: Sequence[str]
    index: Ints  # into `stamps`

    @classmethod
    def of(cls, stamps: Sequence[Stamp | None], labels: Sequence[str], places: Ints) -> Self:
        """The axis of rows whose periods are at `places` in `stamps`. A period may have several spellings."""
        first: dict[Stamp | None, int] = {}
        index, used = pd.factorize(
            np.array([first.setdefault(when, n) for n, when in enumerate(stamps)])[places]
        )
        shown = [re.sub(r"^(\d+)[.,]0+$", r"\1", labels[n]) for n in used]
        return cls([when for n in used if (when := stamps[n])], shown, index[:, None])

    def with_rows(self, keep: Mask) -> Self:
        """The axis of the rows kept, less the periods that none of them has."""
        return self.of(self.stamps, self.labels, self.index[keep, 0])

    def groups(self, items: Ints) -> Ints:
        """A number for each row, which the rows of one item and period share."""
        return (items * len(self.stamps) + self.index)[:, 0]

    def unwrapped(self, repeats: bool) -> Self:
        """Count on where periods without a year pass New Year. With `repeats`, a label may recur."""
        unit = self.stamps[0].unit
        if self.stamps[0].year is not None or unit not in CYCLES:
            return self
        order = self.index.ravel().tolist() if repeats else range(len(self.stamps))
        numbers = [self.stamps[n].number for n in order]
        if (steps := _steps(numbers, CYCLES[unit])) is None:
            return self
        stamps = [Stamp(unit, number) for number in accumulate(steps, initial=numbers[0])]
        index = np.arange(len(order)).reshape(self.index.shape) if repeats else self.index
        return type(self)(stamps, [self.labels[n] for n in order], index)

    @classmethod
    def in_order(cls, labels: Sequence[str]) -> Self:
        """One period for each label, as they come."""
        return cls([Stamp("label", n) for n in range(len(labels))], labels, np.arange(len(labels))[:, None])


def _steps(numbers: list[int], cycle: int) -> list[int] | None:
    """From each number to the next, if they go round the year in one direction."""
    if max(numbers) > cycle:
        return None
    forward = [_step(a, b, cycle) for a, b in pairwise(numbers)]
    backward = [-_step(b, a, cycle) for a, b in pairwise(numbers)]
    for steps in (forward, backward):
        if all(abs(step) <= cycle / 4 for step in steps):
            return steps
    return forward if sum(forward) < cycle else None


def _step(before: int, after: int, cycle: int) -> int:
    return after - before if after >= before else after - before + (max(before, 52) if cycle == 53 else cycle)


@dataclass(frozen=True, eq=False)
class Facts:
    """A table's demand cells with the name and period of each, whatever its layout.

    `name`, `axis.index` and the tables `beside` all broadcast to the shape of `cells`.
    """

    kind: str
    names: Sequence[str]
    name: Ints
    axis: Axis
    cells: Table | None  # None when rows are counted, and in a cost table
    beside: dict[str, Table] = field(default_factory=dict)  # probability, bounds, costs, …
    interval: float | None = None  # between the bounds, if the headings say
    labels: Table | None = None  # the other columns of the rows of `cells`
    by_year: bool = False  # a grid of years, which has cells for the periods to come
