"""The XLS format. `synthetic_costs.xls` has made-up items, and a sheet of notes with a cell at IV65536."""

from pathlib import Path

from tests.reading.helpers import read, refusal

COSTS = (Path(__file__).parent / "synthetic_costs.xls").read_bytes()


def test_an_error_cell_stops_its_item_and_a_blank_does_not():
    reading = read(COSTS)
    assert list(reading.faults) == ["B"]
    assert "row 3, column D ('Capacity'): #REF!" in reading.faults["B"]
    assert reading.item_settings["C"] == {"unit_cost": 5, "holding_cost": 0.24}


def test_formats_show_percentages_and_dates():
    reading = read(COSTS)
    assert reading.units["holding_cost"].share
    assert reading.head[2]["E"] == "2025-03-03"


def test_a_file_that_is_cut_short_is_refused():
    assert "damaged" in str(refusal(COSTS[:2000]))
