"""A model's LP relaxation, built once in SCIP's LP interface and changed from solve to solve.

Only the equations stay in the LP. An inequality joins it when it is violated, so the LP keeps to a few
hundred of the model's many thousand rows, and has the same optimum.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.base import Monitor
from slscc_core.methods.scip import Matrices

VIOLATION = 1e-7
ROUNDING = 1e-13  # taken off a bound, so that no later plan undercuts it in the last digit
ITERATIONS = 500  # between two looks at the clock
ROWS_PER_ROUND = 300  # a few of many violated rows settle most of the others
_PARAM = pyscipopt.SCIP_LPPARAM
_BASIC = 1


@dataclass(frozen=True, eq=False)
class Rows:
    """A block of inequalities: matrix @ x ≤ upper."""

    matrix: sparse.csr_array
    upper: Floats

    def __getitem__(self, chosen: Ints) -> "Rows":
        return Rows(self.matrix[chosen], self.upper[chosen])

    def __add__(self, other: "Rows") -> "Rows":
        return Rows(
            sparse.vstack([self.matrix, other.matrix], format="csr"), np.append(self.upper, other.upper)
        )


@dataclass(frozen=True, eq=False)
class SimplexBasis:
    """Where a solve ended, for a related one to start from."""

    rows: Rows
    column_status: NDArray[np.int8]
    row_status: NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class LPSolution:
    """The values and safe lower bound of an LP solve. `basis` is None if it ended short of the optimum."""

    values: Floats
    bound: float  # holds even if the solve was cut short or lost digits
    basis: SimplexBasis | None


class LazyLP:
    """A model's LP relaxation, which starts from the equations and adds inequalities as they are violated."""

    def __init__(self, matrices: Matrices, monitor: Monitor) -> None:
        self.matrices, self.monitor = matrices, monitor
        self.lower, self.upper = matrices.lower.copy(), matrices.upper.copy()
        self.pool = Rows(matrices.rows, matrices.row_upper)
        self.used = matrices.row_lower == matrices.row_upper  # the model's rows that the LP has needed
        self.equations = self.rows = self.pool[np.flatnonzero(self.used)]
        self.lp = pyscipopt.LP()
        self.lp.addCols(
            [[]] * len(self.lower), matrices.cost.tolist(), self.lower.tolist(), self.upper.tolist()
        )
        self.lp.addRows(_entries(self.rows), self.rows.upper.tolist(), self.rows.upper.tolist())
        self.lp.setIntParam(_PARAM.LPITLIM, ITERATIONS)
        self.lp.setIntParam(_PARAM.PRESOLVING, 0)
        self.lp.setRealParam(_PARAM.FEASTOL, VIOLATION / 10)

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        """Give these columns new bounds, which hold until they are set again."""
        changed = (self.lower[columns] != lower) | (self.upper[columns] != upper)
        self.lower[columns], self.upper[columns] = lower, upper
        for column in columns[changed].tolist():
            self.lp.chgBound(column, self.lower[column], self.upper[column])

    def solve(self, start: SimplexBasis | None = None, extra: Rows | None = None) -> LPSolution:
        """Minimise over the model's rows and the `extra` ones, which last for this solve and its basis."""
        self._restore(start)
        values, bound = self.lower.copy(), -np.inf
        fresh = np.ones(len(self.pool.upper), dtype=bool)
        pools = [(self.pool, fresh), *([(extra, np.ones(len(extra.upper), dtype=bool))] if extra else [])]
        while self._optimise():
            values, bound = np.array(self.lp.getPrimal()), self._safe_bound()
            added = [self._add_violated(rows, left, values) for rows, left in pools]
            self.used |= ~fresh
            if not any(added):
                return LPSolution(values, bound, self._basis())
        return LPSolution(values, bound, None)

    def _optimise(self) -> bool:
        """False when the monitor says stop or the LP solver gives up."""
        while not self.monitor.should_stop():
            try:
                self.lp.solve()
            except Exception:  # PySCIPOpt raises plain exceptions
                return False
            if self.lp.isOptimal() or self.lp.getNIterations() < ITERATIONS:
                return bool(self.lp.isOptimal())
        return False

    def _safe_bound(self) -> float:
        """The Lagrangian bound of the duals, which is valid for any duals of the right sign."""
        duals, first = np.array(self.lp.getDual()), len(self.equations.upper)
        duals[first:] = np.minimum(duals[first:], 0)
        reduced = self.matrices.cost - duals @ self.rows.matrix
        least = np.minimum(reduced * self.lower, reduced * self.upper)
        terms = np.concatenate([[self.matrices.constant], duals * self.rows.upper, least])
        return float(terms.sum() - ROUNDING * np.abs(terms).sum())

    def _add_violated(self, pool: Rows, fresh: NDArray[np.bool_], values: Floats) -> bool:
        """Of the rows on each quantity, add the most violated."""
        excess = pool.matrix @ values - pool.upper
        violated = np.flatnonzero((excess > VIOLATION) & fresh)
        if not len(violated):
            return False
        violated = violated[np.argsort(-excess[violated])]
        # Rows on the same continuous columns get the same key.
        key = (pool.matrix[violated] != 0) @ (np.sqrt(np.arange(len(values)) + 2) * ~self.matrices.integer)
        chosen = violated[np.unique(key, return_index=True)[1]]
        if len(chosen) > ROWS_PER_ROUND:
            chosen = np.sort(chosen)[:ROWS_PER_ROUND]
        fresh[chosen] = False
        self._add(pool[chosen])
        return True

    def _add(self, rows: Rows) -> None:
        if len(rows.upper):
            self.lp.addRows(_entries(rows), [-self.lp.infinity()] * len(rows.upper), rows.upper.tolist())
            self.rows += rows

    def _restore(self, start: SimplexBasis | None) -> None:
        if len(self.rows.upper) > len(self.equations.upper):
            self.lp.delRows(len(self.equations.upper), len(self.rows.upper) - 1)
        self.rows = self.equations
        if start:
            self._add(start.rows)
            self.lp.setBase(start.column_status.tolist(), start.row_status.tolist())

    def _basis(self) -> SimplexBasis:
        """The basis without the inequalities that do not bind."""
        columns, rows = (np.array(status, dtype=np.int8) for status in self.lp.getBase())
        first = len(self.equations.upper)
        binding = first + np.flatnonzero(rows[first:] != _BASIC)
        return SimplexBasis(self.rows[binding], columns, np.append(rows[:first], rows[binding]))


def _entries(rows: Rows) -> list[list[tuple[int, float]]]:
    matrix = rows.matrix.copy()
    matrix.eliminate_zeros()
    pairs = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    return [pairs[a:b] for a, b in pairwise(matrix.indptr.tolist())]
