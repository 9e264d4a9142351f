"""An oracle for plant rules that shares no code with the product.

For whole-number data it tries every covered set, and every whole quantity in every period.
"""

import math
from itertools import accumulate, product

import cvxpy as cp
import numpy as np
from hypothesis import strategies as st


def optimum(data):
    """The least cost of a case file's object; inf if no plan reaches the service level."""
    scenarios = data.get("scenarios") or [{"demand": [], "probability": 1}]
    chance = [s["probability"] for s in scenarios]
    paths = [list(accumulate(data["firm_demand"] + s["demand"])) for s in scenarios]
    sets = ([j for j, kept in enumerate(flags) if kept] for flags in product([0, 1], repeat=len(paths)))
    enough = [kept for kept in sets if sum(chance[j] for j in kept) >= data["service_level"] - 1e-9]
    return min(_cheapest(data, paths, chance, kept) for kept in enough)


def _cheapest(data, paths, chance, kept):
    least, multiple = data.get("min_lot", 0), data.get("lot_multiple", 1)
    top = math.ceil(max(path[-1] for path in paths) + least + 2 * multiple)
    costs, free = {0: 0.0}, data["initial_stock"]
    for t in range(len(paths[0])):
        free += data["receipts"][t] if "receipts" in data else 0
        most = 0 if t < data.get("lead_time", 0) else data["capacity"][t] if "capacity" in data else top
        lots = [0] + [k * multiple for k in range(1, top + 1) if least <= k * multiple <= most]
        paying = (
            range(len(paths)) if data.get("holding_basis") == "all" or t < len(data["firm_demand"]) else kept
        )
        reached = {}
        for (made, cost), lot in product(costs.items(), lots):
            if max(paths[j][t] for j in kept) - free <= made + lot <= top:
                total = cost + data["unit_cost"][t] * lot + data["setup_cost"][t] * (lot > 0)
                reached[made + lot] = min(total, reached.get(made + lot, math.inf))
        costs = {
            made: cost
            + data["holding_cost"][t] * sum(chance[j] * max(made + free - paths[j][t], 0) for j in paying)
            for made, cost in reached.items()
        }
    return min(costs.values(), default=math.inf)


def big_m_optimum(data):
    """For cases past brute force: the plainest model there is, on another solver (HiGHS)."""
    demand = np.array([data["firm_demand"] + s["demand"] for s in data["scenarios"]]).cumsum(axis=1)
    chance = np.array([s["probability"] for s in data["scenarios"]])
    (count, horizon), firm = demand.shape, len(data["firm_demand"])
    big = demand.max() + data.get("min_lot", 0) + data.get("lot_multiple", 0)

    def column(key, default=0):
        return np.broadcast_to(data.get(key, default), horizon).astype(float)

    made, held = cp.Variable(horizon, nonneg=True), cp.Variable(demand.shape, nonneg=True)
    setup, lost = cp.Variable(horizon, boolean=True), cp.Variable(count, boolean=True)
    supply = data.get("initial_stock", 0) + column("receipts").cumsum() + cp.cumsum(made)
    most = np.minimum(column("capacity", big), big) * (np.arange(horizon) >= data.get("lead_time", 0))
    rows = [made <= cp.multiply(most, setup), made >= data.get("min_lot", 0) * setup]
    rows.append(chance @ lost <= 1 - data["service_level"] + 1e-9)
    if "lot_multiple" in data:
        rows.append(made == data["lot_multiple"] * cp.Variable(horizon, integer=True))
    excused = 2 * big * (np.arange(horizon) >= firm) * (data.get("holding_basis") != "all")
    for j in range(count):
        rows += [supply >= demand[j] - demand[j] * lost[j], held[j] >= supply - demand[j] - excused * lost[j]]
    cost = column("unit_cost") @ made + column("setup_cost") @ setup + chance @ held @ column("holding_cost")
    options = {"mip_rel_gap": 1e-9, "mip_feasibility_tolerance": 1e-9}
    return cp.Problem(cp.Minimize(cost), rows).solve(cp.HIGHS, **options)


def in_other_units(data, quantity, money):
    """The same problem with quantities and money scaled: its optimum is `money` times as much."""

    def scaled(value, factor):
        return [v * factor for v in value] if isinstance(value, list) else value * factor

    amounts = ("firm_demand", "initial_stock", "receipts", "capacity", "min_lot", "lot_multiple")
    factors = dict.fromkeys(amounts, quantity) | {"setup_cost": money}
    factors |= dict.fromkeys(("unit_cost", "holding_cost"), money / quantity)
    other = {key: scaled(value, factors[key]) if key in factors else value for key, value in data.items()}
    other["scenarios"] = [s | {"demand": scaled(s["demand"], quantity)} for s in data.get("scenarios", [])]
    return other


@st.composite
def ruled_cases(draw):
    """Any mixture of rules, with ties, zeros, speculative costs and unequal probabilities."""
    horizon = draw(st.integers(1, 6))
    firm = draw(st.integers(0, horizon))

    def row(values, size=horizon):
        return draw(st.lists(values, min_size=size, max_size=size))

    data = {
        "format": 1,
        "firm_demand": row(st.integers(0, 9), firm),
        "unit_cost": row(st.sampled_from([10, 10.5, 0, 2, 14])),
        "setup_cost": row(st.sampled_from([30, 8, 0, 0.5])),
        "holding_cost": row(st.sampled_from([1, 0.5, 0, 3])),
        "service_level": draw(st.sampled_from([0.6, 0.5, 0.3, 0.75, 0.8, 1])),
        "initial_stock": draw(st.sampled_from([0, 0, 3, 12])),
    }
    if firm < horizon:
        count = draw(st.integers(1, 5))
        weights = row(st.sampled_from([1, 2, 7, 0, math.pi]), count) if draw(st.booleans()) else [1] * count
        weights = weights if any(weights) else [1] * count
        data["scenarios"] = [
            {"probability": w / sum(weights), "demand": row(st.integers(0, 9), horizon - firm)}
            for w in weights
        ]
    rules = {
        "capacity": row(st.sampled_from([9, 7, 12, 20, 4, 0])),
        "min_lot": draw(st.sampled_from([6, 2, 9, 15])),
        "lot_multiple": draw(st.sampled_from([4, 1, 3, 7, 2.5])),
        "lead_time": draw(st.integers(1, 2)),
        "receipts": row(st.sampled_from([0, 0, 4, 13])),
        "holding_basis": "all",
    }
    return data | {key: value for key, value in rules.items() if draw(st.booleans())}
