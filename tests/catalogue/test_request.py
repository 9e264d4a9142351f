import pytest

from slscc_core.catalogue.request import Request, matched
from slscc_core.common.errors import InputError
from slscc_core.reading import Reading, ReadOptions, read_bytes
from tests.catalogue import shop


def test_a_row_overrides_the_defaults_even_with_zero():
    request = shop.request(2, {"P0": {"setup_cost": 0, "initial_stock": 7}})
    assert request.settings("P0") == shop.COSTS | {"setup_cost": 0, "initial_stock": 7}
    assert request.settings("P1") == shop.COSTS


def test_both_kinds_of_mismatch_are_named():
    assert shop.request(2, {"P0": {}, "Q9": {}}).notes() == [
        "No row in the item table, so the defaults apply: 'P1'.",
        "In the item table but not in the demand file, so not planned: 'Q9'.",
    ]
    assert shop.request(2).notes() == []


def test_items_without_any_cost_are_named():
    (note,) = Request(shop.request(30).demand, 3).notes()
    assert note.startswith("No cost is given")
    assert "30 items ('P0'," in note


@pytest.mark.parametrize(
    ("items", "names", "pairs"),
    [
        (["Oak  shelf"], ["oak shelf "], {"Oak  shelf": "oak shelf "}),
        (["007"], ["7"], {}),
        (["ab", "AB"], ["ab"], {"ab": "ab"}),
        (["ab", "AB"], ["Ab"], {}),
        (["ab"], ["Ab", "AB"], {}),
    ],
)
def test_names_match_loosely_only_where_there_is_no_doubt(items, names, pairs):
    assert matched(items, names) == pairs


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"horizon": 0}, "horizon"),
        ({"horizon": 10**12}, "periods"),
        ({"defaults": {"service_level": 95}}, "service_level"),
        ({"defaults": {"capacity": [1, 2]}}, "2 values for 4 periods"),
        ({"options": {"seed": -1}}, "seed"),
        ({"options": {"scenarios": 0}}, "scenarios"),
        ({"options": {"gap": 2}}, "gap"),
        ({"options": {"time_limit": -1}}, "time_limit"),
        ({"table": Reading("costs", "costs.csv", period_settings={"unit_cost": [1]})}, "no item table"),
        ({"demand": Reading("scenarios", "cases.csv")}, "no sales history"),
    ],
)
def test_what_is_wrong_for_every_item_is_refused_at_once(changes, message):
    with pytest.raises(InputError, match=message):
        Request(**{"demand": shop.request().demand, "horizon": 4} | changes)


def test_a_table_by_period_is_matched_by_name_and_else_in_order():
    def planned(first, last):
        text = "Item,Period,Capacity\n" + "".join(f"P0,W{t},{10 * t}\n" for t in range(first, last + 1))
        table = read_bytes(text.encode(), "items.csv", ReadOptions(kind="costs"))
        request = Request(shop.request(1).demand, 3, shop.COSTS, table)  # the history ends with W20
        return request.settings("P0")["capacity"], request.notes()

    assert planned(19, 26) == ([210, 220, 230], [])
    capacity, (note,) = planned(1, 3)
    assert capacity == [10, 20, 30]
    assert "taken in order: 'P0'" in note
