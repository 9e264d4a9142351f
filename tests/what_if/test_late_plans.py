"""What-ifs on a case whose service level is out of reach."""

from slscc_core import Case
from slscc_core.charts.frontier import frontier_chart
from slscc_core.planning.plan import plan_case
from slscc_core.planning.working_case import WorkingCase
from slscc_core.what_if.comparison import figure_rows, solve_options
from slscc_core.what_if.explanation import explain_lots, given_up
from slscc_core.what_if.frontier import frontier, table
from slscc_core.what_if.own_plan import faults, judge
from slscc_core.what_if.tornado import tornado

LATE = Case([10], [[10], [30]], lead_time=1, unit_cost=2, service_level=0.5)


def test_a_comparison_shows_the_recovery_with_a_caveat():
    (option,) = solve_options({"Late": WorkingCase(LATE)})
    assert option.figures["Plan cost"] == 40 and "catches up in period 2" in option.caveat


def test_late_service_is_not_set_against_service_on_time():
    works = {"On time": WorkingCase(LATE.replace(lead_time=0)), "Late": WorkingCase(LATE)}
    assert figure_rows(solve_options(works), ["Service level", "Fill rate"]) == {
        "Service level": ["50%", "50% from period 2"],
        "Fill rate": ["66.67%", "33.33% (−33.33 points)"],
    }


def test_the_frontier_prices_late_plans_in_steps():
    points = frontier(WorkingCase(LATE), [0.25, 1])
    assert [point.cost for point in points] == [None, None]
    assert table(points)["Plan cost"] == ["40", "80"]
    marks, steps, _ = frontier_chart(points, 1, stepped=True).data
    assert (marks.name, steps.line.shape) == ("Late plan", "vh")
    assert (steps.x, steps.y) == ((25, 50, 100, 100), (40, 40, 80, 80))  # it rises where a scenario is added


def test_the_tornado_varies_the_recovery():
    swings = {swing.name: swing for swing in tornado(LATE, 40, 10, late=1)}
    assert (swings["Demand"].down.extra_cost, swings["Demand"].up.extra_cost) == (-4, 4)


def test_a_typed_plan_is_judged_after_the_late_periods():
    assert not faults(judge(LATE, 0.5, None, [0, 20], late=1))
    assert "first run short in period 2" in faults(judge(LATE, 0.5, None, [0, 19], late=1))[0]


def test_the_explanation_knows_the_late_periods():
    (entry,) = given_up(LATE, plan_case(LATE).recovery.result.evaluation)
    assert (entry.first_short, entry.shortage, entry.reachable) == (1, 20, True)
    tight = Case([30, 5], capacity=20)
    lots = explain_lots(tight, plan_case(tight).recovery.result.evaluation)
    assert [lot.set_by for lot in lots] == ["Catching up", "Firm demand"]
