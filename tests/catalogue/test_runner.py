from concurrent.futures import Future
from dataclasses import replace

import numpy as np
import psutil
import pytest

from slscc_core.catalogue import item
from slscc_core.catalogue.executor import WorkerLost
from slscc_core.catalogue.local import local_executor
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.common.errors import SolverError
from slscc_core.demand.series import Series
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.plan import plan_case
from slscc_core.runtime.progress import Watch
from tests.catalogue import shop
from tests.catalogue.shop import InlineExecutor, Swapped, results


def planned_by(request, **options):
    plan_catalogue(request, executor := InlineExecutor(), **options)
    return executor.planned


def statuses(catalogue):
    return {outcome.item: outcome.status for outcome in catalogue.outcomes()}


def test_an_item_has_the_same_plan_alone_in_the_catalogue_and_in_the_planner():
    request = shop.request(2, {"P1": {"initial_stock": 30, "lead_time": 1}})
    entry = results(plan_catalogue(request, InlineExecutor()))[1]
    settings = shop.COSTS | {"initial_stock": 30, "lead_time": 1}
    alone = plan_series(shop.history("P1", 1), shop.HORIZON, settings)
    work = item.work_for(request.task("P1"))
    for plan in (alone, replace(plan_case(work.case, work.model), series=alone.series)):
        assert shop.timeless([plan.to_dict() | {"item": "P1", "problem": None}]) == [entry]


def test_results_do_not_depend_on_the_number_of_workers():
    request = shop.request(7, {"P3": {"capacity": 45, "lot_multiple": 5}})
    inline = plan_catalogue(request, InlineExecutor())
    expected = results(inline), inline.to_dict()
    before = psutil.Process().children()
    for workers in (1, 3):
        with local_executor(workers) as executor:
            catalogue = plan_catalogue(request, executor, resume=False)
        assert (results(catalogue), catalogue.to_dict()) == expected
    assert psutil.Process().children() == before


def test_bad_items_are_named_and_stop_no_other(monkeypatch):
    def fragile(series, *args, **options):
        return 1 / 0 if series.item == "P3" else plan_series(series, *args, **options)

    monkeypatch.setattr(item, "plan_series", fragile)
    request = shop.request(5, {"P1": {"setup_cost": "dear"}, "P2": {"capacity": 1}})
    request.demand.series["Blank"] = Series("Blank", ("1", "2"), np.full(2, np.nan))
    found = {outcome.item: outcome for outcome in plan_catalogue(request, InlineExecutor()).outcomes()}
    expected = ["optimal", "invalid", "infeasible", "failed", "optimal", "invalid"]
    assert [outcome.status for outcome in found.values()] == expected
    for name, words in {
        "P1": "'dear'",
        "P2": "raise the capacity",
        "P3": "Zero",
        "Blank": "no sales",
    }.items():
        assert words in found[name].problem
    assert planned_by(request) == ["P3"]  # only a failure may go better next time


def test_a_crash_costs_at_most_the_item_that_causes_it(tmp_path):
    request = shop.request(4)
    with local_executor(2) as executor:
        always = statuses(plan_catalogue(request, Swapped(executor, shop.crash, "P1")))
        once = statuses(plan_catalogue(request, Swapped(executor, shop.crash, "P1", tmp_path / "crashed")))
    assert always == {"P0": "optimal", "P1": "failed", "P2": "optimal", "P3": "optimal"}
    assert (tmp_path / "crashed").exists()
    assert set(once.values()) == {"optimal"}


def test_workers_that_never_start_end_the_run_and_blame_no_item():
    class Broken(InlineExecutor):
        def start(self, function, *args):
            (future := Future()).set_exception(WorkerLost())
            return future

    with pytest.raises(SolverError, match="die before"):
        plan_catalogue(shop.request(), Broken())


def test_a_cancelled_run_keeps_its_items_and_the_next_does_only_the_rest():
    request, executor = shop.request(5), InlineExecutor()
    stopped = plan_catalogue(request, executor, watch=Watch(cancelled=lambda: len(executor.planned) == 2))
    assert list(statuses(stopped).values()) == ["optimal"] * 2 + ["unfinished"] * 3
    assert stopped.to_dict()["status"] == "cancelled"
    steps = []
    resumed = plan_catalogue(request, executor, watch=Watch(steps.append))
    assert executor.planned == list(request.items)
    assert (resumed.reused, steps[-1].text) == (2, "5 of 5 items")
    assert results(resumed) == results(plan_catalogue(request, InlineExecutor(), resume=False))


def test_an_outcome_is_reused_only_for_the_same_inputs_code_and_owner(monkeypatch):
    request = shop.request(2, calibrate=False)
    first, second = request.demand.series.values()
    assert planned_by(request) == ["P0", "P1"]
    assert planned_by(replace(request, demand=shop.demand(second, first))) == []
    assert planned_by(replace(request, table=shop.table({"P1": {"setup_cost": 80.0}}))) == []
    assert planned_by(replace(request, table=shop.table({"P1": {"setup_cost": 81}}))) == ["P1"]
    for changes in ({"values": second.values + 1e-9}, {"is_forecast": True}, {"periods": ("x",) * 20}):
        assert planned_by(replace(request, demand=shop.demand(first, replace(second, **changes)))) == ["P1"]
    for changes in ({"horizon": 5}, {"options": {"calibrate": False, "seed": 1}}, {"defaults": {}}):
        assert planned_by(replace(request, **changes)) == ["P0", "P1"]
    assert planned_by(request, owner="another visitor") == ["P0", "P1"]
    assert planned_by(request, resume=False) == ["P0", "P1"]
    monkeypatch.setattr("slscc_core.catalogue.cache_keys.source_digest", lambda: "upgraded")
    assert planned_by(request) == ["P0", "P1"]


def test_no_more_items_are_under_way_than_the_executor_can_take():
    class Counting(InlineExecutor):
        open = most = 0

        def capacity(self):
            return 3

        def start(self, function, *args):
            future = super().start(function, *args)
            self.open += 1
            self.most = max(self.most, self.open)
            value = future.result()
            future.result = lambda: setattr(self, "open", self.open - 1) or value
            return future

    plan_catalogue(shop.request(10, calibrate=False), executor := Counting())
    assert (executor.most, len(executor.planned)) == (3, 10)


def test_totals_follow_the_calendar_when_forecasts_start_apart():
    periods = ("Nov", "Dec", "Jan", "Feb")
    late, early = (
        Series(name, periods, np.array([1.0, 2, 3, 4]), spread=np.zeros(4), is_forecast=True, fitted=fitted)
        for name, fitted in (("late", 1), ("early", 0))
    )
    request = Request(shop.demand(late, early), 3, {"holding_cost": 1, "unit_cost": 2})
    data = plan_catalogue(request, InlineExecutor()).to_dict()
    assert data["periods"] == list(periods)
    assert data["production"] == pytest.approx([1, 4, 6, 4])
    assert data["cost"] == pytest.approx(30)


def test_a_warning_that_most_items_share_is_said_once():
    items = [shop.history(f"P{n}", n, periods=8) for n in range(10)] + [shop.history("New", periods=3)]
    catalogue = plan_catalogue(Request(shop.demand(*items), 2, shop.COSTS), InlineExecutor())
    (note,) = catalogue.notes
    assert note.startswith("For 10 items: The item has only 8 periods")
    assert [outcome.item for outcome in catalogue.outcomes() if catalogue.concern(outcome)] == ["New"]
