import numpy as np
import pytest

from slscc_core import Case, solve
from slscc_core.demand.model import DemandModel
from slscc_core.exports.files import plan_bytes
from slscc_core.model.result_text import report_text
from slscc_core.planning.cross_validation import cross_validate
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.plan import plan_case
from slscc_core.planning.service_text import remarks
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_workbook import case_from_workbook
from slscc_core.what_if.adapting import saving_sentence
from slscc_core.what_if.comparison import Option, differences
from slscc_core.what_if.frontier import frontier, table
from slscc_core.what_if.own_plan import faults, judge
from slscc_core.what_if.tornado import tornado
from tests.demand import made_up
from tests.target_oracle import figures

MODEL = DemandModel(np.full(6, 100.0), np.full(6, 30.0), correlation=0.3)
CASE = Case([], MODEL.sample(40), unit_cost=2, setup_cost=200, holding_cost=1, fill_rate=0.97)
AIMS = [{"fill_rate": 0.97}, {"shortage_cost": 9}, {"service_level": 0.9, "policy": "reorder"}]


def test_a_calibrated_fill_rate_holds_on_demand_drawn_elsewhere():
    plan = plan_case(CASE, MODEL)
    rows = [{"probability": 1 / 4000, "demand": path} for path in MODEL.sample(4000, 77).tolist()]
    _, fill = figures(CASE.to_dict() | {"scenarios": rows}, np.array([plan.production]))
    assert 0.968 < fill[0] < 0.975
    low, high = plan.validation.fill_interval
    assert 0.969 < low < plan.validation.fill_rate < high < 0.974
    data = plan.to_dict()
    assert (data["promised_fill_rate"], data["promised_service_level"]) == (0.97, None)


@pytest.mark.parametrize("policy", ["fixed", "reorder"])
def test_a_fill_rate_out_of_reach_holds_once_the_first_lot_is_in(policy):
    plan = plan_case(CASE.replace(lead_time=2, initial_stock=-20, policy=policy), MODEL)
    assert (plan.status, plan.recovery.service_from) == ("infeasible", "3")
    assert plan.recovery.validation.fill_rate == pytest.approx(0.972, abs=0.004)


def test_a_case_that_never_catches_up_makes_all_that_it_can():
    result = solve(CASE.replace(capacity=20, policy="reorder"))
    assert (result.recovery.service_from, result.recovery.production) == (None, [20] * 6)


def test_adapting_saves_at_the_same_fill_rate():
    fixed, rule = (plan_case(CASE.replace(policy=policy), MODEL) for policy in ("fixed", "reorder"))
    assert 0.969 < rule.validation.fill_rate < 0.976
    assert (rule.status, rule.lower_bound, len(rule.reorder_point)) == ("feasible", None, 6)
    assert rule.production[0] == pytest.approx(rule.order_up_to[0])
    assert saving_sentence(fixed, rule).startswith("At the same fill rate, a reorder rule saves")


@pytest.mark.parametrize("aim", AIMS)
def test_every_output_takes_the_case(aim):
    case = CASE.replace(**aim, lead_time=1, initial_stock=250, frozen_lots=[0, 90])
    plan = plan_case(case)
    assert plan.production[1] == 90
    assert "Fill rate" in report_text(case, plan.result)
    assert "fitted to" in remarks(plan)[0]
    assert (b"Reorder point" in plan_bytes(".csv", case, plan.result)) == (case.policy == "reorder")
    assert case_from_workbook(plan_bytes(".xlsx", case, plan.result), "plan.xlsx") == case
    assert ("Fill rate promised" in Option.of("A", plan).figures) == (case.target == "fill_rate")


def test_the_frontier_varies_the_case_s_own_target():
    filled = frontier(WorkingCase(CASE), [0.9, 0.99])
    assert [point.cost for point in filled] == [solve(CASE.replace(fill_rate=x)).cost for x in (0.9, 0.99)]
    assert "service_level" not in filled[0].to_dict()
    priced = frontier(WorkingCase(CASE.replace(shortage_cost=1)), [3, 30])
    assert table(priced)["Shortage cost"] == ["3", "30"]
    assert priced[0].reached < priced[1].reached


def test_what_ifs_know_the_target():
    priced = CASE.replace(shortage_cost=9)
    swings = {swing.name: swing for swing in tornado(priced, solve(priced).cost)}
    assert swings["Shortage cost"].down.extra_cost < 0 < swings["Shortage cost"].up.extra_cost
    assert "has a fill rate of" in faults(judge(CASE, 0.97, None, [300, 0, 0, 0, 0, 0]))[0]
    assert differences([WorkingCase(CASE), WorkingCase(priced)]) == {
        "Fill rate": ["97%", "None"],
        "Shortage cost": ["None", "9"],
    }
    assert cross_validate(CASE).delivered == pytest.approx(0.965, abs=0.01)


@pytest.mark.parametrize("policy", ["fixed", "reorder"])
def test_a_discontinued_item_still_makes_what_is_owed(policy):
    history = made_up.series([*made_up.noisy([100] * 16), *[0] * 14])
    settings = made_up.COSTS | {"fill_rate": 0.97, "initial_stock": -30, "policy": policy}
    assert plan_series(history, 3, settings).production == [30, 0, 0]


@pytest.mark.parametrize(
    ("case", "said"),
    [
        (Case([5, 5], shortage_cost=9, lead_time=2), "To see what to order, plan more than 2 periods."),
        (Case([5, 5], shortage_cost=9, capacity=0, policy="reorder"), "the rules allow no lot"),
        (Case([0, 0], fill_rate=0.9, initial_stock=-30, unit_cost=1), "30 stays owed"),
    ],
)
def test_making_nothing_is_explained_by_its_true_cause(case, said):
    assert said in report_text(case, solve(case))
