"""An oracle that shares no code with the product: every covered set times every set-up pattern."""

import math
from fractions import Fraction
from itertools import accumulate, product

from hypothesis import strategies as st


def optimum(data):
    """The least cost of a case file's object without lot rules or `holding_basis`; inf if infeasible."""
    scenarios = data.get("scenarios") or [{"demand": [], "probability": 1}]
    firm = len(data["firm_demand"])
    horizon = firm + len(scenarios[0]["demand"])

    def column(key):
        value = data.get(key, 0)
        return [Fraction(v) for v in (value if isinstance(value, list) else [value] * horizon)]

    unit, setup, holding = column("unit_cost"), column("setup_cost"), column("holding_cost")
    free = [Fraction(data.get("initial_stock", 0)) + r for r in accumulate(column("receipts"))]
    paths = [list(accumulate(map(Fraction, data["firm_demand"] + s["demand"]))) for s in scenarios]
    chance = [Fraction(s.get("probability", 1 / len(scenarios))) for s in scenarios]
    best = math.inf
    for flags in product([False, True], repeat=len(scenarios)):
        kept = [j for j, flag in enumerate(flags) if flag]
        mass = sum(chance[j] for j in kept)
        if not kept or mass < data.get("service_level", 1) - 1e-9:
            continue
        rate = [holding[t] * (1 if t < firm else mass) for t in range(horizon)]
        price = [float(unit[t] + sum(rate[t:])) for t in range(horizon)]
        need = list(
            accumulate([max(paths[j][t] for j in kept) - free[t] for t in range(horizon)], max, initial=0)
        )
        extra = [float(need[t + 1] - need[t]) for t in range(horizon)]
        fixed = sum(holding[t] * (free[t] - paths[0][t]) for t in range(firm)) + sum(
            chance[j] * holding[t] * (free[t] - paths[j][t]) for j in kept for t in range(firm, horizon)
        )
        cheapest = min(
            _patterns(extra, price, [float(s) for s in setup], data.get("lead_time", 0)), default=None
        )
        if cheapest is not None:
            sources = cheapest[1]
            cost = fixed + sum(setup[a] for a in set(sources.values()))
            cost += sum((need[t + 1] - need[t]) * (unit[a] + sum(rate[a:])) for t, a in sources.items())
            best = min(best, float(cost))
    return best


def _patterns(extra, price, setup, lead_time):
    """For each set-up pattern, every extra unit comes from the cheapest open period before it."""
    for pattern in product([False, True], repeat=len(extra)):
        opened = [t for t, flag in enumerate(pattern) if flag and t >= lead_time]
        needed = [t for t, amount in enumerate(extra) if amount > 0]
        if needed and (not opened or opened[0] > needed[0]):
            continue
        sources = {t: min((a for a in opened if a <= t), key=price.__getitem__) for t in needed}
        cost = sum(setup[a] for a in opened) + sum(extra[t] * price[a] for t, a in sources.items())
        yield (cost, pattern), sources


@st.composite
def small_cases(draw, supply_rules=False):
    """Case file objects with ties, zeros, speculative costs and unequal probabilities."""
    horizon = draw(st.integers(1, 5))
    firm = draw(st.integers(0, horizon))
    demand = st.one_of(st.just(0), st.sampled_from([10, 20]), st.integers(0, 120))

    def row(values, size=horizon):
        return draw(st.lists(values, min_size=size, max_size=size))

    data = {
        "format": 1,
        "firm_demand": row(demand, firm),
        "unit_cost": row(st.sampled_from([0, 2, 10, 10.5, 14])),
        "setup_cost": row(st.sampled_from([0, 5, 80, 300])),
        "holding_cost": row(st.sampled_from([0, 0.5, 1, 3])),
        "service_level": draw(st.sampled_from([0.3, 0.5, 0.6, 0.75, 0.8, 0.9, 1])),
        "initial_stock": draw(st.sampled_from([0, 0, 15, 150, 900])),
    }
    if firm < horizon:
        count = draw(st.integers(1, 5))
        weights = [1] * count if draw(st.booleans()) else row(st.integers(0, 9), count)
        weights = weights if any(weights) else [1] * count
        data["scenarios"] = [
            {"name": f"s{j}", "probability": w / sum(weights), "demand": row(demand, horizon - firm)}
            for j, w in enumerate(weights)
        ]
    if supply_rules:
        data["receipts"] = row(st.sampled_from([0, 0, 25, 140]))
        data["lead_time"] = draw(st.integers(0, 2))
    return data
