"""A plant as one plain MIP: the textbook big-M model of each item, and the capacity rows.

It takes items with equally likely scenarios and no plant rules, as the benchmark's are.
"""

import math

import numpy as np

from slscc_core.methods.base import Monitor
from slscc_core.methods.scip import Matrices, solve_mip
from slscc_core.model.case import Case
from slscc_core.plant.model import Plant
from slscc_core.plant.search.highs import Program

SOLVERS = ("HiGHS", "SCIP")


def plain_mip(plant: Plant, solver: str, gap: float, seconds: float) -> tuple[float | None, float | None]:
    """The cost of the best plan found, and the bound. Building the model is not timed."""
    program = Program()
    loads = program.rows(plant.capacity.shape, upper=plant.capacity)
    program.put(loads, program.columns(plant.overtime_cost, 0, plant.overtime), -1)
    constant = sum(_add_item(program, plant, i, case, loads) for i, case in enumerate(plant.cases))
    highs = program.load(time_limit=float(seconds), mip_rel_gap=float(gap))
    highs.changeObjectiveOffset(constant)
    if solver == "HiGHS":
        highs.run()
        cost, bound = highs.getInfo().objective_function_value, highs.getInfo().mip_dual_bound
        return (cost, bound) if highs.getSolution().value_valid and math.isfinite(cost) else (None, None)
    cost, lower, upper, integer, rows, row_lower, row_upper = program.arrays()
    matrices = Matrices(cost, constant, rows.tocsr(), row_lower, row_upper, lower, upper, integer > 0, {})
    answer = solve_mip(matrices, Monitor(gap, seconds))
    return (
        (None, None)
        if answer.values is None
        else (float(cost @ answer.values) + constant, answer.lower_bound)
    )


def _add_item(program: Program, plant: Plant, i: int, case: Case, loads: np.ndarray) -> float:
    """With exactly ⌊εm⌋ scenarios given up, the holding cost of the covered ones is linear."""
    count, periods = len(case.weights), np.arange(case.horizon)
    lost, need = int(case.risk_budget * count), case.requirement
    is_later = periods >= case.firm_periods
    holding = case.holding_cost * np.where(is_later, 1 - lost / count, 1)
    net = case.cumulative_demand - case.free_supply
    floor = np.sort(need, axis=0)[count - 1 - lost]
    lot, setup = program.columns(case.unit_cost), program.columns(case.setup_cost, 0, 1, True)
    above = program.columns(holding)  # the stock above what every plan must hold
    balance = program.rows(case.horizon, np.diff(floor, prepend=0), np.diff(floor, prepend=0))
    program.put(balance, lot, 1)
    program.put(balance, above, -1)
    program.put(balance[1:], above[:-1], 1)
    largest = need.max() - np.append(0, floor[:-1])
    for r in np.flatnonzero(plant.unit_time[i]):
        room = plant.capacity[r] + plant.overtime[r] - plant.setup_time[i, r]
        largest = np.minimum(largest, np.maximum(room, 0) / plant.unit_time[i, r])
    forcing = program.rows(case.horizon, upper=0)
    program.put(forcing, lot, 1)
    program.put(forcing, setup, -largest)
    program.put(loads, lot, plant.unit_time[i, :, None])
    program.put(loads, setup, plant.setup_time[i, :, None])
    if lost:
        given_up = program.columns(net @ (case.holding_cost * is_later) / count, 0, 1, True)
        program.put(program.rows(1, lost, lost), given_up, 1)
        j, t = np.nonzero(need > floor)
        covering = program.rows(len(j), (need - floor)[j, t])
        program.put(covering, above[t], 1)
        program.put(covering, given_up[j], (need - floor)[j, t])
    return float(holding @ floor - case.holding_cost @ net.mean(axis=0))
