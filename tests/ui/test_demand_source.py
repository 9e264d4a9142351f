"""The file that the Demand and Backtest pages share."""

from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from slscc_core.reading import ReadOptions
    from slscc_ui.widgets.demand_source import SLOT, chosen_file
    from slscc_ui.widgets.upload import held, hold

    if not held(SLOT):
        text = "Month,Actual,Forecast\n2025-01,5,6\n2025-02,7,6\n2025-03,,8\n2025-04,,9"
        hold(SLOT, "synthetic.csv", text.encode(), ReadOptions())
    reading = chosen_file("File", st.session_state["prefer"])
    st.session_state["found"] = reading.kind, reading.totals


def test_a_backtest_gets_the_sales_and_a_plan_the_forecast(monkeypatch):
    monkeypatch.setattr("slscc_ui.widgets.upload.forget", lambda slot: None)  # jobs need a served page
    app = AppTest.from_function(page, default_timeout=300)
    for prefer, found in (("history", ("history", {"Actual": 12})), (None, ("forecast", {"Forecast": 29}))):
        app.session_state["prefer"] = prefer
        assert not app.run().exception
        assert app.session_state["found"] == found
