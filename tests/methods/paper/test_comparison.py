"""The three models side by side, as Compare methods shows them."""

import numpy as np
import pytest

from benchmarks.recipe import recipe_case
from slscc_core.charts.lesson import MOST_LINES, envelope_chart, lp_bound_chart, z_chart
from slscc_core.teaching.formulations import compare_methods
from tests.trees import TEACHING


def test_each_model_has_a_better_lp_bound_and_lifting_takes_the_fewest_rows():
    entries = compare_methods(TEACHING)
    big_m, repaired, lifted = models = entries[:3]
    assert [entry.model for entry in models] == ["big-M", "repaired", "lifted"]
    assert [entry.result.cost for entry in models] == pytest.approx([3669] * 3)
    assert big_m.lp_bound < repaired.lp_bound < 0.99 * 3669 < lifted.lp_bound <= 3669
    assert lifted.rows < big_m.rows < repaired.rows
    assert {"n-slscc, repaired", "n-slscc, lifted"} <= set(lp_bound_chart(entries, 3669).data[0].y)


def test_the_envelope_of_many_scenarios_is_drawn_over_a_spread_of_them():
    case = recipe_case(12, 500, 0.9)
    everyone = np.ones(500, bool)
    *lines, envelope = envelope_chart(case, everyone, ~everyone).data
    assert len(lines) == MOST_LINES
    assert max(line.y[-1] for line in lines) == case.cumulative_demand.max()
    assert list(envelope.y) == case.cumulative_demand.max(axis=0).tolist()


def test_of_many_z_the_fractional_and_the_decided_are_shown():
    z = np.append(np.ones(30), [0.25, 0, 0])
    *_, labels = z_chart(recipe_case(6, 33, 0.05), z, decided=[32]).data
    assert labels.text[-2:] == (" 0.25", " 0 fixed")
