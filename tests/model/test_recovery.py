"""Recovery plans and quantities owed, against a brute force in whole numbers."""

import itertools
import random
from fractions import Fraction

import pytest

from slscc_core import Case, solve


def small_case(seed):
    rng = random.Random(seed)
    horizon = rng.randint(2, 4)
    firm = rng.randint(0, horizon)

    def row(count, choices):
        return [rng.choice(choices) for _ in range(count)]

    shares = row(rng.randint(2, 4), [1, 1, 2, 3]) if firm < horizon else [1]
    return {
        "firm": row(firm, range(5)),
        "later": [row(horizon - firm, [0, 0, 1, 2, 3, 6]) for _ in shares],
        "weights": [Fraction(share, sum(shares)) for share in shares],
        "settings": {
            "unit_cost": row(horizon, [1, 1, 4]),
            "setup_cost": row(horizon, [0, 3, 9]),
            "holding_cost": row(horizon, [0, 1, 2]),
            "service_level": rng.choice([0.5, 0.625, 0.75, 1]),
            "initial_stock": rng.randint(-3, 3),
            "holding_basis": rng.choice(["covered", "all"]),
            "receipts": row(horizon, [0, 0, 0, 3]),
            "lead_time": rng.choice([0, 0, 1, 2]),
            "capacity": rng.choice([[3] * horizon, row(horizon, [0, 2, 4, 7]), row(horizon, [2, 8])]),
            "min_lot": rng.choice([0, 0, 3]),
            "lot_multiple": rng.choice([1, 1, 2]),
        },
    }


def every_plan(firm, later, settings):
    """Each plan that the rules allow, with its stock by scenario and period."""
    sizes = [
        [0, *(q for q in range(max(settings["min_lot"], 1), most + 1) if q % settings["lot_multiple"] == 0)]
        if t >= settings["lead_time"]
        else [0]
        for t, most in enumerate(settings["capacity"])
    ]
    for lots in itertools.product(*sizes):
        flows = (
            [x + r - d for x, r, d in zip(lots, settings["receipts"], firm + row, strict=True)]
            for row in later
        )
        yield (
            lots,
            [list(itertools.accumulate(flow, initial=settings["initial_stock"]))[1:] for flow in flows],
        )


def brute_force(firm, later, weights, settings):
    """The soonest start of service, the least late units before it, and then the least cost."""
    horizon, everyone = len(settings["capacity"]), range(len(weights))
    groups = [
        group
        for size in everyone
        for group in itertools.combinations(everyone, size + 1)
        if sum(weights[j] for j in group) >= settings["service_level"]
    ]
    ranked = []
    for (lots, stock), group in itertools.product(every_plan(firm, later, settings), groups):
        start = max((t + 1 for j in group for t in range(horizon) if stock[j][t] < 0), default=0)
        backlog = sum(weights[j] * max(-stock[j][t], 0) for j in everyone for t in range(start))
        paying = everyone if settings["holding_basis"] == "all" or start == horizon else group
        cost = sum(
            settings["unit_cost"][t] * lots[t]
            + settings["setup_cost"][t] * (lots[t] > 0)
            + settings["holding_cost"][t]
            * sum(weights[j] * max(stock[j][t], 0) for j in (everyone if t < len(firm) else paying))
            for t in range(horizon)
        )
        ranked.append((start, backlog, cost))
    return min(ranked)


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_it_agrees_with_brute_force(first):
    kinds = set()
    for seed in range(first, first + 60):
        data = small_case(seed)
        start, backlog, cost = brute_force(**data)
        scenarios = {"scenarios": data["later"], "probabilities": list(map(float, data["weights"]))}
        case = Case(data["firm"], **(scenarios if data["later"][0] else {}), **data["settings"])
        result = solve(case, gap=0)
        assert (result.status == "infeasible") == bool(result.recovery) == (start > 0), seed
        assert result.shown.cost == pytest.approx(float(cost)), seed
        assert result.shown.status == "optimal"
        if result.recovery:
            assert result.recovery.service_from == (str(start + 1) if start < case.horizon else None), seed
            owed = (-result.recovery.evaluation.stock[:, :start]).clip(0).sum(axis=1)
            assert case.weights @ owed == pytest.approx(float(backlog)), seed
        kinds.add((start > 0) + (start == case.horizon))
    assert kinds == {0, 1, 2}  # on time, late, and never caught up


def test_the_figures_stay_null_beside_the_recovery():
    data = solve(Case([30, 20, 10], initial_stock=5, lead_time=1, setup_cost=50, holding_cost=1)).to_dict()
    assert (data["status"], data["cost"], data["production"]) == ("infeasible", None, None)
    expected = {"production": [0, 55, 0], "cost": 60, "service_from": "2", "expected_shortage": 25}
    assert data["recovery"].items() >= expected.items()


def test_no_order_is_late_only_because_a_later_one_must_be():
    recovery = solve(Case([20, 20, 20, 20, 50, 0], capacity=25, holding_cost=1)).recovery
    assert (recovery.production, recovery.expected_shortage) == ([25, 25, 25, 25, 25, 5], 5)


def test_what_is_owed_counts_as_short_while_it_waits():
    recovery = solve(Case([0, 10], initial_stock=-25, lead_time=1)).recovery
    assert (recovery.production, recovery.expected_shortage) == ([0, 35], 25)


@pytest.mark.parametrize("method", ["lot-path", "compact", "enumerate", "n-slscc", "branch-and-bound"])
def test_what_is_owed_is_made_up_first(method):
    case = Case([], [[10, 10], [20, 20]], initial_stock=-25, setup_cost=5, holding_cost=1)
    result = solve(case, method)
    assert result.production == pytest.approx([45, 20]) and result.cost == pytest.approx(25)
    assert Case.from_dict(case.to_dict()) == case


def test_rounding_in_what_is_owed_is_no_shortage():
    assert solve(Case([0], initial_stock=-0.9, lot_multiple=0.3, capacity=0.9)).service_level == 1


def test_a_horizon_within_the_lead_time_asks_for_a_longer_one():
    assert "lengthen the horizon to more than 3 periods" in solve(Case([5, 5], lead_time=3))._repr_html_()
