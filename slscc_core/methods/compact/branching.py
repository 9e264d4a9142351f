"""Split a domain in two where the relaxation's answers disagree most.

Splitting on the level in one period settles many scenarios and set-ups at once. One set-up or scenario is
the last resort.
"""

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.grid import Grid
from slscc_core.methods.compact.pricing import DualSolution
from slscc_core.model.tree import Decision

SETUP_STAKE = 0.1  # of its cost: a split on a set-up lifts the bound less than one on a scenario
Halves = dict[Decision, Domain]


def split(domain: Domain, grid: Grid, answer: DualSolution) -> Halves:
    """The two halves of a domain, by the decision that makes each; none if nothing is in doubt."""
    earned = np.zeros(len(grid.scenarios))
    earned[grid.linked] = answer.prices.sum(axis=0)
    return _on_level(domain, grid, answer, earned) or _on_choice(domain, grid, answer, earned)


def _on_level(domain: Domain, grid: Grid, answer: DualSolution, earned: Floats) -> Halves:
    """The period and level with most money in doubt between the paths above it and those below."""
    doubt = (earned * np.sqrt(answer.given_up * (1 - answer.given_up) + 1e-9))[grid.linked]
    levels = np.sort(answer.levels.T, axis=1)  # [period, path]
    short = np.array([(need > level[:, None]) @ doubt for need, level in zip(grid.need, levels, strict=True)])
    spread = (short - short.mean(axis=1, keepdims=True)).cumsum(axis=1)[:, :-1]
    limits = (levels[:, :-1] + levels[:, 1:]) // 2 * grid.step
    # Where levels are rounded, paths one step apart would both stay in one half.
    is_gap = np.diff(levels, axis=1) > (not grid.exact)
    spread *= is_gap & (domain.low[:, None] <= limits) & (limits < domain.high[:, None])
    if spread.max(initial=0) <= 1e-9 * earned.sum():
        return {}
    period, path = map(int, np.unravel_index(spread.argmax(), spread.shape))
    limit, instance = float(limits[period, path]), grid.instance
    below, above = domain.split_on_level(period, limit, limit + instance.grain)
    made = limit * instance.unit
    return {Decision("supply", period, False, made): below, Decision("supply", period, True, made): above}


def _on_choice(domain: Domain, grid: Grid, answer: DualSolution, earned: Floats) -> Halves:
    """The set-up or scenario with most money in doubt."""
    shares = np.concatenate([answer.setups, answer.given_up])
    may_set_up = domain.lots.any(axis=1) & ~domain.forced_setups
    is_open = np.concatenate([may_set_up, domain.undecided[grid.scenarios]])
    is_open[0] = False  # period 0 starts a lot either way
    stake = np.concatenate([SETUP_STAKE * grid.instance.case.setup_cost, earned])
    doubt = np.minimum(shares, 1 - shares) * is_open
    if doubt.max() < 1e-3:
        return {}
    choice, horizon = int(np.argmax(doubt * (stake + 1e-9 * (stake.max() or 1)))), len(domain.low)
    if choice < horizon:
        made, idle = domain.split_on_setup(choice)
        return {Decision("setup", choice, True): made, Decision("setup", choice, False): idle}
    scenario = int(grid.scenarios[choice - horizon])
    covered, given_up = domain.split_on_scenario(scenario)
    return {Decision("given_up", scenario, False): covered, Decision("given_up", scenario, True): given_up}
