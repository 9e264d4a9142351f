from dataclasses import replace

import pytest

from benchmarks.recipe import recipe_case
from slscc_core import InputError
from slscc_core.charts.frontier import frontier_chart
from slscc_core.planning.plan import plan_case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.runtime.progress import Watch
from slscc_core.what_if.frontier import around_own_level, default_levels, frontier, next_step
from tests.small_plant import forecast_work, small_plant


def test_costs_and_the_price_of_each_further_point():
    points = frontier(WorkingCase(small_plant()), [1, 0.5, 0.8, 0.8])
    assert [(p.service_level, p.cost) for p in points] == [(0.5, 540), (0.8, 665), (1, 1001)]
    assert [p.price_per_point for p in points] == [pytest.approx(125 / 30), pytest.approx(336 / 20), None]
    assert next_step(points, 0.8) == "Going from 80% to 100% adds 336. Settling for 50% saves 125."


def test_infeasible_levels_are_shown_as_such():
    points = frontier(WorkingCase(small_plant(capacity=170)), [0.8, 1])
    assert [p.status for p in points] == ["optimal", "infeasible"]
    assert points[0].price_per_point is None
    assert "80 short" in points[1].reason
    assert next_step(points, 1) == "The highest level here that can be reached is 80%."
    drawn = {trace.name: list(trace.x) for trace in frontier_chart(points, 0.8).data}
    assert drawn == {"Best plan": [80], "Current plan": [80], "Late plan": [100]}


def test_unproven_points_are_labelled():
    points = frontier(WorkingCase(recipe_case(12, 50, 0.9).replace(capacity=170)), [0.8, 0.9], time_limit=0)
    assert all(point.remark.startswith("Not proven") for point in points)
    assert "Not proven" in [trace.name for trace in frontier_chart(points, 0.9).data]


def test_a_few_scenarios_are_priced_only_where_the_cost_can_change():
    assert default_levels(WorkingCase(small_plant())) == [0.5, 0.7, 0.8, 1]


def test_twelve_levels_include_the_cases_own():
    levels = around_own_level(recipe_case(6, 200, 0.93))
    assert len(levels) == 12
    assert 0.93 in levels


def test_levels_move_down_to_what_the_plant_can_reach():
    work = WorkingCase(recipe_case(12, 200, 0.95).replace(capacity=98, initial_stock=60))
    points = frontier(work, default_levels(work), gap=0.05)
    assert sum(point.cost is not None for point in points) == 8
    assert points[-1].status == "infeasible"


def test_with_a_forecast_a_point_is_the_calibrated_plan():
    work = forecast_work()
    plan, (point,) = plan_case(work.case, work.model), frontier(work, [0.9])
    assert plan.case.service_level > 0.9
    assert (point.service_level, point.cost) == (0.9, plan.result.cost)
    assert point.reached_service_level == plan.validation.service_level


def test_a_level_that_calibration_cannot_deliver_has_no_price():
    work = forecast_work()
    work = replace(work, case=work.case.replace(capacity=work.case.requirement[:, -1].max() / 4 + 8))
    low, high = frontier(work, [0.8, 0.999])
    assert (high.remark, low.price_per_point) == ("Not delivered", None)
    assert next_step([low, high], 0.8) == "No level here above 80% can be reached."


def test_cancel_keeps_the_points_so_far():
    steps = []
    points = frontier(
        WorkingCase(small_plant()), [0.5, 0.8, 1], watch=Watch(steps.append, lambda: len(steps) > 1)
    )
    assert [point.service_level for point in points] == [0.8, 1]


@pytest.mark.parametrize("levels", [[], [0], [95], [float("nan")], [0.5] * 201])
def test_bad_levels(levels):
    with pytest.raises(InputError, match="levels: found"):
        frontier(WorkingCase(small_plant()), levels)
