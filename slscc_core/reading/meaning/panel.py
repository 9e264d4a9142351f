"""Facts gathered into one figure for each name and period."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.options import Log, NoTable
from slscc_core.reading.raw import limits
from slscc_core.reading.values.timeline import Timeline, timeline


@dataclass(frozen=True, eq=False)
class Panel:
    """A grid of names by periods, and the place on it where each cell of the file falls."""

    names: tuple[str, ...]
    line: Timeline
    slot: Ints  # for each cell, name × periods + period; -1 for a cell outside the timeline

    @classmethod
    def of(cls, facts: Facts, values: Floats, log: Log) -> Self:
        """The panel of the facts, less the periods at either end in which all `values` are blank."""
        axis, shape = facts.axis, values.shape
        index = np.broadcast_to(axis.index, shape)
        filled = np.bincount(index[~np.isnan(values)], minlength=len(axis.stamps)) > 0
        if not filled.any():
            raise NoTable(
                "every quantity is blank. Fill them in, or choose another column.", "quantity_column"
            )
        line = _trimmed(timeline(axis.stamps, axis.labels, log), filled, log)
        log.chose("first_period", line.labels[0])
        log.chose("last_period", line.labels[-1])
        names = tuple(facts.names) or ("",)
        limits.check(len(names), limits.MAX_ITEMS, "names", "Split the file, or choose another name column.")
        limits.check(
            len(names) * len(line.labels), limits.MAX_PANEL, "names × periods", "Use longer periods."
        )
        position = line.position[index]
        return cls(names, line, np.where(position < 0, -1, facts.name * len(line.labels) + position))

    @property
    def shape(self) -> tuple[int, int]:
        """The number of names and the number of periods."""
        return len(self.names), len(self.line.labels)

    def count(self, which: Mask | bool = True) -> Ints:
        """How many cells fall on each name and period."""
        return np.bincount(self.slot[which & (self.slot >= 0)], minlength=np.prod(self.shape)).reshape(
            self.shape
        )

    def sum(self, values: Floats) -> Floats:
        """The total of `values` for each name and period; NaN where no cell has a figure."""
        known = ~np.isnan(values) & (self.slot >= 0)
        sums = np.bincount(self.slot[known], np.broadcast_to(values, known.shape)[known], np.prod(self.shape))
        return np.where(self.count(known) > 0, sums.reshape(self.shape), np.nan)

    def cell(self, name: int, period: int, nth: int = 0) -> tuple[int, int]:
        """Where the figure of a name and period comes from."""
        i, j = np.argwhere(self.slot == name * self.shape[1] + period)[nth]
        return int(i), int(j)

    @property
    def periods(self) -> tuple[str, ...]:
        """The labels of the periods that the file mentions, oldest first."""
        return tuple(self.line.labels[t] for t in self.line.mentioned)


def _trimmed(line: Timeline, filled: Mask, log: Log) -> Timeline:
    used = line.position[filled & (line.position >= 0)]
    if not len(used):
        raise NoTable("every quantity in the periods asked for is blank. Widen the range.", "first_period")
    first, stop = int(used.min()), int(used.max()) + 1
    if stop - first == len(line.labels):
        return line
    ends = (
        f"before {line.labels[first]}" * (first > 0),
        f"after {line.labels[stop - 1]}" * (stop < len(line.labels)),
    )
    log.note(f"Left out as blank: the periods {' and '.join(filter(None, ends))}.")
    position = np.where((line.position >= first) & (line.position < stop), line.position - first, -1)
    return replace(
        line, labels=line.labels[first:stop], dates=line.dates and line.dates[first:stop], position=position
    )
