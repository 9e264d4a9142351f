import pytest

from slscc_core import InputError
from slscc_core.reading import Question
from tests.reading.helpers import noted, read, refusal

TABLES = {
    "side by side": "Period,Low,Base,High\nProbability,0.2,0.5,0.3\n1,80,100,120\n2,70,110,150",
    "probability last": "Month,Low,Base,High\nJan,80,100,120\nFeb,70,110,150\nTotal,150,210,270\n\n"
    "Prob.,20%,50%,30%",
    "probability above": "Probability,0.2,0.5,0.3\nPeriod,Low,Base,High\n1,80,100,120\n2,70,110,150",
    "in the headings": "Period,Low (20%),Base (50%),High (30%)\n1,80,100,120\n2,70,110,150",
    "one a row": "scenario,probability,1,2\nLow,0.2,80,70\nBase,0.5,100,110\nHigh,0.3,120,150",
    "percentages": "Name,Jan,Feb,Probability (%)\nLow,80,70,20\nBase,100,110,50\nHigh,120,150,30",
    "weights": "Scenario,Weight,t1,t2,Total\nLow,2,80,70,150\nBase,5,100,110,210\nHigh,3,120,150,270",
    "fractions": "case,p,d1,d2\nLow,1/5,80,70\nBase,1/2,100,110\nHigh,3/10,120,150",
    "demand_1": "name,prob,demand_1,demand_2\nLow,.2,80,70\nBase,.5,100,110\nHigh,.3,120,150",
    "any labels": "Scenario,Chance,Spring,Summer\nLow,0.2,80,70\nBase,0.5,100,110\nHigh,0.3,120,150",
    "German": "Szenario;Wahrscheinlichkeit;KW 1;KW 2\nLow;20 %;80;70\nBase;50 %;100;110\nHigh;30 %;120;150",
    "expected row": "Scenario,Probability,P1,P2\nLow,0.2,80,70\nBase,0.5,100,110\nHigh,0.3,120,150\n"
    "Expected,,102,114",
    "long": "scenario,period,demand,probability\nLow,1,80,0.2\nLow,2,70,0.2\nBase,1,100,0.5\nBase,2,110,0.5\n"
    "High,1,120,0.3\nHigh,2,150,0.3",
    "long, said once": "Période;Scénario;Probabilité;Demande\n1;Low;0,2;80\n1;Base;0,5;100\n1;High;0,3;120\n"
    "2;Low;;70\n2;Base;;110\n2;High;;150",
}


@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_every_layout_gives_the_same_case(text):
    reading = read(text)
    scenarios = reading.to_case().scenarios
    assert reading.kind == "scenarios"
    assert scenarios.names == ("Low", "Base", "High")
    assert scenarios.demand.tolist() == [[80, 70], [100, 110], [120, 150]]
    assert scenarios.probability.tolist() == pytest.approx([0.2, 0.5, 0.3])
    assert reading.totals == {"Low": 150, "Base": 210, "High": 270}


@pytest.mark.parametrize(
    "text",
    [
        "Low,High\n1,3\n2,4",
        ",Low,High\n0,1,3\n1,2,4",
        "date,s1,s2\n2025-01-01,1,3\n2025-02-01,2,4",
        "week,A,B\n1,1,3\n2,2,4",
        "month,Price cut,Base\nMay,1,3\nJune,2,4",
        "month,demand_low,demand_high,price\n2025-01,1,3,9\n2025-02,2,4,9",
        "Period,1,2\nLow,1,2\nHigh,3,4",
        ",Jan,Feb\nDry,1,2\nWet,3,4",
        "scenario,1,2\n1,1,2\n2,3,4",
        "Low,1,2\nHigh,3,4",
        "probability,t1,t2\n0.5,1,2\n0.5,3,4",
        "scenario_id,t,d\n1,1,1\n1,2,2\n2,1,3\n2,2,4",
        "item,month,low,high\nA,2025-01,1,3\nA,2025-02,2,4",
    ],
)
def test_sparer_tables(text):
    case = read(text).to_case()
    assert (case.demand.tolist(), case.weights.tolist()) == ([[1, 2], [3, 4]], [0.5, 0.5])


@pytest.mark.parametrize(
    "text",
    [
        "period,low,high\n1,50,50\n2,1,3\n3,2,4",
        "period,firm,low,high\n1,50,,\n2,,1,3\n3,,2,4",
        "period,firm,low,high\n1,50,0,0\n2,0,1,3\n3,0,2,4",
        "period,firm,low,high\n1,yes,50,50\n2,no,1,3\n3,no,2,4",
        "scenario,probability,1,2,3\nFirm,,50,,\nlow,0.5,,1,2\nhigh,0.5,,3,4",
        "scenario,period,demand\nfirm,1,50\nlow,2,1\nlow,3,2\nhigh,2,3\nhigh,3,4",
    ],
)
def test_firm_periods(text):
    reading = read(text)
    assert reading.to_case().firm_demand.tolist() == [50]
    assert reading.to_case().scenarios.demand.tolist() == [[1, 2], [3, 4]]
    assert reading.totals == {"low": 53, "high": 57}
    assert read(text, firm_periods=0).to_case().firm_periods == 0
    assert "cannot be firm" in str(refusal(text, firm_periods=2))


@pytest.mark.parametrize(
    "text",
    [
        "period,low,high,Set-up cost,holding_cost\n1,1,3,100,0.5\n2,2,4,120,0.5",
        "scenario,1,2\nlow,1,2\nhigh,3,4\nSetup cost,100,120\nHolding cost,0.5,0.5",
        "scenario,period,demand,setup cost,holding cost\nlow,1,1,100,.5\nlow,2,2,120,.5\nhigh,1,3,100,.5\n"
        "high,2,4,120,.5",
    ],
)
def test_costs_beside_the_scenarios_are_used_and_settings_override_them(text):
    reading = read(text)
    case = reading.to_case(holding_cost=2, service_level=0.9)
    assert reading.case_keys == ("setup_cost", "holding_cost")
    assert case.demand.tolist() == [[1, 2], [3, 4]]
    assert (case.setup_cost.tolist(), case.holding_cost.tolist(), case.service_level) == (
        [100, 120],
        [2, 2],
        0.9,
    )


def test_demand_that_counts_up_is_not_a_header():
    assert read("Period,Low,High\n1,2,3\n2,3,4").totals == {"Low": 5, "High": 7}


def test_statistics_beside_the_scenarios_are_left_out():
    assert list(read("week,s1,s2,s3,Mean,Std\n1,1,2,6,3,2\n2,1,2,9,4,3").totals) == ["s1", "s2", "s3"]
    assert list(read("week,Min,Most likely,Max\n1,1,2,6\n2,1,2,9").totals) == ["Min", "Most likely", "Max"]


def test_one_series_with_costs_is_all_firm():
    case = read("month,demand,setup cost\n1,69,85\n2,29,102").to_case()
    assert (case.firm_demand.tolist(), case.setup_cost.tolist()) == ([69, 29], [85, 102])


def test_a_table_that_does_not_show_its_kind_says_how_it_was_read():
    text = "month,Dry,Wet\n2025-01,1,3\n2025-02,2,4"
    assert noted(read(text), "read as separate items")
    with pytest.raises(InputError, match="--kind scenarios"):
        read(text).to_case()
    assert read(text, kind="scenarios").to_case() == read(text, prefer="scenarios").to_case()
    assert read("item,W1,W2\nA,1,2\nB,3,4", prefer="scenarios").kind == "history"


def test_a_bare_grid_of_figures_asks_which_way():
    assert isinstance(question := refusal("10,25,31\n42,57,66"), Question) and question.option == "layout"
    assert read("10,25,31\n42,57,66", layout="across").to_case().demand.shape == (2, 3)
    assert read("10,25,31\n42,57,66", layout="down").to_case().demand.shape == (3, 2)


def test_scenarios_of_several_items_ask_for_one():
    text = "item,month,low,high\nA,1,1,3\nA,2,2,4\nB,1,5,7\nB,2,6,8"
    assert list(refusal(text).choices) == ["item=A", "item=B"]
    assert read(text, where=("item=B",)).totals == {"low": 11, "high": 15}


def test_probabilities_that_miss_one_are_reported():
    assert noted(read("scenario,probability,1,2\na,0.33,1,2\nb,0.33,3,4\nc,0.33,5,6"), "add up to 0.99")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period,low,high\n1,1,3\n2,,4", "row 3, column B ('low'): there is no figure"),
        ("scenario,1,2\nlow,1,2\nhigh,-3,4", "row 3, column B ('high'): '-3' is negative"),
        ("period,low,high\n1,1,3\n1,2,4", "row 3, column B ('low'): 'low' has a second figure"),
        ("period,low,low\n1,1,3\n2,2,4", "two columns are named 'low'"),
        ("scenario,period,demand\na,1,1\na,2,2\nb,1,3", "scenario 'b' has no row for period '2'"),
        ("scenario,p,1,2\na,0.5,1,2\nb,,3,4", "scenario 'b' has no probability"),
        ("scenario,p,1,2\na,0,1,2\nb,0,3,4", "every probability is 0"),
        ("scenario,probability,1,2\na,0.5,1,2\nb,0.4,3,4", "add up to 0.9"),
        ("scenario,p,period,demand\na,.5,1,1\na,.4,2,1", "row 3, column B ('p'): '.4' differs"),
    ],
)
def test_an_error_names_the_place(text, message):
    assert message in str(refusal(text))
