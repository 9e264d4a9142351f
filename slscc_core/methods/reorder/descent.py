"""Improve a rule on the paths themselves, which show what the recursion cannot: demand that is correlated.

For one period at a time, every path is run to the end with no order and with each of a few levels.
Sorting the paths by position then gives the figures of every reorder point at once.
"""

from collections.abc import Callable

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.methods.reorder.simulation import PathState, RatedRule, Simulation
from slscc_core.methods.reorder.tuning import SLACK
from slscc_core.model.reorder_rule import ReorderRule

NEARBY = np.array([-1, -0.4, -0.12, 0.12, 0.4, 1])  # levels around the present one, in deviations
MOST_EXACT_LEVELS = 150
APART = 1000  # times the rounding error: positions that a reorder point can tell apart


class PeriodDescent:
    """Sweeps from the last period back to `first`, within a `budget` of simulated path-periods.

    On a sample, a change must gain `evidence` standard errors, so that the rule does not learn noise.
    """

    def __init__(
        self, paths: Simulation, budget: float, evidence: float, stop: Callable[[], bool], first: int = 0
    ) -> None:
        self.paths, self.budget, self.evidence, self.stop, self.first = paths, budget, evidence, stop, first

    def at_price(self, rule: ReorderRule, price: float) -> RatedRule:
        """Lower cost + `price` × risk."""
        return self._descend(rule, price, np.inf)

    def within(self, rule: ReorderRule, allowed: float) -> RatedRule:
        """Lower the cost, with the risk kept to `allowed`."""
        return self._descend(rule, 0.0, allowed + SLACK)

    def _descend(self, rule: ReorderRule, price: float, allowed: float) -> RatedRule:
        paths, changed = self.paths, True
        rule = ReorderRule(rule.reorder_point.copy(), rule.order_up_to.copy())
        periods = paths.decisions - self.first
        while changed and self.budget >= (len(NEARBY) + 4) * len(paths.weights) * periods**2 / 2:
            states, changed = [paths.start], False
            for t in range(paths.decisions - 1):
                states.append(paths.follow(rule, t, states[-1]))
            for t in reversed(range(self.first, paths.decisions)):
                if self.stop():
                    return paths.rated(rule)
                changed |= self._improve(rule, t, states[t], price, allowed)
        return paths.rated(rule)

    def _improve(self, rule: ReorderRule, t: int, state: PathState, price: float, allowed: float) -> bool:
        """Give period t its best point and level, and say whether they changed."""
        paths, levels = self.paths, self._levels(rule, t, state.position)
        wanted = np.append(-np.inf, levels)[:, None] - state.position
        end = paths.finish(rule, t + 1, paths.order(t, state, np.where(wanted > paths.noise, wanted, 0)))
        self.budget -= max(wanted.size, 3000) * (paths.decisions - t)
        order = np.argsort(state.position, kind="stable")
        position, weights = state.position[order], paths.weights[order]
        risk = np.broadcast_to(end.risk, wanted.shape)[:, order]
        value = end.cost[:, order] + price * risk
        values = by_count(value * weights)
        present = int((position <= rule.reorder_point[t] + paths.noise).sum())
        before = values[0, present]
        values[:, 1:-1][:, np.diff(position) <= APART * paths.noise] = np.inf  # no point parts these paths
        if allowed < np.inf:
            values[by_count(risk * weights) > allowed] = np.inf
        best, count = divmod(int(values.argmin()), values.shape[1])
        ranks = np.arange(len(position))
        gains = np.where(ranks < present, value[1], value[0])
        gains -= np.where(ranks < count, value[best + 1], value[0])
        gain = before - values[best, count]
        if not gain > 1e-7 * abs(before) + self.evidence * np.sqrt((weights**2 * (gains - gain) ** 2).sum()):
            return False
        rule.order_up_to[t] = levels[best]
        rule.reorder_point[t] = min(
            parting_point(paths, rule.reorder_point[t], position, count), levels[best]
        )
        return True

    def _levels(self, rule: ReorderRule, t: int, position: Floats) -> Floats:
        """The levels to try, starting with the present one."""
        paths = self.paths
        lasting = paths.lasting(t)
        means = paths.average(lasting)
        level = means[0] if np.isnan(rule.order_up_to[t]) else rule.order_up_to[t]
        end = int(np.abs(means - level).argmin())
        deviation = np.sqrt(paths.average((lasting[end] - means[end]) ** 2)) or means[end] / 10
        longer_or_shorter = level - means[end] + means[[max(end - 1, 0), min(end + 1, len(means) - 1)]]
        tried = [level + deviation * NEARBY, longer_or_shorter]
        if not self.evidence and (exact := lasting[: end + 3]).size <= MOST_EXACT_LEVELS:
            tried += [
                exact.ravel(),
                level + deviation * NEARBY / 10,
                position + paths.lots(t, np.full(1, paths.noise)),
            ]
        others = np.concatenate(tried)
        return np.append(level, np.unique(others.round() if paths.whole else others))


def by_count(figures: Floats) -> Floats:
    """Totals by level and by the number of paths that order.

    `figures` has a row for no order and one for each level, and its paths by rising position.
    """
    waiting = figures[..., :1, :]
    change = np.concatenate([np.zeros_like(figures[..., 1:, :1]), figures[..., 1:, :] - waiting], axis=-1)
    return waiting.sum(axis=-1, keepdims=True) + change.cumsum(axis=-1)


def parting_point(paths: Simulation, near: float, position: Floats, count: int) -> float:
    """The reorder point closest to `near` at which the first `count` of the rising positions order."""
    low = position[count - 1] if count else position[0] - max(paths.mean.mean(), 1.0)
    if count == len(position):
        return float(np.fmax(near, low))
    high = position[count] - (1 if paths.whole else (position[count] - low) / 4)
    return float(np.fmax(np.fmin(near, high), low if count else -np.inf))
