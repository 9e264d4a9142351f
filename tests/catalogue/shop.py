"""Small synthetic catalogues, and executors that let a test see and disturb the work."""

import os
from concurrent.futures import Future

import numpy as np

from slscc_core.catalogue.item import plan_item
from slscc_core.catalogue.request import Request
from slscc_core.demand.series import Series
from slscc_core.reading import Reading

COSTS = {"setup_cost": 80, "holding_cost": 1, "unit_cost": 2, "service_level": 0.9}
HORIZON = 4


def history(item, seed=0, periods=20):
    values = np.random.default_rng(seed).poisson(20 + seed, periods).astype(float)
    return Series(item, tuple(f"W{t}" for t in range(1, periods + 1)), values)


def demand(*series):
    return Reading("history", "sales.csv", series={one.item: one for one in series})


def table(rows):
    return Reading("costs", "items.csv", item_settings=rows)


def request(count=4, rows=None, **options):
    items = demand(*(history(f"P{n}", n) for n in range(count)))
    return Request(items, HORIZON, COSTS, rows and table(rows), options)


def sales_csv(path, count):
    rows = [[f"P{n}", *history("", n).values.astype(int)] for n in range(count)]
    path.write_text("\n".join(",".join(map(str, row)) for row in [["Item", *history("").periods], *rows]))
    return path


def timeless(entries):
    """JSON entries without the one key that differs from run to run."""
    return [
        {key: timeless([v])[0] if isinstance(v, dict) else v for key, v in entry.items() if key != "seconds"}
        for entry in entries
    ]


def results(catalogue):
    return timeless(outcome.to_dict() for outcome in catalogue.outcomes())


class InlineExecutor:
    """Plans in the test's own process, and lists what it was given."""

    def __init__(self):
        self.planned = []

    def capacity(self):
        return 1

    def start(self, function, *args):
        if function is plan_item:
            self.planned.append(args[0].series.item)
        future = Future()
        future.set_result(function(*args))
        return future


class Swapped:
    """A real executor that calls `function(task, *extra)` in place of `plan_item`."""

    def __init__(self, executor, function, *extra):
        self.capacity, self.executor, self.function, self.extra = executor.capacity, executor, function, extra

    def start(self, function, *args):
        if function is plan_item:
            return self.executor.start(self.function, *args, *self.extra)
        return self.executor.start(function, *args)


def crash(task, victim, marker=None, **options):
    """Ends its own process on the victim: always, or only until the marker file exists."""
    if task.series.item == victim and not (marker and marker.exists()):
        if marker:
            marker.touch()
        os._exit(9)
    return plan_item(task, **options)
