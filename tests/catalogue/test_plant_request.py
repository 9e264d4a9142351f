from dataclasses import replace

import pytest

from slscc_core.catalogue import item
from slscc_core.catalogue.plant_request import PlantRequest
from slscc_core.catalogue.plant_run import share_resources
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.common.errors import InputError
from slscc_core.plant import summary
from slscc_core.plant.parts import Use
from slscc_core.reading import ReadOptions, read_bytes
from tests.catalogue import shop

MONTHS = "Month,Bench,Shelf\n" + "".join(f"2025-{month:02},10,20\n" for month in range(1, 13))
WEEKS = "Week,Bench,Shelf\n" + "".join(f"2025-W{week:02},10,20\n" for week in range(1, 21))
ITEMS = "Item,Resource,Run time (h),Set-up time (h),Set-up cost\nBench,Saw,0.5,2,90\nShelf,,,,40\n"
SAW = "Resource,Capacity (h)\nSaw,160\n"


def wanted(items=ITEMS, resources=SAW, demand=MONTHS):
    def read(text, name, **options):
        return read_bytes(text.encode(), name, ReadOptions(**options))

    request = Request(read(demand, "sales", prefer="history"), 3, {}, read(items, "items", kind="costs"))
    return PlantRequest.from_tables(request, read(resources, "resources", prefer="resources"))


@pytest.mark.parametrize(
    "table",
    [
        ITEMS,
        "Item,Annual units,Runs,Resource,Run time,Set-up time\nBench,900,4,Saw,0.5,2\n",
        "Item,Machine,Run time,Setup time\nBench,saw,0.5,2\n",
        "Item,Work centre,Minutes per unit,Changeover (min)\nBench,Saw,30,120\n",
        "Item,Resource,Cycle time (s),Set-up time\nBench,Saw,1800,2 h\n",
        "Item,Resource,Rate (units/hour),Set-up time\nBench,Saw,2,2:00\n",
        "Item,Resource,Rate,Set-up time\nBench,Saw,2,2\n",
        "Item,Resource,Hours per 100 units,Set-up hours\nBench,Saw,50,2\n",
        "Item,Run time (min/unit),Set-up time (h)\nBench,30,2\n",
        "Artikel;Maschine;Stückzeit (min);Rüstzeit (Stunden)\nBench;Saw;30,0;2\n",
        "Item,Month,Resource,Run time,Set-up time,Set-up cost\n"
        + "".join(f"Bench,2026-0{month},Saw,0.5,2,{month}\n" for month in (1, 2, 3)),
    ],
)
def test_times_are_read_in_hours(table):
    assert wanted(table).uses == {"Bench": [Use("Saw", pytest.approx(0.5), 2)], "Shelf": []}


def test_an_item_has_a_row_for_each_resource_and_times_are_no_costs():
    plant = wanted(ITEMS + "Bench,Lathe,1,0,\n", SAW + "Lathe,80\n")
    assert plant.uses["Bench"] == [Use("Saw", 0.5, 2), Use("Lathe", 1, 0)]
    assert plant.request.settings("Bench") == {"setup_cost": 90}
    assert "nothing limits 'Shelf'" in plant.notes()[-1]


@pytest.mark.parametrize(
    ("table", "capacity"),
    [
        ("Machine,Capacity (min)\nSaw,9600\n", [160] * 3),
        ("Resource,Hours per week\nSaw,36\n", [156] * 3),
        ("Resource,Hours per working day\nSaw,6\n", [130] * 3),
        ("Resource,Period,Capacity\nSaw,,160\nSaw,Feb 2026,closed\nSaw,2027-01,5\n", [160, 0, 160]),
        ("Resource,Month,Capacity\nSaw,2026-01-01,1\n,2026-02-01,2\n,2026-03-01,3\n", [1, 2, 3]),
        ("Resource,Period,Capacity\nSaw,,160\nSaw,3,80\n", [160, 160, 80]),
        ("Resource,Jan 2026,Feb 2026,Mar 2026\nSaw,1,2,3\n", [1, 2, 3]),
    ],
)
def test_capacity_is_counted_in_the_periods_of_the_plan(table, capacity):
    assert wanted(resources=table).resources[0].capacity == pytest.approx(capacity)


@pytest.mark.parametrize("week", ["2025-W22", "W22", "2025-05-26"])
def test_a_closed_week_has_no_overtime(week):
    table = f"Resource,Week,Capacity,Overtime,Overtime cost per hour\nSaw,,40,8,55\nSaw,{week},0,,\n"
    (saw,) = wanted(resources=table, demand=WEEKS).resources
    assert (saw.capacity, saw.overtime, saw.overtime_cost) == ([40, 0, 40], [8, 0, 8], [55] * 3)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"items": ITEMS.replace("0.5", "fast")}, r"items: row 2, column C \('Run time \(h\)'\): 'fast'"),
        ({"items": ITEMS.replace("Saw", "Saws")}, "row 2, column B .* 'Saws'.* Did you mean 'Saw'"),
        ({"items": ITEMS.replace("Saw", "")}, "row 2, column B .* a time but no resource"),
        ({"items": ITEMS + "Bench,Saw,1,2,\n"}, "row 4.* other times"),
        ({"items": ITEMS + ",Saw,1,2,\n"}, "row 4.* no item"),
        ({"items": ITEMS.replace("90", "dear")}, "row 2, column E"),
        ({"items": "Item,Resource,Rate\nBench,Saw,0\n"}, "row 2, column C .* above 0"),
        ({"items": "Item,Resource,Run time,Set-up time (min)\nBench,Saw,3,30\n"}, "'Run time' names no unit"),
        ({"items": "Item,Set-up cost\nBench,5\n"}, "No item uses a resource"),
        ({"resources": "Resource,Capacity\nSaw,-1\n"}, "resources: row 2, column B .* not a valid capacity"),
        ({"resources": SAW + "Saw,100\n"}, "row 3.* another capacity"),
        ({"resources": "Resource,Period,Capacity\nSaw,2026-01,1\n"}, "no capacity for 2026-02 and 2026-03"),
        ({"resources": "Resource,Period,Capacity\nSaw,,1\nSaw,2026-W06,0\n"}, "row 3.* not one whole period"),
        (
            {"resources": "Resource,Period,Capacity\nSaw,,1\nSaw,2026-02-14,0\n"},
            "row 3.* not one whole period",
        ),
        ({"resources": "Resource,Hours per day\nSaw,8\n"}, "5 or 7"),
        ({"resources": "Resource,Capacity,Efficiency\nSaw,160,85%\n"}, "'Efficiency' may change the time"),
        ({"resources": "Resource,Colour\nSaw,red\n"}, "no column of capacities"),
    ],
)
def test_a_fault_names_its_cell(tables, message):
    with pytest.raises(InputError, match=message):
        wanted(**tables)


def test_an_item_that_cannot_be_fitted_is_named_and_other_capacities_need_no_new_fit(monkeypatch):
    fit = item.plan_series

    def choosy(series, *args, **options):
        if series.item == "Shelf":
            raise InputError("Its history is too short.")
        return fit(series, *args, **options)

    monkeypatch.setattr(item, "plan_series", choosy)
    plant = wanted()
    result = share_resources(plant, plan_catalogue(plant.request, shop.InlineExecutor(), for_plant=True))
    assert result.left_out == {"Shelf": "Its history is too short."}
    assert summary.verdict(result).endswith("with 1 left out.")

    monkeypatch.setattr(item, "plan_series", None)
    smaller = wanted(resources="Resource,Capacity\nSaw,14\n")
    catalogue = plan_catalogue(smaller.request, shop.InlineExecutor(), for_plant=True)
    again = share_resources(smaller, catalogue, result)
    assert again.fits and max(again.resources[0].load) <= 14 + 1e-9 < max(result.resources[0].load)


def test_an_edit_overrides_the_table_and_mends_its_fault():
    request = wanted().request
    edits = {"Bench": {"setup_cost": None, "holding_cost": 2}}
    assert replace(request, defaults={"setup_cost": 5}, edits=edits).settings("Bench") == {
        "setup_cost": 5,
        "holding_cost": 2,
    }
    faulty = replace(
        request, table=read_bytes(ITEMS.replace("90", "dear").encode(), "items", ReadOptions(kind="costs"))
    )
    assert replace(faulty, edits={"Bench": {"holding_cost": 2}}).fault("Bench")
    assert replace(faulty, edits={"Bench": {"setup_cost": 2}}).fault("Bench") is None
