"""The sum at the heart of the paper's inequalities, for many rows at once.

Stock at the end of period i must last through period ν unless there is a set-up in between:

    Σ_{t=i+1..ν} d_t (1 − Σ_{k=i+1..t} y_k) = (C_ν − C_i) − Σ_{k=i+1..ν} (C_ν − C_{k−1}) y_k
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Spans:
    """One row for each demand path τ and pair of periods i ≤ ν. The sum is `demand − relief @ y`."""

    path: Ints
    start: Ints
    end: Ints
    demand: Floats
    relief: sparse.csr_array

    def __len__(self) -> int:
        return len(self.path)

    def for_each(self, scenarios: Ints) -> tuple[Ints, "Spans"]:
        """Every row once for each of the scenarios, and the scenario of each."""
        rows = np.tile(np.arange(len(self)), len(scenarios))
        repeated = Spans(
            self.path[rows], self.start[rows], self.end[rows], self.demand[rows], self.relief[rows]
        )
        return np.repeat(scenarios, len(self)), repeated


def spans(cumulative: Floats, starts: range, ends: range) -> Spans:
    """All spans with i in `starts` and ν in `ends`, on each row of `cumulative`."""
    first, last = np.array(starts, dtype=int), np.array(ends, dtype=int)
    a, b = np.nonzero(first[:, None] <= last)
    path = np.repeat(np.arange(len(cumulative)), len(a))
    start, end = np.tile(first[a], len(cumulative)), np.tile(last[b], len(cumulative))
    pointers = np.concatenate([[0], (end - start).cumsum()])
    row = np.repeat(np.arange(len(path)), end - start)
    column = start[row] + np.arange(len(row)) - pointers[row]
    values = cumulative[path, end][row] - cumulative[path[row], column]
    relief = sparse.csr_array((values, column, pointers), shape=(len(path), cumulative.shape[1] - 1))
    return Spans(path, start, end, cumulative[path, end] - cumulative[path, start], relief)
