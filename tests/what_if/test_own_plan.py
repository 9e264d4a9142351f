import pytest

from slscc_core import InputError
from slscc_core.planning.plan import plan_case
from slscc_core.what_if.comparison import Option
from slscc_core.what_if.own_plan import faults, judge, verdict
from tests.small_plant import forecast_work, small_plant


def test_cost_and_risk_beside_the_optimum():
    case = small_plant()
    own, optimum = judge(case, 0.8, None, [300, 0]), Option.of("Optimum", plan_case(case))
    assert (own.figures["Expected cost"], own.figures["Service level"]) == (845, 0.8)
    assert own.figures["Expected shortage"] == pytest.approx(0.2 * 120)
    assert verdict(own, optimum) == "Your plan's expected cost is 180 (27.07%) above the optimum's."
    assert faults(own) == []


def test_a_missed_level_and_broken_rules_are_listed():
    missed, *broken = faults(judge(small_plant(capacity=200, min_lot=50), 0.8, None, [240, 10]))
    assert "probability of 50%, below the 80%" in missed
    assert "first run short in Feb" in missed
    assert broken == [
        "Period Jan: 240 is above the capacity of 200.",
        "Period Feb: 10 is below the minimum lot of 50.",
    ]


def test_the_calibrated_optimum_typed_in_gets_its_own_figures():
    work = forecast_work()
    plan = plan_case(work.case, work.model)
    own, optimum = judge(plan.case, plan.promised, plan.model, plan.result.production), Option.of("", plan)
    for name in ("Expected cost", "Service level", "Service delivered", "Fill rate"):
        assert own.figures[name] == optimum.figures[name]
    assert faults(own) == []


@pytest.mark.parametrize("lots", [[1], [1, -1], [1, float("nan")]])
def test_bad_quantities(lots):
    with pytest.raises(InputError, match="Your plan"):
        judge(small_plant(), 0.8, None, lots)
