"""From the recursion's rules to the cheapest one that meets the target on the paths."""

from collections.abc import Callable

import numpy as np

from slscc_core.methods.reorder.beam import Beam
from slscc_core.methods.reorder.descent import PeriodDescent
from slscc_core.methods.reorder.recursion import Recursion
from slscc_core.methods.reorder.simulation import RatedRule, Simulation, idle_rule
from slscc_core.methods.reorder.tuning import SLACK, priced, shifted
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.model.scenarios import FEWEST_SAMPLED

POINTS = 1000  # on the grid of positions
CELLS = 6.5e6  # path-periods that the descent may simulate
EVIDENCE = 2.0  # standard errors
NARROWEST_BEAM = 3
PRICE_WINDOW, SHIFT_WINDOW = 0.02, 0.002  # shares of the risk allowed that may go unused


def best_rule(paths: Simulation, stop: Callable[[], bool], opening: ReorderRule | None = None) -> ReorderRule:
    """The cheapest rule found that meets the target, or comes as near as the plant can.

    With `opening`, the first period is as in that rule, unless the target is then out of reach.
    """
    if not paths.decisions:
        return idle_rule(paths.case.horizon)
    is_sample = bool(opening) or (len(paths.weights) >= FEWEST_SAMPLED and not np.ptp(paths.weights))
    first, allowed = int(bool(opening)), paths.allowed_risk()
    descent = PeriodDescent(paths, CELLS, EVIDENCE * is_sample, stop, first)
    starts, price = _priced_rules(paths, allowed, opening)
    if not is_sample and Beam.width(paths) >= NARROWEST_BEAM and not stop():
        beam = Beam(paths, starts[0], price)
        # Among few scenarios the risk comes in lumps, for which no one price is right.
        starts += filter(None, (beam.best_rule(charge, allowed) for charge in {price, price / 8}))
    found: list[RatedRule | None] = []
    for rule in starts:
        plain, better = paths.rated(rule), descent.at_price(rule, price)
        found += [plain, better]
        if paths.target != "shortage_cost":
            distinct = [plain] if better.cost == plain.cost else [plain, better]
            found += [shifted(paths, rated.rule, allowed, SHIFT_WINDOW, first) for rated in distinct]
    safe = {rated.cost: rated for rated in found if rated and rated.risk <= allowed + SLACK}
    if not safe:
        return best_rule(paths, stop) if opening else paths.safest_rule()
    ranked = [safe[cost] for cost in sorted(safe)]
    if not is_sample:
        descent = PeriodDescent(paths, CELLS / 2, 0, stop)
        ranked = [descent.within(rated.rule, allowed) for rated in ranked[:3]]
    return min(ranked, key=lambda rated: rated.cost).rule


def opened(rule: ReorderRule, opening: ReorderRule | None) -> ReorderRule:
    """The rule, with the first period of `opening` if there is one."""
    if opening is None:
        return rule
    return ReorderRule(
        np.append(opening.reorder_point[0], rule.reorder_point[1:]),
        np.append(opening.order_up_to[0], rule.order_up_to[1:]),
    )


def _priced_rules(
    paths: Simulation, allowed: float, opening: ReorderRule | None
) -> tuple[list[ReorderRule], float]:
    """The recursion's rules on both sides of the target, the safe one first, and the price between them."""
    recursion = Recursion(paths, POINTS)
    if paths.target == "shortage_cost":
        return [opened(recursion.rule(0), opening)], 0.0
    safe, unsafe, price = priced(
        paths, lambda price: opened(recursion.rule(price), opening), allowed, PRICE_WINDOW
    )
    rules = [rated.rule for rated in (safe, unsafe) if rated]
    if safe and safe.risk >= allowed * (1 - PRICE_WINDOW):
        return rules[:1], price
    return rules if safe else [*rules, opened(paths.safest_rule(), opening)], price
