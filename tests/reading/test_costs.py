import pytest

from tests.reading.helpers import noted, read, refusal


@pytest.mark.parametrize(
    "text",
    [
        "period,unit_cost,setup_cost,holding_cost\n1,10,300,0.5\n2,11,1200,0.5",
        "Month,Unit cost ($),Set-up cost,Holding cost per unit per month,Note\nJan,$10.00,$300,$0.50,\n"
        'Feb,$11.00,"$1,200",$0.50,peak',
        "Cost,Jan,Feb\nUnit cost,10,11\nSetup cost,300,1200\nHolding cost,0.5,0.5",
        "Period,1,2\nUnit cost,10,11\nSetup,300,1200\nHolding,0.5,0.5",
        "unit cost,setup cost,holding cost\n10,300,0.5\n11,1200,0.5",
        "Monat;Stückkosten;Rüstkosten;Lagerkosten\n2025-02;11 €;1.200 €;0,5 €\n2025-01;10 €;300 €;0,5 €",
        "Mois;Coût unitaire;Coût de lancement;Coût de stockage\njanvier;10;300;0,5\nfévrier;11;1 200;0,5",
        "Mes;Coste unitario;Coste de preparación;Coste de almacenamiento\nene;10;300;0,5\nfeb;11;1200;",
    ],
)
def test_costs_by_period(text):
    reading = read(text)
    assert reading.kind == "costs"
    assert reading.period_settings == {
        "unit_cost": [10, 11],
        "setup_cost": [300, 1200],
        "holding_cost": [0.5, 0.5],
    }


def test_costs_by_item():
    reading = read("""
        SKU,Description,Unit cost,Setup,On hand,Service level,MOQ,Multiple,Lead time,Capacity,Holding basis
        007,Bolt,1.5,100,20,95%,50,10,2,900,all
        NA,Nut,,80,0,90,,,,,
        C,Pin,,,,0.99,,,,,
    """)
    assert reading.item_settings == {
        "007": {
            "unit_cost": 1.5,
            "setup_cost": 100,
            "initial_stock": 20,
            "service_level": 0.95,
            "min_lot": 50,
            "lot_multiple": 10,
            "lead_time": 2,
            "capacity": 900,
            "holding_basis": "all",
        },
        "NA": {"setup_cost": 80, "initial_stock": 0, "service_level": 0.9},
        "C": {"service_level": 0.99},
    }
    assert noted(reading, "'Description'")


def test_costs_by_item_and_period():
    reading = read("item,period,setup cost,stock\nA,1,10,5\nA,2,20,\nB,1,30,\nB,2,40,")
    assert reading.item_settings == {
        "A": {"setup_cost": [10, 20], "initial_stock": 5},
        "B": {"setup_cost": [30, 40]},
    }


def test_a_date_in_an_item_table_does_not_make_it_periodic():
    reading = read("item,setup cost,last updated\nA,10,2024-01-15\nB,30,2024-03-20")
    assert reading.item_settings == {"A": {"setup_cost": 10}, "B": {"setup_cost": 30}}


def test_a_cost_beside_sales_is_not_a_cost_table():
    assert read("date,item,qty,unit cost\n2024-01-01,A,5,2\n2024-01-02,A,6,2").totals == {"A": 11}


@pytest.mark.parametrize(
    ("key", "cell"),
    [
        ("setup_cost", "-1"),
        ("setup_cost", "tbd"),
        ("service_level", "120"),
        ("lead_time", "1.5"),
        ("holding_cost", "20%"),
    ],
)
def test_a_faulty_cell_stays_text_and_stops_only_its_item(key, cell):
    reading = read(f"item,{key}\nA,1\nB,{cell}")
    assert reading.item_settings == {"A": {key: 1}, "B": {key: cell}}
    assert noted(reading, f"1 item cannot be planned. See row 3, column B ('{key}'): '{cell}'")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period,setup cost\n1,10\n2,-1", "row 3, column B ('setup cost'): '-1' is not a valid set-up cost"),
        ("period,holding cost\n1,20%\n2,20%", "is a percentage"),
        ("item,setup cost\nA,10\nA,20", "row 3, column B ('setup cost'): '20' differs"),
        ("period,setup cost\n1,10\n2,\n3,30", "no figure for period '2'"),
    ],
)
def test_an_error_names_the_place(text, message):
    assert message in str(refusal(text))
