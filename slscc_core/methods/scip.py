"""Drive SCIP on a linear model written in CVXPY.

CVXPY's own interface has no callbacks, warm start or cancellation, drops all-zero rows, ignores bounds
on booleans and leaves the objective's constant out of the bound. So CVXPY only compiles the model.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
import pyscipopt
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.common.errors import SolverError
from slscc_core.methods.base import Monitor
from slscc_core.model.result import Status

_EVENT = pyscipopt.SCIP_EVENTTYPE


@dataclass(frozen=True, eq=False)
class Matrices:
    """min cost·x + constant, with row_lower ≤ rows·x ≤ row_upper and lower ≤ x ≤ upper."""

    cost: Floats
    constant: float
    rows: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Mask
    offsets: Mapping[int, int]
    lazy: range = range(0)  # rows that hold like the others, but join SCIP's LP only once they are violated

    def columns(self, variable: cp.Variable) -> Ints:
        """The columns of a CVXPY variable, in its own shape."""
        return self.offsets[variable.id] + np.arange(variable.size).reshape(variable.shape, order="F")


@dataclass(frozen=True, eq=False)
class ScipResult:
    """How a SCIP run ended: its best values (None if it has none), its lower bound and its node count."""

    values: Floats | None  # the best solution, by column
    lower_bound: float  # in money; the cutoff, or infinite, when no solution exists below it
    nodes: int


def compile_model(problem: cp.Problem) -> Matrices:
    """Turn a linear CVXPY problem into sparse matrices.

    Variables may be `boolean`, `integer`, `nonneg` or have `bounds`.
    """
    data, _, _ = problem.get_problem_data(cp.SCIP)
    program, size = data["param_prob"], len(data["c"])
    row_upper = np.asarray(data["b"], dtype=float)
    row_lower = np.where(np.arange(len(row_upper)) < data["dims"].zero, row_upper, -np.inf)
    lower = np.full(size, -np.inf) if data["lower_bounds"] is None else np.array(data["lower_bounds"], float)
    upper = np.full(size, np.inf) if data["upper_bounds"] is None else np.array(data["upper_bounds"], float)
    binary = list(data["bool_vars_idx"])
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    integer = np.zeros(size, dtype=bool)
    integer[[*binary, *data["int_vars_idx"]]] = True
    rows = sparse.csr_array(data["A"])
    rows.eliminate_zeros()
    constant = float(program.apply_parameters()[1])
    return Matrices(
        data["c"], constant, rows, row_lower, row_upper, lower, upper, integer, program.var_id_to_col
    )


def solve_mip(
    matrices: Matrices,
    monitor: Monitor,
    *,
    money: float = 1.0,
    cutoff: float = math.inf,
    start: Floats | None = None,
    on_solution: Callable[[Floats], None] | None = None,
    params: Mapping[str, Any] | None = None,
    prepare: Callable[[pyscipopt.Model, Sequence[pyscipopt.Variable]], None] | None = None,
) -> ScipResult:
    """Solve until the monitor's gap is proven or it says stop, reporting SCIP's bound to it.

    One unit of the objective is worth `money`. Only solutions cheaper than `cutoff` (in money) are sought.
    `start` is a solution by column, with NaN for values left to SCIP. `on_solution` sees each new best
    solution and reports the true cost of its plan: SCIP's own figure rests on tolerances.
    `prepare` may add plug-ins and priorities before the solve.
    """
    model = pyscipopt.Model()
    model.hideOutput()
    variables = _load(model, matrices, monitor)
    if variables is None:
        return ScipResult(None, 0.0, 0)
    model.setParams({"limits/gap": 0.9 * monitor.gap, "misc/catchctrlc": False, **(params or {})})
    if math.isfinite(cutoff):
        model.setObjlimit(cutoff / money)
    if start is not None:
        solution = model.createPartialSol() if np.isnan(start).any() else model.createSol()
        for column in np.flatnonzero(~np.isnan(start)):
            model.setSolVal(solution, variables[column], start[column])
        model.addSol(solution)
    listener = _Listener(monitor, variables, money, cutoff, on_solution)
    model.includeEventhdlr(listener, "progress", "bounds, solutions and cancellation")
    if prepare:
        prepare(model, variables)
    model.setParam("limits/time", min(monitor.remaining, 1e20))
    try:
        model.optimizeNogil()
    except Exception as error:  # PySCIPOpt raises plain exceptions
        raise SolverError(f"SCIP failed ({error}). Try another method.") from error
    if listener.error:
        raise listener.error
    status = model.getStatus()
    if status == "unbounded":
        raise SolverError("SCIP found the model unbounded. Try another method.")
    limit = {"timelimit": Status.TIME_LIMIT, "nodelimit": Status.NODE_LIMIT}.get(status)
    monitor.stopped = monitor.stopped or limit
    bound = cutoff if status in ("infeasible", "inforunbd") else listener.bound()
    monitor.report(bound if math.isfinite(bound) else 0.0, nodes=model.getNTotalNodes())
    answer = ScipResult(listener.best() if model.getNSols() else None, bound, model.getNTotalNodes())
    model.freeProb()
    return answer


def _load(model: pyscipopt.Model, matrices: Matrices, monitor: Monitor) -> list[pyscipopt.Variable] | None:
    """Copy the matrices into SCIP; None if the monitor stops it."""
    variables = []
    columns = zip(matrices.cost, matrices.lower, matrices.upper, matrices.integer, strict=True)
    for n, (cost, lower, upper, integer) in enumerate(columns):
        if n % 1024 == 0 and monitor.should_stop():
            return None
        kind = "C" if not integer else "B" if lower >= 0 and upper <= 1 else "I"
        variables.append(model.addVar(f"x{n}", kind, _finite(lower), _finite(upper), cost))
    model.addObjoffset(matrices.constant)
    terms = [pyscipopt.scip.Term(variable) for variable in variables]
    ends, index, value = matrices.rows.indptr.tolist(), matrices.rows.indices, matrices.rows.data
    for n, (lower, upper) in enumerate(zip(matrices.row_lower, matrices.row_upper, strict=True)):
        if n % 256 == 0 and monitor.should_stop():
            return None
        span = slice(ends[n], ends[n + 1])
        row = {terms[k]: v for k, v in zip(index[span].tolist(), value[span].tolist(), strict=True)}
        constraint = pyscipopt.ExprCons(pyscipopt.Expr(row), _finite(lower), _finite(upper))
        model.addCons(constraint, initial=n not in matrices.lazy)
    return variables


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


class _Listener(pyscipopt.Eventhdlr):
    """Passes bounds and solutions on, and interrupts SCIP from inside, where it does not forget to stop."""

    EVENTS = (
        _EVENT.BESTSOLFOUND | _EVENT.NODESOLVED | _EVENT.LPEVENT | _EVENT.PRESOLVEROUND | _EVENT.ROWADDEDSEPA
    )

    def __init__(
        self,
        monitor: Monitor,
        variables: Sequence[pyscipopt.Variable],
        money: float,
        cutoff: float,
        on_solution: Callable[[Floats], None] | None,
    ) -> None:
        self.monitor, self.variables, self.money = monitor, variables, money
        self.cutoff, self.on_solution = cutoff, on_solution
        self.error: BaseException | None = None

    def bound(self) -> float:
        return min(max(self.model.getDualbound() * self.money, 0.0), self.cutoff)

    def best(self) -> Floats:
        solution = self.model.getBestSol()
        return np.array([self.model.getSolVal(solution, variable) for variable in self.variables])

    def _past_first_lp(self, event: pyscipopt.scip.Event) -> bool:
        """Before that, SCIP's bound comes from the variables' ranges alone, and says next to nothing."""
        if self.model.getStage() != pyscipopt.SCIP_STAGE.SOLVING:
            return False
        return self.model.getNLPs() > 0 and event.getType() != _EVENT.FIRSTLPSOLVED

    def eventinit(self) -> None:
        self.model.catchEvent(self.EVENTS, self)

    def eventexec(self, event: pyscipopt.scip.Event) -> None:
        try:
            if event.getType() == _EVENT.BESTSOLFOUND and self.on_solution:
                self.on_solution(self.best())
            if self._past_first_lp(event) and self.bound() < 1e19 * self.money:
                self.monitor.report(self.bound(), nodes=self.model.getNTotalNodes())
            stop = self.monitor.should_stop() or self.monitor.proven()
        except BaseException as error:  # an exception that reaches SCIP aborts it
            self.error, stop = error, True
        if stop and self.model.getStage() != pyscipopt.SCIP_STAGE.INITSOLVE:
            self.model.interruptSolve()
