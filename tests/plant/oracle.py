"""An oracle for plants that shares no code with the product: every whole plan of every item, combined.

Whole plans are enough where items count in multiples, or take one hour a unit of a single resource: the
quantities are then a network flow.
"""

import math
import random
from itertools import accumulate, product

import numpy as np

HORIZON = 3


def random_plant(seed):
    """A small plant file whose items each have a plan by themselves."""
    rng = random.Random(seed)

    def numbers(low, high, count=HORIZON):
        return [rng.randint(low, high) for _ in range(count)]

    is_whole = rng.random() < 0.5
    names = ["a", "b"][: 1 + (is_whole and rng.random() < 0.7)]
    items = []
    for n in range(rng.randint(2, 3)):
        firm, weights = rng.randint(0, HORIZON), numbers(1, 3, rng.randint(2, 4))
        item = {
            "name": f"item {n}",
            "firm_demand": numbers(0, 3, firm),
            "unit_cost": numbers(0, 3),
            "setup_cost": numbers(0, 9),
            "holding_cost": numbers(0, 3),
            "initial_stock": rng.randint(-1, 3),
            "service_level": rng.choice([0.5, 0.7, 1]),
            "holding_basis": rng.choice(["covered", "covered", "all"]),
            "uses": [
                {
                    "resource": name,
                    "unit_time": rng.choice([0, 0.5, 1, 1.5]) if is_whole else 1,
                    "setup_time": rng.randint(0, 2),
                }
                for name in names
                if rng.random() < 0.9
            ],
        }
        if firm < HORIZON:
            item["scenarios"] = [
                {
                    "name": f"s{j}",
                    "probability": weight / sum(weights),
                    "demand": numbers(0, 3, HORIZON - firm),
                }
                for j, weight in enumerate(weights)
            ]
        rules = [
            {},
            {"min_lot": 3},
            {"capacity": 4},
            {"receipts": [0, 1, 0]},
            {"lead_time": 1, "initial_stock": 3},
        ]
        items.append(item | rng.choice(rules) | ({"lot_multiple": rng.randint(1, 2)} if is_whole else {}))
    resources = [
        {"name": name, "capacity": numbers(2, 8), "overtime": numbers(0, 2), "overtime_cost": numbers(0, 4)}
        for name in names
    ]
    return {"format": 1, "resources": resources, "items": items}


def optimum(data):
    """The least overload, and the least cost of a plan that has none (infinite if there is no such plan)."""
    resources = data["resources"]
    loads, costs = np.zeros((1, len(resources) * HORIZON)), np.zeros(1)
    for item in data["items"]:
        plans = list(_plans(item))
        own = np.array([load(item, lots, resources) for lots, _ in plans])
        loads = (loads[:, None] + own).reshape(-1, loads.shape[1])
        costs = (costs[:, None] + [cost for _, cost in plans]).ravel()
        order = np.argsort(costs)
        loads, cheapest = np.unique(loads[order], axis=0, return_index=True)
        costs = costs[order][cheapest]
    capacity, most, price = (
        np.ravel([r[key] for r in resources]) for key in ("capacity", "overtime", "overtime_cost")
    )
    overload = np.maximum(loads - capacity - most, 0).sum(axis=1)
    totals = costs + np.maximum(loads - capacity, 0) @ price
    return overload.min(), totals[overload == 0].min(initial=math.inf)


def load(item, lots, resources):
    uses = {use["resource"]: use for use in item["uses"]}
    times = [uses.get(resource["name"], {"unit_time": 0, "setup_time": 0}) for resource in resources]
    return [use["unit_time"] * lot + use["setup_time"] * (lot > 0) for use in times for lot in lots]


def _plans(item):
    scenarios = item.get("scenarios", [{"demand": [], "probability": 1}])
    paths = [list(accumulate(item["firm_demand"] + s["demand"])) for s in scenarios]
    top = max(max(path[-1] for path in paths) - item["initial_stock"], 0) + max(item.get("min_lot", 0), 1)
    sizes = [0] + [
        lot
        for lot in range(max(item.get("min_lot", 1), 1), min(item.get("capacity", top + 1), top + 1) + 1)
        if lot % item.get("lot_multiple", 1) == 0
    ]
    frozen = tuple(item.get("frozen_lots", ()))
    for free in product(sizes, repeat=HORIZON - len(frozen)):
        lots = frozen + free
        if sum(free) <= top + 1 and not any(lots[len(frozen) : item.get("lead_time", 0)]):
            cost = _cost(item, scenarios, paths, lots)
            if cost < math.inf:
                yield lots, cost


def _cost(item, scenarios, paths, lots):
    arriving = [lot + free for lot, free in zip(lots, item.get("receipts", [0] * HORIZON), strict=True)]
    stock = [
        [item["initial_stock"] + s - d for s, d in zip(accumulate(arriving), path, strict=True)]
        for path in paths
    ]
    held = [[h * max(level, 0) for h, level in zip(item["holding_cost"], row, strict=True)] for row in stock]
    firm, chance = len(item["firm_demand"]), [s["probability"] for s in scenarios]
    made = sum(
        u * lot + s * (lot > 0) for u, s, lot in zip(item["unit_cost"], item["setup_cost"], lots, strict=True)
    )
    best = math.inf
    for flags in product([False, True], repeat=len(paths)):
        kept = [j for j, flag in enumerate(flags) if flag]
        if sum(chance[j] for j in kept) >= item["service_level"] - 1e-9 and all(
            min(stock[j]) >= 0 for j in kept
        ):
            paying = range(len(paths)) if item["holding_basis"] == "all" else kept
            best = min(best, sum(chance[j] * sum(held[j][firm:]) for j in paying))
    return made + sum(held[0][:firm]) + best
