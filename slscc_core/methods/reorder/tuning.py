"""Meet a target by one number: first the price of risk, then a shift of all points and levels."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slscc_core.methods.reorder.simulation import RatedRule, Simulation
from slscc_core.model.case import PROBABILITY_TOLERANCE
from slscc_core.model.reorder_rule import ReorderRule

SLACK = 1e-12  # rounding in a sum of risks
ROUNDING = 2 * PROBABILITY_TOLERANCE  # of the risk allowed
MOST_TRIALS = 40
PRICE_RANGE = (-9.0, 30.0)  # in natural logarithms, around a first guess


class Bracket(NamedTuple):
    """The last rules tried on each side of the risk allowed, and the setting that gave the safer one."""

    safe: RatedRule | None
    unsafe: RatedRule | None
    setting: float


class _Goal(NamedTuple):
    allowed: float
    window: float
    tight: bool  # no rule has less risk, so the risk does not show how much safety is needless

    @classmethod
    def on(cls, paths: Simulation, allowed: float, window: float) -> "_Goal":
        return cls(allowed, window, allowed <= paths.least_risk + ROUNDING)


def priced(
    paths: Simulation, rule_at: Callable[[float], ReorderRule], allowed: float, window: float
) -> Bracket:
    """Search the price of risk until the risk lies within the share `window` below `allowed`."""
    guess = _first_price(paths, allowed)

    def trial(setting: float) -> RatedRule:
        return paths.rated(rule_at(guess * math.exp(setting)))

    found = _search(trial, _Goal.on(paths, allowed, window), PRICE_RANGE, finest=window)
    return found._replace(setting=guess * math.exp(found.setting))


def shifted(
    paths: Simulation, rule: ReorderRule, allowed: float, window: float, first: int = 0
) -> RatedRule | None:
    """The rule moved up or down from period `first` on until it just meets the target; None if it cannot."""
    reach = float(paths.sold[-1].max()) + abs(paths.case.initial_stock) + float(paths.case.receipts.sum())
    unit = _deviation(paths) / 2 or reach / 100 or 1.0
    moved = np.arange(paths.case.horizon) >= first
    # Whole units go to one period after another, as a unit in all of them may be far too much.
    turns = (np.arange(paths.case.horizon) * 0.618 + 0.5) % 1

    def trial(setting: float) -> RatedRule:
        shift = moved * (np.floor(setting * unit + turns) if paths.whole else setting * unit)
        return paths.rated(ReorderRule(rule.reorder_point + shift, rule.order_up_to + shift))

    limit = 2 * reach / unit + 1
    return _search(trial, _Goal.on(paths, allowed, window), (-limit, limit), finest=window / 4).safe


def _search(
    trial: Callable[[float], RatedRule], goal: _Goal, limits: tuple[float, float], finest: float
) -> Bracket:
    """From a setting of 0, find where the risk meets the goal. It should fall e-fold for each unit."""
    allowed, window, tight = goal
    safe = unsafe = None
    setting, stride, floor = 0.0, 1.2, max(allowed / 20, 1e-9)
    high = low = over = under = 0.0
    for _ in range(MOST_TRIALS):
        rated = trial(setting)
        excess = math.log((rated.risk + floor) / (allowed * (1 - window / 2) + floor))
        if rated.risk <= allowed + SLACK:
            # The end that stays counts for less each time, or false position would creep.
            safe, high, under, over = rated, setting, excess, over * 0.7
            if not tight and rated.risk >= allowed * (1 - window) - ROUNDING:
                break
        else:
            unsafe, low, over, under = rated, setting, excess, under * 0.7
        if safe and unsafe:
            if high - low <= finest:
                break
            setting = low + (high - low) * (0.5 if tight else min(max(over / (over - under), 0.15), 0.85))
        elif setting in limits:
            break
        else:
            step = stride * (1.0 if tight else min(max(abs(excess), window), 1.5))
            setting, stride = min(max(setting + (-step if safe else step), limits[0]), limits[1]), stride * 2
    return Bracket(safe, unsafe, high if safe else low)


def _deviation(paths: Simulation) -> float:
    """The usual standard deviation of the demand that an order must cover."""
    lead = paths.lead_demand
    return float(np.sqrt(paths.average((lead - paths.average(lead)[:, None]) ** 2).mean()))


def _first_price(paths: Simulation, allowed: float) -> float:
    """Roughly what an average period would ask, by the newsvendor's balance."""
    case = paths.case
    holding, mean = float(case.holding_cost.mean()), float(paths.mean.mean())
    cycle = math.sqrt(2 * float(case.setup_cost.mean()) * holding * mean) + holding * mean
    safety = holding * _deviation(paths) / max(allowed, 0.1 / len(paths.weights))
    periods = case.horizon if case.target == "fill_rate" else case.horizon / 2
    return periods * (cycle + safety) or float(case.setup_cost.sum() + case.unit_cost.sum() * mean) or 1.0
