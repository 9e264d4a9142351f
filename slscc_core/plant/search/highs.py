"""Drive HiGHS on the many small linear programs of a search, which CVXPY would take too long to compile."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints

LARGE = 100_000  # coefficients, above which even the simplex method is asked to stop


@dataclass(frozen=True, eq=False)
class HighsResult:
    """How a run ended: its best values (None if it has none), and whether they are proven."""

    values: Floats | None
    is_solved: bool


class Program:
    """A mixed-integer program, put together from arrays of columns, rows and coefficients."""

    def __init__(self) -> None:
        self._columns: list[list[Any]] = []
        self._rows: list[list[Any]] = []
        self._entries: list[list[Any]] = []
        self.width = self.height = 0

    def columns(self, cost: Floats, lower: Any = 0.0, upper: Any = np.inf, integer: Any = False) -> Ints:
        """Add variables, and return their numbers in the shape of `cost`."""
        self._columns.append(_flat(cost, lower, upper, integer))
        self.width += cost.size
        return np.arange(self.width - cost.size, self.width).reshape(cost.shape)

    def rows(self, shape: Any, lower: Any = -np.inf, upper: Any = np.inf) -> Ints:
        """Add constraints, and return their numbers."""
        numbers = self.height + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._rows.append(_flat(numbers, lower, upper)[1:])
        self.height += numbers.size
        return numbers

    def put(self, rows: Any, columns: Any, values: Any) -> None:
        """Add to the coefficients. The three arguments are broadcast."""
        self._entries.append(_flat(rows, columns, values))

    def arrays(self) -> tuple[Any, ...]:
        """The columns' cost, lower and upper bounds and integrality, the matrix, and the rows' bounds."""
        row, column, value = _joined(self._entries)
        matrix = sparse.csc_array((value.astype(float), (row, column)), (self.height, self.width))
        matrix.eliminate_zeros()
        columns, rows = (
            [part.astype(float) for part in _joined(block)] for block in (self._columns, self._rows)
        )
        return *columns, matrix, *rows

    def load(self, **options: Any) -> Any:
        """A silent HiGHS with these options, which holds the program."""
        *columns, integer, matrix, row_lower, row_upper = self.arrays()
        highs = highspy.Highs()
        for name, value in {"output_flag": False, **options}.items():
            highs.setOptionValue(name, value)
        form = highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize
        entries = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data
        sizes = self.width, self.height, matrix.nnz
        highs.passModel(
            *sizes, *form, 0.0, *columns, row_lower, row_upper, *entries, integer.astype(np.int32)
        )
        return highs

    def solve(
        self, should_stop: Callable[[], bool], start: tuple[Ints, Floats] | None = None, **options: Any
    ) -> HighsResult:
        """Solve it. `start` gives some columns the values of a known solution."""
        highs = self.load(**options)
        if start is not None:
            highs.setSolution(
                start[0].size, start[0].ravel().astype(np.int32), start[1].ravel().astype(float)
            )
        is_solved = run_highs(highs, should_stop)
        found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        return HighsResult(np.array(highs.getSolution().col_value) if found else None, is_solved)


def run_highs(highs: Any, should_stop: Callable[[], bool]) -> bool:
    """Run until told to stop, and say whether the optimum was reached. A small linear program just ends."""
    hooks = [highs.cbMipInterrupt, *[highs.cbSimplexInterrupt] * (highs.getNumNz() > LARGE)]
    for hook in hooks:
        hook.subscribe(lambda event: event.interrupt(should_stop()))
    highs.run()
    for hook in hooks:
        hook.clear()
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _flat(*arrays: Any) -> list[Any]:
    return [array.ravel() for array in np.broadcast_arrays(*arrays)]


def _joined(blocks: list[list[Any]]) -> list[Any]:
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]
