"""Drive HiGHS on the many small linear programs of a search, which CVXPY would take too long to compile."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class HighsResult:
    """How a run ended: its best values (None if it has none), and whether they are proven."""

    values: Floats | None
    is_solved: bool


def quiet_highs(**options: Any) -> Any:
    """A silent HiGHS with these options."""
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    return highs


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

    def load(self, **options: Any) -> Any:
        """A HiGHS that holds the program."""
        cost, lower, upper, integer = _joined(self._columns)
        row, column, value = _joined(self._entries)
        matrix = sparse.csc_array((value.astype(float), (row, column)), (self.height, self.width))
        matrix.eliminate_zeros()
        highs = quiet_highs(**options)
        sizes = (
            self.width,
            self.height,
            matrix.nnz,
            highspy.MatrixFormat.kColwise,
            highspy.ObjSense.kMinimize,
        )
        bounds = [part.astype(float) for part in (lower, upper, *_joined(self._rows))]
        entries = (matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data)
        highs.passModel(*sizes, 0.0, cost, *bounds, *entries, integer.astype(np.int32))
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
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
        highs.run()
        found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        values = np.array(highs.getSolution().col_value) if found else None
        highs.clearCallbacks()
        return HighsResult(values, is_solved)


def _flat(*arrays: Any) -> list[Any]:
    return [array.ravel() for array in np.broadcast_arrays(*arrays)]


def _joined(blocks: list[list[Any]]) -> list[Any]:
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]
