"""Meet a target by one number: first the price of risk, then a shift of all points and levels."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slscc_core.methods.reorder.simulation import RatedRule, Simulation
from slscc_core.model.reorder_rule import ReorderRule

SLACK = 1e-12  # rounding in a sum of risks
PRICE_RANGE = (-9.0, 30.0)  # in natural logarithms, around a first guess


class Bracket(NamedTuple):
    """The last rules tried on each side of the risk allowed, and the setting that gave the safer one."""

    safe: RatedRule | None
    unsafe: RatedRule | None
    setting: float


def priced(
    paths: Simulation, rule_at: Callable[[float], ReorderRule], allowed: float, window: float
) -> Bracket:
    """Search the price of risk until the risk lies within the share `window` below `allowed`."""
    guess = _first_price(paths, allowed)

    def trial(setting: float) -> RatedRule:
        return paths.rated(rule_at(guess * math.exp(setting)))

    found = _search(trial, allowed, window, PRICE_RANGE, finest=window)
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
    return _search(trial, allowed, window, (-limit, limit), finest=window / 4).safe


def _search(
    trial: Callable[[float], RatedRule],
    allowed: float,
    window: float,
    limits: tuple[float, float],
    finest: float,
) -> Bracket:
    """From a setting of 0, find where the risk crosses `allowed`. It should fall e-fold for each unit."""
    safe = unsafe = None
    setting, stride, floor = 0.0, 1.2, max(allowed / 20, 1e-9)
    high = low = over = under = 0.0
    for _ in range(40):
        rated = trial(setting)
        excess = math.log((rated.risk + floor) / (allowed * (1 - window / 2) + floor))
        if rated.risk <= allowed + SLACK:
            safe, high, under, over = rated, setting, excess, over * 0.7
            if rated.risk >= allowed * (1 - window) - 2e-9:
                break
        else:
            unsafe, low, over, under = rated, setting, excess, under * 0.7
        if safe and unsafe:
            if high - low <= finest:
                break
            setting = low + (high - low) * min(max(over / (over - under), 0.15), 0.85)
        elif setting in limits:
            break
        else:
            step = math.copysign(min(max(abs(excess), window), 1.5), -1 if safe else 1)
            setting, stride = min(max(setting + stride * step, limits[0]), limits[1]), stride * 2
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
    safety = holding * _deviation(paths) / max(allowed, 1e-9)
    periods = case.horizon if case.target == "fill_rate" else case.horizon / 2
    return periods * (cycle + safety) or float(case.setup_cost.sum() + case.unit_cost.sum() * mean) or 1.0
