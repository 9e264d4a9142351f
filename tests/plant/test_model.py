from pathlib import Path

import pytest

from slscc_core import InputError, Plant, read_plant

ITEM = {"name": "Bench", "firm_demand": [1, 2], "uses": [{"resource": "Saw", "unit_time": 1}]}
SAW = {"name": "Saw", "capacity": 5}


def test_the_stored_format_opens_and_is_written_back():
    plant = read_plant(Path(__file__).parents[1] / "stored" / "plant_1.json")
    assert (plant.unit_time[0, 0], plant.overtime[0, 5], plant.cases[1].initial_stock) == (0.4, 24, 450)
    again = Plant.from_dict(plant.to_dict())
    assert again.cases == plant.cases and again.to_dict() == plant.to_dict()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "newer"),
        ({"resource": []}, "Did you mean 'resources'"),
        ({"items": []}, "there are none"),
        ({"items": {"Bench": ITEM}}, "items: found .* Write a list"),
        ({"items": [ITEM, ITEM]}, "two are named 'Bench'"),
        ({"items": [{"firm_demand": [1]}]}, "item 1: name is missing"),
        ({"items": [ITEM, ITEM | {"name": "Shelf", "firm_demand": [1]}]}, "'Shelf': it has 1 periods"),
        ({"items": [ITEM | {"setup_cost": -1}]}, "item 'Bench': setup_cost: -1 is negative"),
        ({"items": [ITEM | {"uses": [{"resource": "saws"}]}]}, "no resource 'saws'. Did you mean 'Saw'"),
        ({"items": [ITEM | {"uses": [{"resource": "Saw"}] * 2}]}, "uses 'Saw' twice"),
        ({"items": [ITEM | {"uses": [{"resource": "Saw", "time": 1}]}]}, "use 1: unknown key 'time'"),
        ({"resources": [{"name": "Saw"}]}, "resource 'Saw': capacity is missing"),
        ({"resources": [SAW | {"overtime": [1, 2, 3]}]}, "'Saw', overtime: found 3 values for 2 periods"),
        ({"resources": [SAW, SAW]}, "two are named 'Saw'"),
        ({"items": [ITEM] * 5001}, "5,001 items are above"),
        ({"items": [ITEM | {"firm_demand": [1] * 121}]}, "121 periods are above"),
    ],
)
def test_a_fault_names_its_place(changes, message):
    with pytest.raises(InputError, match=message):
        Plant.from_dict({"format": 1, "resources": [SAW], "items": [ITEM]} | changes)
