from dataclasses import replace

import numpy as np

from slscc_core import Case
from slscc_core.charts.comparison import cost_parts_chart, lots_chart, risks_chart, supplies_chart
from slscc_core.planning.working_case import WorkingCase
from slscc_core.what_if.changes import with_demand
from slscc_core.what_if.comparison import differences, figure_rows, solve_options
from tests.small_plant import forecast_work, small_plant


def test_only_the_inputs_that_differ_are_listed():
    cases = [small_plant(), small_plant(name="Other", setup_cost=[20, 35]), small_plant(capacity=170)]
    assert differences([WorkingCase(case) for case in cases]) == {
        "Set-up cost": ["20", "20 to 35; differs in Feb", "20"],
        "Capacity": ["None", "None", "170"],
    }


def test_a_difference_that_the_summary_hides_is_pointed_out():
    case = small_plant()
    other = with_demand(case, np.where(case.demand == 200, 201, case.demand))
    assert differences([WorkingCase(case), WorkingCase(other)])["Scenario demand"][1].endswith(
        "differs in detail"
    )


def test_forecasts_are_compared_too():
    work = forecast_work()
    other = replace(work, model=work.model.scaled([1, 1, 2, 1]), calibrate=False)
    assert list(differences([work, other])) == ["Forecast", "Calibration"]


def test_figures_are_counted_from_the_first_and_a_late_case_stays():
    cases = {"a": small_plant(), "b": small_plant(service_level=1), "c": small_plant(capacity=10)}
    options = solve_options({name: WorkingCase(case) for name, case in cases.items()})
    assert figure_rows(options, ["Plan cost", "Service level", "Service delivered"]) == {
        "Plan cost": ["665", "1,001 (+336)", "80 (−585)"],
        "Service level": ["80%", "100% (+20 points)", "0% (−80 points)"],
    }
    assert options[2].name == "c (late)" and options[2].caveat.startswith("No plan catches up")


def test_a_refused_case_stops_no_other():
    works = {"ruled": WorkingCase(small_plant(capacity=170)), "plain": WorkingCase(small_plant())}
    ruled, plain = solve_options(works, method="lot-path")
    assert "does not model capacity" in ruled.caveat
    assert plain.plan.cost == 665


def test_unlike_cases_overlay_and_names_stay_text():
    works = {"<b>x": WorkingCase(small_plant()), "firm": WorkingCase(Case([4, 5, 6], holding_cost=1))}
    options = solve_options(works)
    assert "Periods" in differences(list(works.values()))
    assert [list(bars.y) for bars in lots_chart(options).data] == [[100, 200], [4, 5, 6]]
    assert lots_chart(options).layout.xaxis.ticktext == ("1", "2", "3")
    for chart in (lots_chart, supplies_chart, risks_chart, cost_parts_chart):
        assert [trace.name for trace in chart(options).data] == ["&lt;b&gt;x", "firm"]
