"""Reorder rules by exact sums and by brute force. It shares no code with the product."""

import itertools
import math
from collections import defaultdict
from functools import cache

import numpy as np


def _at(data, key, t, default=0):
    value = data.get(key, default)
    return value[t] if isinstance(value, list) else value


def lot_for(data, wanted, t):
    """The lot that arrives in period t for an order of `wanted`."""
    multiple, least = data.get("lot_multiple"), data.get("min_lot", 0)
    lot, most = max(wanted, least), _at(data, "capacity", t, math.inf)
    if multiple:
        lot = math.ceil(lot / multiple - 1e-9) * multiple
        most = most if math.isinf(most) else math.floor(most / multiple + 1e-9) * multiple
    return min(lot, most) if wanted > 1e-9 and most >= least else 0


def simulate(data, points, levels, path):
    """The cost, the late units and whether the path ran short, with the orders kept in a pipeline."""
    lead, stock = data.get("lead_time", 0), data.get("initial_stock", 0)
    due = [_at(data, "receipts", t) for t in range(len(path))]
    cost = late = 0
    short = False
    for t, demand in enumerate(path):
        position = stock + sum(due[t:])
        if points[t] is not None and position <= points[t] + 1e-9:
            lot = lot_for(data, levels[t] - position, t + lead)
            due[t + lead] += lot
            cost += _at(data, "unit_cost", t + lead) * lot + _at(data, "setup_cost", t + lead) * (lot > 0)
        stock += due[t] - demand
        cost += _at(data, "holding_cost", t) * max(stock, 0) + _at(data, "shortage_cost", t) * max(-stock, 0)
        late, short = late + min(max(-stock, 0), demand), short or stock < -1e-9
    return cost, late, short


def figures(data, points, levels):
    """A rule's expected cost, fill rate and service level on a case file's scenarios."""
    weights = np.array([scenario["probability"] for scenario in data["scenarios"]])
    paths = [data["firm_demand"] + scenario["demand"] for scenario in data["scenarios"]]
    cost, late, short = weights @ np.array([simulate(data, points, levels, path) for path in paths])
    return cost, 1 - late / (weights @ np.sum(paths, axis=1) or 1), 1 - short


def best_by_enumeration(data, highest):
    """The least cost of any rule with whole levels up to `highest` that meets the target. No lead time."""
    weights = np.array([scenario["probability"] for scenario in data["scenarios"]])
    paths = np.array([data["firm_demand"] + scenario["demand"] for scenario in data["scenarios"]])
    allowed = (1 - data.get("fill_rate", 0)) * (weights @ paths.sum(axis=1))
    states = {((data.get("initial_stock", 0),) * len(paths), (False,) * len(paths), 0.0): 0.0}
    for t, demand in enumerate(paths.T):
        following = defaultdict(lambda: math.inf)
        for (stock, short, late), cost in states.items():
            for point, level in [(-math.inf, 0), *itertools.product(set(stock), range(highest + 1))]:
                lots = np.array([lot_for(data, level - x, t) if x <= point else 0 for x in stock])
                end = stock + lots - demand
                failed = tuple(short | (end < 0)) if "service_level" in data else short
                missed = round(late + weights @ np.clip(-end, 0, demand), 9) if "fill_rate" in data else 0
                if weights @ failed <= 1 - data.get("service_level", 0) + 1e-9 and missed <= allowed + 1e-9:
                    paid = _at(data, "unit_cost", t) * lots + _at(data, "setup_cost", t) * (lots > 0)
                    paid = paid + _at(data, "holding_cost", t) * np.maximum(end, 0)
                    paid = paid + _at(data, "shortage_cost", t) * np.maximum(-end, 0)
                    key = (tuple(end), failed, missed)
                    following[key] = min(following[key], cost + weights @ paid)
        states = following
    return min(states.values(), default=math.inf)


def exact_cost(data, masses, rule=None):
    """The expected cost with a shortage cost, where `masses[t][d]` is the chance of demand d in period t.

    That of `rule`, a pair of lists; or without one, the least of any policy at all. No open orders.
    """
    lead, horizon = data.get("lead_time", 0), len(masses)
    reach = sum(len(mass) for mass in masses) + abs(data.get("initial_stock", 0))
    reach += data.get("min_lot", 0) + data.get("lot_multiple", 0)
    stock = np.arange(-reach, reach + 1)

    def after(values, mass):
        return sum(p * values[np.maximum(np.arange(len(stock)) - d, 0)] for d, p in enumerate(mass) if p)

    def charge(first, t):
        values = np.where(stock > 0, _at(data, "holding_cost", t), -_at(data, "shortage_cost", t)) * stock
        for mass in masses[first : t + 1]:
            values = after(values, mass)
        return values

    @cache
    def lots(t):
        return np.array([lot_for(data, wanted, t) for wanted in range(len(stock))])

    value = np.zeros(len(stock))
    for t in reversed(range(horizon - lead)):
        waiting = charge(t, t + lead) + after(value, masses[t])
        unit, setup = _at(data, "unit_cost", t + lead), _at(data, "setup_cost", t + lead)
        value = waiting.copy()
        if rule is None:
            for lot in set(lots(t + lead)[: len(stock) // 2]) - {0}:
                np.minimum(value[:-lot], setup + unit * lot + waiting[lot:], out=value[:-lot])
        elif rule[0][t] is not None:
            lot = lots(t + lead)[np.where(stock <= rule[0][t], np.maximum(int(rule[1][t]) - stock, 0), 0)]
            value = setup * (lot > 0) + unit * lot + waiting[np.arange(len(stock)) + lot]
    start = reach + data.get("initial_stock", 0)
    return value[start] + sum(charge(0, t)[start] for t in range(lead))
