"""What the Stock tab builds and sends on each click: `python -m benchmarks.scenario_views`."""

import time
from statistics import median

import plotly.io
import pyarrow

from benchmarks.measure import table
from benchmarks.recipe import recipe_case
from slscc_core.charts import scenarios as charts
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.what_if.scenario_table import scenario_table

SIZES = ((24, 200), (52, 1_000), (52, 10_000))
REPEATS = 5
PICKED = [3, 50, 120]


def measured(periods: int, scenarios: int) -> list[str]:
    """The median time for the three charts and the table, serialised, and their size."""
    case = recipe_case(periods, scenarios, 0.95)
    plan, seconds = first_plan(case), []
    for _ in range(REPEATS):
        started = time.process_time()
        size = pyarrow.Table.from_pandas(scenario_table(case, plan)).nbytes
        for chart in (charts.picked_stock_chart, charts.picked_supply_chart, charts.stock_heat_map):
            size += len(plotly.io.to_json(chart(case, plan, PICKED), validate=False))
        seconds.append(time.process_time() - started)
    return [f"{periods} x {scenarios:,}", f"{median(seconds):.2f}", f"{size / 1e6:.2f}"]


def main() -> None:
    table(["Case", "Processor seconds", "MB sent"], (measured(*size) for size in SIZES))


if __name__ == "__main__":
    main()
