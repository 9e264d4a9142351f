"""Solve a formulation with SCIP, and let none of SCIP's tolerances into the answer.

SCIP only proposes sets of scenarios and proves bounds. Each set is checked against the risk budget and
priced by the dynamic program. If a tolerance made a set look cheaper than it is, a cut removes the set
and SCIP runs again.
"""

import dataclasses
import math
from collections.abc import Callable, Sequence

import numpy as np
import pyscipopt
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.base import Monitor, Solution, checked_node_limit
from slscc_core.methods.journal import Journal
from slscc_core.methods.paper.lazy_lp import ROWS_PER_ROUND, LazyLP
from slscc_core.methods.paper.model import Formulation
from slscc_core.methods.paper.recorder import Recorder
from slscc_core.methods.paper.rounding import Rounding
from slscc_core.methods.paper.scaled import Scaled, scale
from slscc_core.methods.scip import Matrices, compile_model, solve_mip
from slscc_core.methods.wagner_whitin import first_plan, greedy_cover, plan_for
from slscc_core.model.case import Case
from slscc_core.model.tree import Tree

Cut = tuple[Floats, float]  # coefficients on z, and the most that their sum may be
TIGHT = {
    # On a tight LP, strong branching and diving cost more than they save.
    "branching/pscost/priority": 10**6,
    "nodeselection/bfs/stdpriority": 10**6,
    "misc/usesymmetry": 0,
    # Lazy rows join the LP at any node, until none is violated.
    "constraints/linear/sepafreq": 1,
    "constraints/linear/maxrounds": -1,
    "constraints/linear/maxsepacutsroot": ROWS_PER_ROUND,
    "constraints/linear/maxsepacuts": ROWS_PER_ROUND,
    "separating/maxcuts": ROWS_PER_ROUND,
    "separating/maxstallroundsroot": -1,
    "separating/maxstallrounds": -1,
}


def prove(
    formulate: Callable[[Scaled], Formulation],
    case: Case,
    monitor: Monitor,
    *,
    record_tree: bool = False,
    bare: bool = False,
    node_limit: int | None = None,
) -> Solution:
    """Solve a formulation with SCIP, and return the best checked plan with its bound.

    `record_tree` keeps the tree of SCIP's first run. `bare` leaves SCIP nothing but branching.
    """
    proof = _Proof(case, monitor, bare, checked_node_limit(node_limit))
    journal = Journal(Tree("scip", "scip"), monitor, live=True) if record_tree else None
    if not journal:
        # A recorded search starts with no plan, so that its tree shows how SCIP finds one.
        monitor.report(cost=proof.best.cost)
    if not proof.done():
        formulation = formulate(scale(case, proof.best))
        if not proof.done():
            proof.solve(formulation, journal)
    monitor.report(cost=proof.best.cost)
    tree = journal.stop() if journal else None
    return Solution(proof.best.production, proof.best.covered, monitor.lower_bound, tree)


class _Proof:
    def __init__(self, case: Case, monitor: Monitor, bare: bool, node_limit: float) -> None:
        self.case, self.monitor, self.bare, self.node_limit = case, monitor, bare, node_limit
        self.best = first_plan(case)
        self.proposed: list[Mask] = []
        self.rounded: set[bytes] = set()
        self.recorder: Recorder | None = None
        self.rounding: Rounding | None = None

    def done(self) -> bool:
        return self.monitor.proven() or self.monitor.should_stop()

    def solve(self, formulation: Formulation, journal: Journal | None) -> None:
        matrices, money = compile_model(formulation.problem), formulation.data.money
        self.formulation, self.z = formulation, matrices.columns(formulation.variables.given_up)
        count = len(matrices.row_upper)
        if formulation.tight and not self.bare:
            first = count - formulation.lazy_rows + ROWS_PER_ROUND
            matrices = dataclasses.replace(matrices, lazy=range(first, count))
        elif formulation.lazy_rows and not formulation.tight:
            matrices = self._without_idle_rows(matrices, formulation)
        if journal:
            self.recorder = Recorder(journal, money, self.z, matrices.columns(formulation.variables.setup))
        while not self.done():
            answer = solve_mip(
                matrices,
                self.monitor,
                money=money,
                cutoff=self.monitor.cost,
                on_solution=self._price,
                prepare=self._prepare,
            )
            if self.rounding and self.rounding.error:
                raise self.rounding.error
            if math.isfinite(self.monitor.cost):
                self.monitor.report(answer.lower_bound)
            if self.recorder:
                self.recorder.finish(self.monitor.lower_bound)
                self.recorder = None
            if answer.values is None or self.done():
                return
            self._price(answer.values)
            matrices = _with_cuts(matrices, self.z, [self._cut(covered) for covered in self.proposed])
            self.proposed = []
        if self.recorder:
            self.recorder.finish(self.monitor.lower_bound)

    def _without_idle_rows(self, matrices: Matrices, formulation: Formulation) -> Matrices:
        """Of lazy rows that only tighten the model, keep those violated on the way to the LP optimum."""
        lp = LazyLP(matrices, self.monitor)
        self.monitor.report(lp.solve().bound * formulation.data.money)
        kept = np.flatnonzero(lp.used | (np.arange(len(lp.used)) < len(lp.used) - formulation.lazy_rows))
        lower, upper = matrices.row_lower[kept], matrices.row_upper[kept]
        return dataclasses.replace(matrices, rows=matrices.rows[kept], row_lower=lower, row_upper=upper)

    def _prepare(self, model: pyscipopt.Model, variables: Sequence[pyscipopt.Variable]) -> None:
        # These cuts take most of the time on big-M rows and gain little.
        model.setParam("separating/aggregation/freq", -1)
        model.setParam("limits/nodes", int(min(self.node_limit, 2**62)))
        if self.bare or self.formulation.tight:
            for switch in (model.setPresolve, model.setHeuristics, model.setSeparating):
                switch(pyscipopt.SCIP_PARAMSETTING.OFF)
        if self.bare:
            model.setParam("branching/mostinf/priority", 1_000_000)
        elif self.formulation.tight:
            model.setParams(TIGHT)
            given_up = [variables[column] for column in self.z]
            self.rounding = Rounding(self.monitor, self.formulation.data.money, given_up, self._round)
            self.rounding.attach(model)
        if self.recorder:
            self.recorder.attach(model, variables)

    def _price(self, values: Floats) -> None:
        covered = values[self.z] < 0.5
        if any(np.array_equal(covered, other) for other in self.proposed):
            return
        self.proposed.append(covered)
        if not self._overspends(~covered):
            self._consider(covered)

    def _round(self, z: Floats) -> None:
        covered = greedy_cover(self.case, z.round(6))
        if (key := np.packbits(covered).tobytes()) not in self.rounded:
            self.rounded.add(key)
            self._consider(covered)

    def _consider(self, covered: Mask) -> None:
        if (plan := plan_for(self.case, covered)).cost < self.monitor.cost:
            self.best = min(plan, self.best, key=lambda each: each.cost)
            self.monitor.report(cost=plan.cost)
            if self.recorder:
                self.recorder.found(plan)

    def _overspends(self, given_up: Mask) -> bool:
        return bool(given_up.all() or self.case.weights[given_up].sum() > self.case.risk_budget)

    def _cut(self, covered: Mask) -> Cut:
        weights = self.case.weights
        if self._overspends(~covered):
            # Nor can as many be given up from among these and any likelier ones.
            core = self._core(~covered, self._overspends)
            return (core | (weights >= weights[core].max())).astype(float), core.sum() - 1
        # Covering more is never cheaper, so a better plan gives up one of these.
        core = self._core(covered, lambda kept: plan_for(self.case, kept).cost >= self.monitor.cost)
        return -core.astype(float), -1

    def _core(self, members: Mask, still_holds: Callable[[Mask], bool]) -> Mask:
        """A part of a set that is enough to rule it out. The smaller it is, the more sets its cut removes."""
        core = members.copy()
        for j in sorted(np.flatnonzero(members), key=lambda j: self.case.weights[j]):
            if self.monitor.should_stop():
                break
            core[j] = False
            core[j] = not (core.any() and still_holds(core))
        return core


def _with_cuts(matrices: Matrices, columns: Ints, cuts: Sequence[Cut]) -> Matrices:
    rows = sparse.lil_array((len(cuts), len(matrices.cost)))
    rows[:, columns] = np.array([coefficients for coefficients, _ in cuts])
    return dataclasses.replace(
        matrices,
        rows=sparse.vstack([matrices.rows, rows], format="csr"),
        row_lower=np.append(matrices.row_lower, np.full(len(cuts), -np.inf)),
        row_upper=np.append(matrices.row_upper, [most for _, most in cuts]),
    )
