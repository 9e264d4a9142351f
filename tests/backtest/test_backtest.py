from dataclasses import replace

import numpy as np
import pytest

from slscc_core.backtest.replay import backtest, rolling_origins
from slscc_core.backtest.result import SAFETY_FACTORS, Backtest, Performance, Window
from slscc_core.backtest.rules import SafetyStockRule
from slscc_core.charts.backtest import replay_chart, trade_off_chart
from slscc_core.common.errors import Cancelled, InputError
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.runtime.progress import UNWATCHED, Watch
from tests.demand.made_up import COSTS, noisy, series

STEADY = series(noisy([100] * 40, 0.2), "week")
NORMAL = DemandModel(np.full(4, 100.0), np.full(4, 10.0))


def test_origins_spread_over_the_later_half_and_avoid_blanks():
    assert rolling_origins(STEADY, 4, 3) == [20, 28, 36]
    assert rolling_origins(STEADY, 4, 1) == [36]
    assert rolling_origins(STEADY, 30, 5) == [10]
    assert rolling_origins(STEADY, 50, 5) == []
    assert rolling_origins(series([1] * 16 + [np.nan] * 9), 4, 99) == [8, 9, 10, 11, 12]


def test_a_plan_cannot_see_the_demand_that_it_is_judged_on():
    surge = replace(STEADY, values=STEADY.values + 500 * (np.arange(40) >= 36))
    calm, shocked = (backtest([history], 4, COSTS, origins=1).windows[0] for history in (STEADY, surge))
    for rule, outcome in shocked.outcomes.items():
        assert not outcome.met and outcome.late > 1500
        assert calm.outcomes[rule].stock - outcome.stock == pytest.approx([500, 1000, 1500, 2000])


def test_constant_demand_costs_what_wagner_whitin_says():
    found = backtest([series([100] * 20)], 4, {"setup_cost": 250, "holding_cost": 1}, origins=2)
    for score in found.to_dict()["rules"].values():
        assert score == {"service_level": 1, "fill_rate": 1, "cost": 2 * 250 + 2 * 100}
    assert found.match() is None


def test_the_safety_stock_is_z_deviations_of_demand_to_date():
    rule = SafetyStockRule(Case([0] * 4, holding_cost=1), NORMAL, UNWATCHED)
    t = np.arange(1, 5)
    assert rule.production(0).cumsum() == pytest.approx(100 * t, abs=1)
    assert rule.production(2).cumsum() == pytest.approx(100 * t + 20 * np.sqrt(t), abs=2)


def test_the_rival_obeys_plant_rules_even_when_it_wants_more():
    rule = SafetyStockRule(Case([0] * 4, holding_cost=1, capacity=105), NORMAL, UNWATCHED)
    assert rule.production(5) == pytest.approx(105)


def test_plans_hold_about_their_level_where_the_mean_forecast_does_not():
    histories = [series(noisy([100] * 36, 0.2, seed), "week") for seed in range(15)]
    found = backtest(histories, 6, COSTS | {"service_level": 0.9}, origins=2)
    assert len(found.windows) == 30
    assert found.score("slscc").service_level >= 0.8 > 0.65 >= found.score("mean").service_level
    assert trade_off_chart(found).data[1].x == (found.score("slscc").service_level,)
    assert list(replay_chart(found.windows[0]).data[0].y) == found.windows[0].outcomes["slscc"].stock.tolist()


def test_cost_is_compared_at_equal_delivered_service():
    z = np.array(SAFETY_FACTORS)

    def window(met, enough):
        outcomes = {"slscc": Performance(met, 0, 96, np.zeros(1))}
        return Window("Item", ("1",), np.ones(1), 0.9, outcomes, z >= enough, 100 + 10 * z)

    match = Backtest(1, (window(True, 2), window(False, 5))).match()
    assert (match.z, match.cost, match.saving) == pytest.approx((2, 120, 0.2))


def test_what_cannot_be_replayed_is_named():
    found = backtest([STEADY, replace(series([1, 2]), item="New")], 4, COSTS, origins=1)
    assert "too little history: New" in " ".join(found.remarks())
    blocked = backtest([STEADY], 4, COSTS | {"lead_time": 1}, origins=1)
    assert blocked.to_dict()["status"] == "infeasible" and "lead time" in blocked.headline()
    with pytest.raises(InputError, match="too short"):
        backtest([STEADY], 39, COSTS)
    with pytest.raises(InputError, match="sales history"):
        backtest([replace(STEADY, is_forecast=True)], 4, COSTS)
    with pytest.raises(Cancelled):
        backtest([STEADY], 4, COSTS, watch=Watch(cancelled=lambda: True))
