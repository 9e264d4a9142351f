"""A plant as arrays, with the units in which its programs are well scaled."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.compact.instance import Instance
from slscc_core.methods.compact.plans import plan_with
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.holding import rates_to_end
from slscc_core.plant.evaluate import evaluate_plant
from slscc_core.plant.model import Plant
from slscc_core.plant.search.highs import Program

OVERLOAD_PENALTY = 1e3  # times the plant's cost for a unit of time


class Envelope(NamedTuple):
    """An item with its covered set fixed, which leaves deterministic lot-sizing with linear costs."""

    item: int
    covered: Mask
    level: Floats  # the least cumulative production
    rate: Floats  # the cost of a unit made in each period, with its holding to the end
    constant: float


class ItemPlan(NamedTuple):
    """An item's lots, and the envelope that they stay above."""

    envelope: Envelope
    production: Floats


class PlantArrays:
    """What the search reads of a plant. Arrays are by item, then by period or resource."""

    def __init__(self, plant: Plant) -> None:
        self.plant, self.cases = plant, plant.cases
        self.instances = [Instance.of(case) for case in self.cases]
        unit = np.array([instance.unit for instance in self.instances])
        self.setup_cost = np.array([case.setup_cost for case in self.cases])
        self.smallest = unit * [instance.smallest for instance in self.instances]
        self.largest = unit[:, None] * [instance.largest for instance in self.instances]
        self.is_whole = np.array([bool(case.lot_multiple) for case in self.cases])
        self.is_ruled = np.array([bool(case.min_lot) or case.capacity is not None for case in self.cases])
        self.is_firm = np.array([len(case.weights) == 1 for case in self.cases])
        self.first = evaluate_plant(plant, [_quick_plan(instance) for instance in self.instances])
        self.first_plans = [self.item_plan(i, plan) for i, plan in enumerate(self.first.items)]

        mean_lot = self.first.production.mean(axis=1)
        self.lot_unit = np.where(self.is_whole, unit, np.where(mean_lot > 0, mean_lot / 10, 1.0))
        mean_load = self.first.load.mean(axis=1, keepdims=True)
        self.time_unit = np.where(mean_load > 0, mean_load / 100, 1.0)
        worth = self.first.cost + float(self.setup_cost.mean(axis=1).sum()) or 1.0
        self.money = worth / len(self.cases) / 1e3
        least_load = float(self.time_unit.min(initial=np.inf)) * 100 * plant.horizon
        self.penalty = OVERLOAD_PENALTY * worth / least_load + 10 * float(plant.overtime_cost.max(initial=0))

    def item_plan(self, item: int, plan: Evaluation) -> ItemPlan:
        """A plan with its envelope. Holding in all scenarios is convex, and is taken by its tangent here."""
        case, instance = self.cases[item], self.instances[item]
        charged = plan.covered[:, None] | ((plan.stock >= 0) & instance.holds_all)
        rate = rates_to_end(case, case.weights @ charged)
        level = instance.need[plan.covered].max(axis=0) * instance.unit
        constant = plan.cost - plan.setup_cost - float(rate @ plan.production)
        return ItemPlan(Envelope(item, plan.covered, level, rate, constant), plan.production)

    def priced(self, prices: Floats, items: Ints | slice = slice(None)) -> tuple[Floats, Floats]:
        """What a unit, and what a set-up, pays for its time in each period."""
        return self.plant.unit_time[items] @ prices, self.plant.setup_time[items] @ prices

    def priced_costs(self, plans: Sequence[ItemPlan], prices: Floats) -> Floats:
        """Each plan's cost, with its time at these prices."""
        item, _, rate, constant = stacked([plan.envelope for plan in plans])
        lots, (unit, setup) = np.array([plan.production for plan in plans]), self.priced(prices, item)
        return constant + ((rate + unit) * lots + (self.setup_cost[item] + setup) * (lots > 0)).sum(axis=1)

    def time_value(self, prices: Floats) -> float:
        """What the resources' time earns at these prices, less the cost of the overtime that pays."""
        plant = self.plant
        margin = np.maximum(prices - plant.overtime_cost, 0)
        return float((prices * plant.capacity + margin * plant.overtime).sum())

    def load_rows(self, program: Program, taken: Floats | float, penalty: float | None) -> Ints:
        """Add the capacity rows, less the time `taken`, with overtime and, at a `penalty`, overload."""
        plant, scale = self.plant, self.time_unit / self.money
        rows = program.rows(plant.capacity.shape, upper=(plant.capacity - taken) / self.time_unit)
        program.put(
            rows, program.columns(plant.overtime_cost * scale, 0, plant.overtime / self.time_unit), -1
        )
        if penalty is not None:
            program.put(rows, program.columns(np.full(rows.shape, penalty) * scale), -1)
        return rows

    def put_load(
        self,
        program: Program,
        rows: Ints,
        times: Floats,
        periods: Ints,
        columns: Ints,
        amount: Floats | float,
    ) -> None:
        """Let each column take `amount` × its row of `times` of the resources, in its period."""
        n, resource = np.nonzero(times)
        taken = times[n, resource] * np.broadcast_to(amount, len(columns))[n] / self.time_unit[resource, 0]
        program.put(rows[resource, periods[n]], columns[n], taken)


def stacked(envelopes: Sequence[Envelope]) -> tuple[Ints, Floats, Floats, Floats]:
    """The items, levels (after a leading zero), rates and constants of some envelopes."""
    item, _, level, rate, constant = zip(*envelopes, strict=True)
    return np.array(item), np.pad(np.array(level), ((0, 0), (1, 0))), np.array(rate), np.array(constant)


def _quick_plan(instance: Instance) -> Evaluation:
    plan = first_plan(instance.case)
    return plan_with(instance, plan.production > 0, plan.covered) if instance.case.rules else plan
