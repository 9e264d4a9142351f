import pytest

from tests.reading.helpers import noted, read, refusal

# A mean of 100 and a standard deviation of 10: ±12.816 holds 80%, and ±19.6 holds 95%.
FORECASTS = {
    "Prophet": ("ds,yhat,yhat_lower,yhat_upper", "100,87.1845,112.8155"),
    "Prophet in full": (
        "ds,trend,yhat_lower,yhat_upper,trend_lower,trend_upper,additive_terms,additive_terms_lower,"
        "additive_terms_upper,weekly,weekly_lower,weekly_upper,yearly,yearly_lower,yearly_upper,"
        "multiplicative_terms,multiplicative_terms_lower,multiplicative_terms_upper,yhat",
        "90,87.1845,112.8155,89,91,10,10,10,4,4,4,6,6,6,0.0,0.0,0.0,100",
    ),
    "statsforecast": (
        "ds,unique_id,AutoARIMA,AutoARIMA-lo-95,AutoARIMA-lo-80,AutoARIMA-hi-80,AutoARIMA-hi-95,"
        "Naive,Naive-lo-80,Naive-hi-80",
        "A,100,80.4,87.1845,112.8155,119.6,7,1,9",
    ),
    "a model of one's own": ("ds,unique_id,LGBM2,LGBM2-lo-95,LGBM2-hi-95", "A,100,80.4,119.6"),
    "R forecast": (",Point Forecast,Lo 80,Hi 80,Lo 95,Hi 95", "100,87.1845,112.8155,80.4,119.6"),
    "R predict": ("date,fit,lwr,upr", "100,87.1845,112.8155"),
    "fable": ("Month,.model,.mean,95%_lower,95%_upper", "ets,100,80.4,119.6"),
    "statsmodels": ("date,mean,mean_se,mean_ci_lower,mean_ci_upper", "100,10,80.4,119.6"),
    "mean and sd": ("Month,Mean,Std Dev", "100,10"),
    "demand and sigma": ("period,demand,sigma", "100,10"),
    "quantiles": ("date,p10,p50,p90", "87.1845,100,112.8155"),
    "quantiles as shares": ("date,mean,0.1,0.5,0.9", "100,87.1845,99,112.8155"),
    "Excel": (
        "Date,Sales,Forecast(Sales),Lower Confidence Bound(Sales),Upper Confidence Bound(Sales)",
        ",100,80.4,119.6",
    ),
    "low and high": ("Month,Forecast,Low,High", "100,87.1845,112.8155"),
    "German": ("Monat,Prognose,Untergrenze,Obergrenze", "100,87.1845,112.8155"),
    "French": ("Mois,Prévision,Borne inférieure 95%,Borne supérieure 95%", "100,80.4,119.6"),
}


@pytest.mark.parametrize(("header", "row"), FORECASTS.values(), ids=FORECASTS)
def test_bounds_become_a_spread(header, row):
    reading = read(f"{header}\n2025-01-01,{row}\n2025-02-01,{row}")
    (series,) = reading.series.values()
    assert reading.kind == "forecast" and series.is_forecast
    assert series.values.tolist() == [100, 100]
    assert series.spread.tolist() == pytest.approx([10, 10], abs=1e-3)


def test_measures_in_rows():
    series = read(",Jan,Feb\nForecast,100,200\nStandard deviation,10,20").series["Forecast"]
    assert (series.values.tolist(), series.spread.tolist()) == ([100, 200], [10, 20])


def test_the_interval_is_stated_and_can_be_corrected():
    text = "ds,yhat,yhat_lower,yhat_upper\n2025-01-01,100,80.4,119.6\n2025-02-01,10,0,29.6"
    assert noted(read(text), "80% interval")
    assert read(text, interval=0.95).series["yhat"].spread.tolist() == pytest.approx([10, 10], abs=1e-3)


def test_columns_can_be_chosen():
    text = "month,a,b,c\n2025-01,100,80.4,119.6\n2025-02,100,80.4,119.6"
    reading = read(text, quantity_column=("a",), lower_column="b", upper_column="c", interval=0.95)
    assert reading.series["a"].spread.tolist() == pytest.approx([10, 10], abs=1e-3)


def test_a_forecast_without_bounds_has_no_spread():
    assert read("unique_id,ds,AutoETS\nA,2025-01-01,5\nA,2025-02-01,6").series["A"].spread is None


@pytest.mark.parametrize(
    "text",
    [
        "ds,yhat,sd\n2024-01-01,1,1\n2024-01-08,2,1\n2024-01-14,3,1\n2024-01-21,4,1",
        "ds,y,yhat,sd\n2024-01-01,5,1,1\n2024-02-01,5,2,1\n2024-03-01,,3,1\n2024-04-01,,4,1",
    ],
)
def test_the_fit_to_the_past_is_marked(text):
    reading = read(text)
    assert (reading.series["yhat"].fitted, reading.totals) == (2, {"yhat": 10})
    assert read(text, first_period="2024-01-01").series["yhat"].fitted == 0


def test_faulty_forecasts_are_refused():
    assert "row 3, column C" in str(refusal("ds,yhat,lower,upper\n2025-01,5,4,6\n2025-02,5,7,3"))
    assert "no forecast for 2025-02" in str(refusal("ds,yhat,sd\n2025-01,5,1\n2025-02,,1\n2025-03,5,1"))
    assert "row 3, column C" in str(refusal("ds,yhat,sd\n2025-01,5,1\n2025-02,5,\n2025-03,5,1"))
