import numpy as np
import pandas as pd

from slscc_core import Case
from slscc_core.charts import scenarios as charts
from slscc_core.model.evaluate import evaluate
from slscc_core.what_if.scenario_table import scenario_table


def test_the_table_has_each_scenarios_fate_with_the_worst_first():
    later = pd.DataFrame({"Low": [5, 5], "High": [15, 20]}, index=["Jan", "Feb"])
    case = Case([], later, probabilities=[0.8, 0.2], setup_cost=7, holding_cost=1)
    table = scenario_table(case, evaluate(case, np.array([20, 0])))
    assert table.fillna("").to_numpy().tolist() == [
        ["High", 0.2, "Given up", "2 · Feb", -15, 12],
        ["Low", 0.8, "Covered", "", 10, 32],
    ]
    assert table.index.tolist() == [1, 0]


def test_figures_of_many_scenarios_stay_small_and_show_real_ones():
    case = Case([], np.random.default_rng(0).poisson(100, (10_000, 12)))
    plan = evaluate(case, np.full(12, 105))
    *_, line, points = charts.picked_stock_chart(case, plan, [4321]).data
    assert (line.name, list(line.y)) == ("s4322", list(plan.stock[4321]))
    assert len(points.x) <= 24 * 12 and min(points.y) == plan.stock.min()
    assert list(points.y) == [
        plan.stock[data[-1], t] for data, t in zip(points.customdata, points.x, strict=True)
    ]
    assert list(charts.picked_supply_chart(case, plan, [7]).data[-1].y) == list(case.demand[7].cumsum())

    cells, marks = charts.stock_heat_map(case, plan, [4321]).data
    stock = cells.z
    assert len(stock) <= charts.MOST_ROWS + 1 and stock[0].min() == plan.stock.min()
    assert marks.hovertext == ("s4322",) and list(stock[marks.y[0]]) == list(plan.stock[4321])
