import pytest

from slscc_core.api.item_table import item_inputs
from slscc_core.catalogue.request import Request
from slscc_core.common.errors import InputError
from slscc_core.model.keys import SETTINGS, Form, Group, Key
from slscc_core.reading import Question, ReadOptions, read_bytes
from slscc_core.reading.values import roles
from slscc_core.reading.values.units import length, time_units
from tests.reading.helpers import noted, read

SALES = {
    "month": "Month,A\n2025-01,5\n2025-02,6",
    "week": "Week,A\n2025-W01,5\n2025-W02,6",
    "day": "Date,A\n2025-01-13,5\n2025-01-14,6",
    None: "Period,A\n1,5\n2,6",
}


def request(table, frequency="month", defaults=None, **options):
    items = read_bytes(table.encode(), "items.csv", ReadOptions(kind="costs", **options))
    return Request(read(SALES[frequency]), 12, defaults or {}, items)


@pytest.mark.parametrize(
    ("headings", "cells", "frequency", "holding"),
    [
        ("unit_cost,holding_cost_rate", "150,0.24", "month", 3),
        ("cost_price_eur,holding_eur_per_unit_year", "26,5.2", "week", 0.1),
        ("Unit cost,Holding cost", "150,24%", "month", 3),
        ("Unit cost,Carrying cost (%)", "150,24", "month", 3),
        ("Unit cost,Holding % p.a.", "150,0.24", "month", 3),
        ("Unit cost,Holding cost (% per month)", "150,2", "month", 3),
        ("Unit cost,Monthly holding rate", "150,0.02", "month", 3),
        ("Price,Annual holding rate", "150,0.24", "month", 3),
        ("Einstandspreis,Lagerkostensatz", "150,24 %", "month", 3),
        ("Prix d'achat,Coût de stockage annuel", "150,36", "month", 3),
        ("Unit cost,Holding rate (EUR/unit/day)", "150,0.1", "week", 0.7),
        ("Unit cost,Holding cost per month", "150,3", "month", 3),
        ("Unit cost,Holding cost per week", "150,3", None, 3),
        ("Unit cost,Holding cost", "150,0.24", "month", 0.24),
    ],
)
def test_holding_cost_counts_in_the_plans_periods(headings, cells, frequency, holding):
    assert request(f"Item,{headings}\nA,{cells}", frequency).settings("A")["holding_cost"] == pytest.approx(
        holding
    )


@pytest.mark.parametrize(
    ("heading", "cell", "frequency", "periods"),
    [
        ("lead_time_days", "30", "month", 1),
        ("lead_time_days", "60", "month", 2),
        ("Lead time (days)", "10", "month", 1),
        ("Lead time (d)", "14", "week", 2),
        ("LeadTimeDays", "15", "week", 3),
        ("Lead time in working days", "10", "week", 2),
        ("Lieferzeit (Wochen)", "1.5", "day", 11),
        ("Délai (mois)", "1", "week", 5),
        ("lead_time_weeks", "13", "month", 3),
        ("lead_time_weeks", "7", "week", 7),
        ("Lead time", "3 weeks", "week", 3),
        ("Lead Time Calculation", "10D", "week", 2),
        ("Lead time", "2", "month", 2),
        ("Lead time,Lead time unit", "10,days", "week", 2),
        ("Lead time std (days),Avg lead time (days)", "2,21", "week", 3),
    ],
)
def test_lead_time_is_rounded_up_to_periods(heading, cell, frequency, periods):
    assert request(f"Item,{heading}\nA,{cell}", frequency).settings("A") == {"lead_time": periods}


def test_each_conversion_has_a_note():
    table = "Item,Unit cost,Holding rate,Lead time (days),Capacity per year\nA,150,0.24,30,1200"
    assert request(table).settings("A")["capacity"] == 100
    assert request(table).notes() == [
        "'Holding rate' is read as a share of the unit cost per year, and divided by 12 for 1 month.",
        "'Lead time (days)' is converted from days to months, rounded up.",
        "'Capacity per year' is read as an amount per year, and divided by 12 for 1 month.",
    ]


@pytest.mark.parametrize(
    ("table", "frequency", "option", "answer", "settings"),
    [
        ("Item,Lead time\nA,30", "month", "lead_time_unit", "day", {"lead_time": 1}),
        ("Item,Lead time\nA,14\nB,21", "week", "lead_time_unit", "period", {"lead_time": 14}),
        ("Item,Lead time (days)\nA,3", None, "lead_time_unit", "period", {"lead_time": 3}),
        ("Item,Cost,Holding rate\nA,150,24", "month", "holding_unit", "percent", {"holding_cost": 3}),
        ("Item,Holding rate\nA,0.24", "month", "holding_unit", "year", {"holding_cost": 0.02}),
    ],
)
def test_an_unclear_unit_is_asked(table, frequency, option, answer, settings):
    with pytest.raises(Question) as asked:
        request(table, frequency)
    assert asked.value.option == option and answer in asked.value.choices
    found = request(table, frequency, **{option: answer}).settings("A")
    assert {key: found[key] for key in settings} == pytest.approx(settings)


def test_a_share_needs_a_unit_cost():
    table = "Item,Holding cost\nA,24%"
    assert request(table, defaults={"unit_cost": 50}).settings("A")["holding_cost"] == pytest.approx(1)
    assert request(table).fault("A").startswith("items.csv: 'Holding cost' is a share of the unit cost")


def test_costs_by_period_are_converted_too():
    assert read("Month,Annual holding cost\n2025-01,12\n2025-02,24").period_settings == {
        "holding_cost": [1, 2]
    }


def test_stock_may_be_owed_and_a_fault_names_the_table():
    assert request("Item,On hand\nA,-25").settings("A") == {"initial_stock": -25}
    faulty = request("Item,On hand\nA,some")
    with pytest.raises(InputError, match=r"^items\.csv: row 2, column B \('On hand'\): 'some'"):
        item_inputs(faulty.demand, None, 3, {}, faulty.table, {})


def test_a_cell_without_a_figure_says_that_it_takes_the_default():
    reading = read("Item,Set-up cost,Holding cost\nA,n/a,1\nB,5,1")
    assert reading.item_settings["A"] == {"holding_cost": 1}
    assert noted(reading, "set-up cost takes its default in 1 cell without a figure, such as 'n/a' at row 2")


def test_a_new_key_is_read_by_its_form(monkeypatch):
    for key in (
        Key("scrap", "Scrap", "", Group.RULE, Form.FRACTION),
        Key(
            "mode", "Supply mode", "", Group.RULE, Form.CHOICE, choices={"make": "Made here", "buy": "Bought"}
        ),
    ):
        monkeypatch.setitem(SETTINGS, key.name, key)
    patterns = {name: roles.pattern(words) for name, words in roles._setting_words().items()}
    monkeypatch.setattr(roles, "_PATTERNS", patterns | roles._PATTERNS)
    monkeypatch.setattr("slscc_core.reading.layout.columns.SETTING_ROLES", tuple(SETTINGS))
    try:
        rows = read("Item,Scrap,Supply mode\nA,5%,Bought\nB,0.1,make").item_settings
    finally:
        roles._role.cache_clear()
    assert rows == {"A": {"scrap": 0.05, "mode": "buy"}, "B": {"scrap": 0.1, "mode": "make"}}


def test_units_of_time():
    assert time_units("Hours per week") == ["hour", "week"]
    assert time_units("Run time (min)") == ["minute"]
    assert (length("hour", "minute"), length("year", "week"), length("week", "workday")) == (60, 52, 5)


@pytest.mark.parametrize(
    ("names", "page"), [(("Ёж", "Нож"), "cp1251"), (("螺丝", "杯"), "gbk"), (("ねじ", "皿"), "shift_jis")]
)
@pytest.mark.parametrize("legacy", ["sales", "items"])
def test_the_other_files_names_decide_the_code_page(names, page, legacy):
    texts = {
        "sales": "Item,Month,Qty\n" + "".join(f"{name},2025-0{t},5\n" for name in names for t in (1, 2)),
        "items": "Item,Set-up cost\n" + "".join(f"{name},7\n" for name in names),
    }
    sales, items = (read(text.encode(page if name == legacy else "utf-8")) for name, text in texts.items())
    series, settings, _ = item_inputs(sales, names[1], 3, {}, items, {})
    assert (series.item, settings) == (names[1], {"setup_cost": 7})
