"""The exact model: the items' compact models side by side, written in CVXPY and solved by SCIP."""

import math
from collections.abc import Callable

import cvxpy as cp
import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.base import Monitor
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.model import SCIP_PARAMS, CompactModel, build
from slscc_core.methods.scip import compile_model, solve_mip
from slscc_core.model.evaluate import evaluate
from slscc_core.plant.search.arrays import ItemPlan, PlantArrays
from slscc_core.plant.search.highs import Program
from slscc_core.plant.search.quantities import exact_plans


class ExactModel:
    """A whole plant as one MIP, which minimises either its cost or its total overload."""

    def __init__(self, arrays: PlantArrays, *, of_overload: bool) -> None:
        self.arrays, plant = arrays, arrays.plant
        self.items: list[CompactModel] = []
        costs, rows, lots = [], [], []
        for instance in arrays.instances:
            domain = Domain.whole(instance).tightened(instance)
            assert domain is not None  # every item has a plan by itself
            model, problem = build(instance, domain, arrays.money)
            self.items.append(model)
            costs.append(problem.objective.expr)
            rows += problem.constraints
            if instance.case.lot_multiple:  # a shared resource would otherwise end a lot between multiples
                rows.append(model.scale * model.level == cp.Variable(plant.horizon, integer=True))
            steps = np.eye(plant.horizon) - np.eye(plant.horizon, k=-1)
            lots.append(instance.unit * model.scale * steps @ model.level)
        setups, unit = cp.vstack([model.setup for model in self.items]), arrays.time_unit
        load = (plant.unit_time.T / unit) @ cp.vstack(lots) + (plant.setup_time.T / unit) @ setups
        if of_overload:
            self.unit = float(unit.min())
            extra = cp.Variable(plant.capacity.shape, nonneg=True)
            rows.append(load <= (plant.capacity + plant.overtime) / unit + extra)
            objective = cp.sum(unit[:, 0] / self.unit @ extra)
        else:
            self.unit = arrays.money
            extra = cp.Variable(plant.capacity.shape, bounds=[0 * plant.overtime, plant.overtime / unit])
            rows.append(load <= plant.capacity / unit + extra)
            objective = cp.sum(cp.hstack(costs)) + cp.sum(
                cp.multiply(plant.overtime_cost * unit / self.unit, extra)
            )
        self.matrices = compile_model(cp.Problem(cp.Minimize(objective), rows))

    def solve(self, monitor: Monitor, cutoff: float, on_plans: Callable[[list[ItemPlan]], None]) -> float:
        """Pass on each plan found below the cutoff, and return the lower bound."""

        def on_solution(values: Floats) -> None:
            if plans := self._read(self._sharpened(values)):
                on_plans(plans)

        answer = solve_mip(
            self.matrices,
            monitor,
            money=self.unit,
            cutoff=cutoff,
            on_solution=on_solution,
            params=SCIP_PARAMS,
        )
        return answer.lower_bound if math.isfinite(answer.lower_bound) else cutoff

    def _sharpened(self, values: Floats) -> Floats:
        """The same whole-number choices, with quantities that owe nothing to SCIP's tolerances."""
        matrices, program = self.matrices, Program()
        lower, upper = (
            np.where(matrices.integer, values.round(), end) for end in (matrices.lower, matrices.upper)
        )
        entries = matrices.rows.tocoo()
        program.columns(matrices.cost, lower, upper)
        program.rows(len(matrices.row_upper), matrices.row_lower, matrices.row_upper)
        program.put(entries.row, entries.col, entries.data)
        sharp = program.solve(lambda: False, primal_feasibility_tolerance=1e-9).values
        return values if sharp is None else sharp

    def _read(self, values: Floats) -> list[ItemPlan]:
        envelopes, setups, levels = [], [], []
        for i, model in enumerate(self.items):
            covered = values[self.matrices.columns(model.given_up)] < 0.5
            if not covered.any():
                return []
            setups.append(values[self.matrices.columns(model.setup)] > 0.5)
            levels.append(values[self.matrices.columns(model.level)] * model.scale * model.instance.unit)
            rough = evaluate(model.instance.case, np.diff(levels[-1], prepend=0), covered)
            envelopes.append(self.arrays.item_plan(i, rough).envelope)
        return exact_plans(self.arrays, envelopes, np.array(setups), np.array(levels))
