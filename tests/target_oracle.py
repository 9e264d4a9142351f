"""Fixed plans with a fill rate or a shortage cost, by brute force. It shares no code with the product."""

import itertools

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def _by_period(data, key, periods, default=0.0):
    return np.broadcast_to(np.asarray(data.get(key, default), float), periods)


def _demand(data):
    scenarios = data.get("scenarios") or [{"probability": 1, "demand": []}]
    rows = [data["firm_demand"] + scenario["demand"] for scenario in scenarios]
    return np.array(rows, float), np.array([scenario["probability"] for scenario in scenarios])


def figures(data, plans, late=0):
    """The cost and the fill rate of each row of `plans`, by a simulation of the stock."""
    demand, weights = _demand(data)
    periods = demand.shape[1]
    unit, setup, holding, shortage, receipts = (
        _by_period(data, key, periods)
        for key in ("unit_cost", "setup_cost", "holding_cost", "shortage_cost", "receipts")
    )
    cost, met = plans @ unit + (plans > 0) @ setup, np.zeros(len(plans))
    for path, weight in zip(demand, weights, strict=True):
        stock = np.full(len(plans), float(data.get("initial_stock", 0)))
        for t in range(periods):
            stock = stock + plans[:, t] + receipts[t]
            met += weight * np.clip(stock, 0, path[t]) * (t >= late)
            stock = stock - path[t]
            cost = cost + weight * np.where(stock > 0, holding[t] * stock, -shortage[t] * stock)
    asked = weights @ demand[:, late:].sum(axis=1)
    return cost, met / asked if asked else np.ones(len(plans))


def _most(data, demand):
    enough = demand.sum(axis=1).max() + max(0, -data.get("initial_stock", 0))
    enough += data.get("min_lot", 0) + data.get("lot_multiple", 0)
    most = np.minimum(_by_period(data, "capacity", demand.shape[1], np.inf), enough)
    return np.where(np.arange(len(most)) < data.get("lead_time", 0), 0, most)


def by_enumeration(data, late=0):
    """The least cost over every plan of a case that has a lot multiple; infinite if none fills enough."""
    lots = [
        [
            0,
            *(
                lot
                for lot in np.arange(0, most + 1e-9, data["lot_multiple"])[1:]
                if lot >= data.get("min_lot", 0)
            ),
        ]
        for most in _most(data, _demand(data)[0])
    ]
    cost, fill = figures(data, np.array(list(itertools.product(*lots)), float), late)
    return cost[fill >= data.get("fill_rate", 0) - 1e-12].min(initial=np.inf)


def by_big_m(data, late=0):
    """The same for any lots, from a model with a binary for each scenario and period that serves nothing."""
    demand, weights = _demand(data)
    (count, periods), most = demand.shape, _most(data, demand)
    cells, size = count * periods, 2 * periods + 4 * count * periods
    lot, setup = np.eye(periods, size), np.eye(periods, size, periods)
    held, owed, met, serves = (np.eye(cells, size, 2 * periods + n * cells) for n in range(4))
    free = data.get("initial_stock", 0) + _by_period(data, "receipts", periods).cumsum()
    made, net = np.tile(lot.cumsum(axis=0), (count, 1)), (free - demand.cumsum(axis=1)).ravel()
    before, counted = net + demand.ravel(), np.outer(weights, np.arange(periods) >= late).ravel()
    big = np.maximum(-before, 0)
    rows = [
        LinearConstraint(lot - most[:, None] * setup, ub=0),
        LinearConstraint(lot - data.get("min_lot", 0) * setup, lb=0),
        LinearConstraint(held - owed - made, net, net),
        LinearConstraint(met - demand.reshape(-1, 1) * serves, ub=0),
        LinearConstraint(met - made + big[:, None] * serves, ub=before + big),
        LinearConstraint(counted @ met, lb=data.get("fill_rate", 0) * (counted @ demand.ravel())),
    ]
    cost = _by_period(data, "unit_cost", periods) @ lot + _by_period(data, "setup_cost", periods) @ setup
    for key, variables in (("holding_cost", held), ("shortage_cost", owed)):
        cost = cost + np.outer(weights, _by_period(data, key, periods)).ravel() @ variables
    binary = setup.sum(axis=0) + serves.sum(axis=0)
    bounds = Bounds(0, np.where(binary, 1, np.inf))
    answer = milp(cost, constraints=rows, integrality=binary, bounds=bounds, options={"mip_rel_gap": 0})
    return answer.fun if answer.success else np.inf


def random_case(seed, multiple):
    """A small case file with a new target and a random choice of plant rules."""
    rng = np.random.default_rng(seed)
    periods, count = int(rng.integers(2, 5 if multiple else 6)), int(rng.integers(1, 5))
    firm = int(rng.integers(0, periods))

    def amounts(high, size=periods):
        return (rng.uniform(0, high, size) * (rng.random(size) > 0.15)).round([0, 1, 12][seed % 3]).tolist()

    data = {"format": 1, "firm_demand": amounts(12, firm)}
    data["scenarios"] = [
        {"probability": p, "demand": amounts(12, periods - firm)} for p in rng.dirichlet(np.ones(count))
    ]
    data |= {"unit_cost": amounts(4), "setup_cost": amounts(30), "holding_cost": amounts(3)}
    optional = {
        "initial_stock": int(rng.integers(-8, 12)),
        "receipts": amounts(4),
        "lead_time": 1,
        "capacity": [4 + amount for amount in amounts(20)],
        "min_lot": 1 + amounts(12, 1)[0],
    }
    data |= {key: value for key, value in optional.items() if rng.random() < 0.35}
    if multiple:
        data["lot_multiple"] = float(rng.choice([2.5, 3, 5]))
    if rng.random() < 0.3:
        return data | {"shortage_cost": amounts(12)}
    return data | {"fill_rate": float(rng.choice([0.3, 0.6, 0.8, 0.9, 0.97, 1]))}
