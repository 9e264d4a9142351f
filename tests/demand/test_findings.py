import numpy as np
import pytest

from benchmarks.findings import trials
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import KINDS
from slscc_core.demand.history import from_history
from tests.demand.made_up import YEAR, noisy, series

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def history(count=36, level=120, **changes):
    """A flat history, with the periods named as `at_9=1150` changed."""
    values = noisy([level] * count)
    for place, value in changes.items():
        values[int(place.removeprefix("at_"))] = value
    return values


def found(values, frequency="month", horizon=6, **edits):
    model = from_history(series(values, frequency), horizon, DemandEdits(**edits))
    return model, [(finding.kind, finding.periods, finding.action) for finding in model.findings]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_found_at_any_level_length_and_frequency(kind):
    hits, ratios = [], []
    for trial in trials(kind, 12, seed=2):
        model = from_history(trial.series, trial.future.shape[1])
        hits.append({finding.kind for finding in model.findings} == {kind})
        ratios.append((model.mean.sum() + 1) / (trial.future.sum(axis=1).mean() + 1))
    assert sum(hits) >= 10 and np.median(ratios) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("kind", ["clean", "intermittent"])
def test_ordinary_histories_raise_no_alarm(kind):
    assert not any(from_history(trial.series, 6).findings for trial in trials(kind, 24, seed=2))


@pytest.mark.parametrize(
    ("values", "frequency"),
    [
        (noisy(10 * 1.15 ** np.arange(36)), "month"),
        (noisy(np.tile(YEAR, 3) ** 2), "month"),
        (noisy([100, 100, 300] * 12), "month"),
        (noisy(([200] * 30 + [0] * 22) * 3), "week"),
        (noisy(([200] * 50 + [0] * 2) * 3), "week"),
        (noisy([500, 500, 500, 500, 900, 60, 20] * 12), "day"),
        (np.random.default_rng(0).poisson(2.5, 60), "month"),
        ([0, 0, 3, 0, 0, 0, 0, 8, 0, 2, 0, 0, 0, 0, 5] + [0] * 16, "month"),
    ],
    ids=["growth", "season", "quarter ends", "off season", "shutdown", "weekends", "few units", "spare part"],
)
def test_a_pattern_is_no_finding(values, frequency):
    assert not found(values, frequency)[1]


def test_spikes_that_recur_stay_as_risk():
    model, findings = found(history(at_3=700, at_10=900, at_17=650, at_30=800))
    assert findings == [("recurring_spikes", ("P4", "P11", "P18", "P31"), "kept")]
    paths = model.sample(20_000)
    assert np.mean(paths > 300) == pytest.approx(4 / 36, rel=0.1)
    assert np.median(paths) == pytest.approx(120, rel=0.05)


def test_a_last_spike_among_others_is_no_new_level():
    model, findings = found(history(at_3=700, at_17=650, at_30=900, at_35=800))
    assert [kind for kind, *_ in findings] == ["recurring_spikes"]
    assert np.median(model.sample(2000)) == pytest.approx(120, rel=0.05)


def test_a_giant_among_recurring_spikes_is_a_one_off():
    kinds = [kind for kind, *_ in found(history(at_3=400, at_10=450, at_17=380, at_30=9000))[1]]
    assert kinds == ["recurring_spikes", "one_off"]


def test_a_rise_in_the_last_two_periods_is_not_cleaned_away():
    model, findings = found(history(at_34=600, at_35=620))
    assert findings == [("one_off", ("P35", "P36"), "kept")] and model.mean[0] > 400


def test_a_stock_out_takes_in_the_period_in_which_stock_ran_out():
    assert found(history(at_33=50, at_34=0, at_35=0))[1] == [("stock_out", ("P34", "P35", "P36"), "left_out")]


def test_a_step_keeps_the_season_learnt_before_it():
    truth = np.tile(YEAR, 5) * np.where(np.arange(60) < 40, 6, 1)
    model, findings = found(noisy(truth[:48]), horizon=12)
    assert findings == [("step", ("P41",), "new_level")]
    assert model.mean == pytest.approx(truth[48:], rel=0.1)


def test_a_peak_of_several_weeks_keeps_its_shape():
    year = np.array([100] * 20 + [300, 700, 250] + [100] * 29)
    model, findings = found(noisy(np.tile(year, 3)[:122]), "week")
    assert [kind for kind, *_ in findings] == ["yearly_peak"]
    assert model.mean == pytest.approx(year[18:24], rel=0.1)


@pytest.mark.parametrize(
    ("values", "kind", "usual", "reversed_"),
    [
        (history(at_9=1200), "one_off", 120, 150),
        (history(at_3=700, at_10=900, at_17=650, at_30=800), "recurring_spikes", 190, 120),
        (history(at_2=600, at_14=600, at_26=600), "yearly_peak", 200, 120),
        (np.append(history(20), [0] * 12), "dead_item", 0, 120),
    ],
)
def test_reversing_a_finding_takes_the_other_view(values, kind, usual, reversed_):
    assert found(values)[0].mean.mean() == pytest.approx(usual, rel=0.06)
    model, _ = found(values, reverse=kind)
    assert model.mean.mean() == pytest.approx(reversed_, rel=0.06)
    assert model.findings[0].is_reversed and f"Drop --reverse {kind}" in model.warnings[0]


def test_a_figure_that_the_planner_gave_is_never_left_out():
    assert not found(history(), correct={"P10": 1200, "P36": 0})[1]


@pytest.mark.parametrize(
    ("values", "frequency", "kind", "level"),
    [
        ([263, 254, 247, 197, 260, 201, 272, 264, 595, 594, 564, 519, 531], "month", "step", 560),
        ([241, 334, 232, 141, 262, 332, 250, 153, 286, 373, 298, 178, 251, 0], "quarter", "stock_out", 270),
        (
            [14, 19, 12, 62, 7, 13, 4, 9, 15, 8, 12, 11, 10, 13, 11, 55, 9, 9, 14, 13, 8, 10, 7, 13],
            "month",
            "yearly_peak",
            15,
        ),
    ],
)
def test_what_is_glaring_is_found_in_a_short_noisy_history(values, frequency, kind, level):
    model, findings = found(values, frequency, horizon=12)
    assert [finding[0] for finding in findings] == [kind]
    assert model.mean[:4].mean() > 0.85 * level and model.mean.mean() < 1.35 * level
