"""A small MIP around a plan: some items choose lots and envelopes anew, others only their quantities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.plant.evaluate import load_of
from slscc_core.plant.search.arrays import Envelope, ItemPlan, PlantArrays, stacked
from slscc_core.plant.search.highs import Program
from slscc_core.plant.search.quantities import FixedSetups, exact_plans

OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.02,
    "mip_max_nodes": 100,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_find_analytic_centre": False,
    "parallel": "off",
}


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """The plans near `plans` that one MIP searches."""

    plans: Sequence[ItemPlan]  # of all items
    envelopes: Sequence[Envelope]  # of the items that may change their set-ups, with the present one
    arcs: Mask  # [envelope, a, b]: the lots on offer
    kept: Mask  # [item, period]: set-ups that stay
    flexible: Ints  # other items, which may change their quantities
    penalty: float | None  # on overload; None forbids it


def improve(
    arrays: PlantArrays, near: Neighbourhood, should_stop: Callable[[], bool]
) -> tuple[list[ItemPlan], bool]:
    """The plans that change in the neighbourhood's best solution, and whether that is proven."""
    program, lots = Program(), np.array([plan.production for plan in near.plans])
    others = lots.copy()
    others[[envelope.item for envelope in near.envelopes]] = others[near.flexible] = 0
    taken = load_of(arrays.plant, others) + arrays.plant.setup_time[near.flexible].T @ (
        lots[near.flexible] > 0
    )
    load_rows = arrays.load_rows(program, taken, near.penalty)
    parts: list[_FreeSetups | FixedSetups] = [_FreeSetups(arrays, program, load_rows, near)]
    if len(near.flexible):
        parts.append(FixedSetups(arrays, program, load_rows, [near.plans[i] for i in near.flexible]))
    columns, values = (np.concatenate(part) for part in zip(*(part.start() for part in parts), strict=True))
    answer = program.solve(should_stop, (columns, values), **OPTIONS)
    if answer.values is None:
        return [], answer.is_solved
    plans = [plan for part in parts for plan in part.read(answer.values)]
    return [plan for plan in plans if _differs(plan, near.plans[plan.envelope.item])], answer.is_solved


def _differs(new: ItemPlan, old: ItemPlan) -> bool:
    return new.envelope is not old.envelope or not np.allclose(new.production, old.production, 1e-7, 0)


class _FreeSetups:
    """The shortest-path model of Eppen and Martin, with one network for each envelope on offer."""

    def __init__(self, arrays: PlantArrays, program: Program, load_rows: Ints, near: Neighbourhood) -> None:
        self.arrays, self.near = arrays, near
        owner, level, rate, constant = stacked(near.envelopes)
        self.items, self.row = items, row = np.unique(owner, return_inverse=True)
        k, a, b = np.nonzero(near.arcs)
        size, unit, periods = level[k, b] - level[k, a], arrays.lot_unit[items, None], rate.shape[1]
        is_open = near.kept[items].copy()
        is_open[row[k[size > 0]], a[size > 0]] = True
        is_open |= np.array([near.plans[i].production > 0 for i in items])

        self.setup = program.columns(arrays.setup_cost[items] / arrays.money, near.kept[items], is_open, True)
        self.chosen = program.columns(constant / arrays.money, 0, 1, True)
        flow = program.columns(rate[k, a] * size / arrays.money)
        program.put(program.rows(len(items), 1, 1)[row], self.chosen, 1)
        nodes = program.rows((len(owner), periods), 0, 0)
        program.put(nodes[:, 0], self.chosen, -1)
        program.put(nodes[k, a], flow, 1)
        program.put(nodes[k[b < periods], b[b < periods]], flow[b < periods], -1)
        needs_setup = program.rows(is_open.shape, upper=0)
        program.put(needs_setup[row[k], a], flow, size > 0)
        program.put(needs_setup, self.setup, -1)

        self.lot = program.columns(np.zeros(is_open.shape), integer=arrays.is_whole[items, None])
        made = program.rows(is_open.shape, 0, 0)
        program.put(made, self.lot, -1)
        program.put(made[row[k], a], flow, size / unit[row[k], 0])
        self._add_rules(program, made)
        item, period = np.repeat(items, periods), np.tile(np.arange(periods), len(items))
        plant = arrays.plant
        arrays.put_load(
            program, load_rows, plant.unit_time[item], period, self.lot.ravel(), arrays.lot_unit[item]
        )
        arrays.put_load(program, load_rows, plant.setup_time[item], period, self.setup.ravel(), 1.0)

    def _add_rules(self, program: Program, made: Ints) -> None:
        """Bounds on a lot, and the surplus that a minimum lot may force."""
        arrays = self.arrays
        if not (ruled := arrays.is_ruled[self.items]).any():
            return
        items = self.items[ruled]
        unit, smallest = arrays.lot_unit[items, None], arrays.smallest[items, None]
        rate = np.array([self.near.plans[i].envelope.rate for i in items])
        program.put(made[ruled], program.columns(rate * unit / arrays.money), 1)
        for sign, limit in ((1, arrays.largest[items]), (-1, smallest)):
            rows = program.rows(rate.shape, upper=0)
            program.put(rows, self.lot[ruled], sign)
            program.put(rows, self.setup[ruled], -sign * limit / unit)

    def start(self) -> tuple[Ints, Floats]:
        plans = self.near.plans
        lots = np.array([plans[i].production for i in self.items])
        chosen = np.array([envelope is plans[envelope.item].envelope for envelope in self.near.envelopes])
        values = [(lots > 0).ravel(), chosen, (lots / self.arrays.lot_unit[self.items, None]).ravel()]
        return np.concatenate([self.setup.ravel(), self.chosen, self.lot.ravel()]), np.concatenate(values)

    def read(self, values: Floats) -> list[ItemPlan]:
        envelopes = [self.near.envelopes[k] for k in np.flatnonzero(values[self.chosen] > 0.5).tolist()]
        levels = values[self.lot].cumsum(axis=1) * self.arrays.lot_unit[self.items, None]
        return exact_plans(self.arrays, envelopes, values[self.setup] > 0.5, levels)
