"""The best quantities for set-ups and covered sets that are already chosen."""

from collections.abc import Callable, Sequence

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.plant.search.arrays import Envelope, ItemPlan, PlantArrays, stacked
from slscc_core.plant.search.highs import Program

NOISE = 1e-11  # relative: a solver's level this near to a level that matters is that level
OPTIONS = {"primal_feasibility_tolerance": 1e-9, "mip_max_nodes": 50, "mip_rel_gap": 0.0}


class FixedSetups:
    """Some items' part of a program: one variable for the level that each of their lots reaches."""

    def __init__(
        self, arrays: PlantArrays, program: Program, load_rows: Ints, plans: Sequence[ItemPlan]
    ) -> None:
        self.arrays, self.plans = arrays, plans
        items, level, rate, _ = stacked([plan.envelope for plan in plans])
        self.lots = np.array([plan.production for plan in plans])
        self.row, self.period = row, period = np.nonzero(self.lots > 0)
        item, follows = items[row], np.flatnonzero(row[1:] == row[:-1]) + 1
        self.unit = unit = arrays.lot_unit[item]
        end, credit = np.full(len(row), self.lots.shape[1]), np.zeros(len(row))
        end[follows - 1], credit[follows - 1] = period[follows], rate[row, period][follows]
        cost = (rate[row, period] - credit) * unit / arrays.money
        self.levels = program.columns(cost, level[row, end] / unit, integer=arrays.is_whole[item])
        sizes = program.rows(len(row), arrays.smallest[item] / unit, arrays.largest[item, period] / unit)
        program.put(sizes, self.levels, 1)
        program.put(sizes[follows], self.levels[follows - 1], -1)
        times = arrays.plant.unit_time[item]
        arrays.put_load(program, load_rows, times, period, self.levels, unit)
        arrays.put_load(
            program, load_rows, times[follows], period[follows], self.levels[follows - 1], -unit[follows]
        )

    def start(self) -> tuple[Ints, Floats]:
        """The columns and their values in the plans that were given."""
        return self.levels, self.lots.cumsum(axis=1)[self.row, self.period] / self.unit

    def read(self, values: Floats) -> list[ItemPlan]:
        """The plans in a solution."""
        levels = np.zeros(self.lots.shape)
        levels[self.row, self.period] = values[self.levels] * self.unit
        return exact_plans(self.arrays, [plan.envelope for plan in self.plans], self.lots > 0, levels)


def best_quantities(
    arrays: PlantArrays, plans: Sequence[ItemPlan], penalty: float, should_stop: Callable[[], bool]
) -> list[ItemPlan] | None:
    """All items' plans with the same set-ups and the cheapest quantities; None if none were found."""
    program = Program()
    setup_load = arrays.plant.setup_time.T @ np.array([plan.production > 0 for plan in plans])
    fixed = FixedSetups(arrays, program, arrays.load_rows(program, setup_load, penalty), plans)
    start = fixed.start() if arrays.is_whole.any() else None
    values = program.solve(should_stop, start, **OPTIONS).values
    return None if values is None else fixed.read(values)


def exact_plans(
    arrays: PlantArrays, envelopes: Sequence[Envelope], setups: Mask, levels: Floats
) -> list[ItemPlan]:
    """Plans from the levels that a solver gave to the set-ups, rid of its tolerances."""
    item, envelope, _, _ = stacked(envelopes)
    unit, smallest = arrays.lot_unit[item, None], arrays.smallest[item]
    largest, noise = arrays.largest[item] * setups, NOISE * envelope[:, -1]
    levels = np.where(arrays.is_whole[item, None], np.round(levels / unit) * unit, levels)
    levels = np.where(np.abs(levels - levels.round()) <= noise[:, None], levels.round(), levels)
    need = envelope[:, 1:].copy()
    for t in range(need.shape[1] - 2, -1, -1):
        need[:, t] = np.maximum(need[:, t], need[:, t + 1] - largest[:, t + 1])
    production, made = np.zeros(need.shape), np.zeros(len(need))
    for t in range(need.shape[1]):
        lot = np.where(levels[:, t] > need[:, t] + noise, levels[:, t], need[:, t]) - made
        is_due = (lot > noise) | (made < need[:, t] * (1 - 1e-13))
        production[:, t] = is_due * np.minimum(np.maximum(lot, smallest), largest[:, t])
        made += production[:, t]
    return [ItemPlan(envelope, lots) for envelope, lots in zip(envelopes, production, strict=True)]
