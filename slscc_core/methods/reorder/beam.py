"""A beam search over rules, for scenarios so few that the position tells which one is under way.

A partial rule is judged by its cost so far, plus what each scenario would cost from there if it were known.
"""

import numpy as np

from slscc_core.common.arrays import Floats, Ints
from slscc_core.methods.reorder.descent import APART, by_count, parting_point
from slscc_core.methods.reorder.recursion import Recursion
from slscc_core.methods.reorder.simulation import PathState, Simulation
from slscc_core.methods.reorder.tuning import SLACK
from slscc_core.model.reorder_rule import ReorderRule

CELLS = 600_000  # partial rules × levels × scenarios, over all periods
LONGEST_LOT = 8  # periods; the guide's level stands for longer ones
POINTS = 300


class Beam:
    """The search on one set of paths. `guide` is a good rule, whose points are kept where they fit."""

    def __init__(self, paths: Simulation, guide: ReorderRule, price: float) -> None:
        self.paths, self.guide = paths, guide
        self.known = [Recursion(Simulation(paths.case, path[None]), POINTS) for path in paths.demand.T]
        for recursion in self.known:
            recursion.rule(price)

    @staticmethod
    def width(paths: Simulation) -> int:
        """How many partial rules can be kept."""
        return CELLS // (len(paths.weights) ** 2 * min(paths.decisions, LONGEST_LOT) * paths.decisions)

    def best_rule(self, price: float, allowed: float) -> ReorderRule | None:
        """The rule of least cost + `price` × risk that was found, with at most the risk `allowed`."""
        paths, steps = self.paths, []
        state = PathState(*(values[None] for values in vars(paths.start).values()))
        for t in range(paths.decisions):
            levels = np.append(paths.lasting(t)[:LONGEST_LOT], self.guide.order_up_to[t])
            levels = np.unique(levels[~np.isnan(levels)])
            order = state.position.argsort(axis=1, kind="stable")
            scores = self._scores(t, state, levels, order, price, allowed)
            # Equal scores are one state reached in several ways.
            distinct, firsts = np.unique(scores.astype(np.float32), return_index=True)
            kept = firsts[np.isfinite(distinct)][: self.width(paths)]
            if not len(kept):
                return None
            parent, level, count = np.unravel_index(kept, scores.shape)
            before = PathState(*(values[parent] for values in vars(state).values()))
            ordering = order[parent].argsort(axis=1) < count[:, None]
            state = paths.order(t, before, (levels[level, None] - before.position) * ordering)
            steps.append((parent, levels[level], count, before.position))
        rule, best = ReorderRule(self.guide.reorder_point.copy(), self.guide.order_up_to.copy()), 0
        for t, (parent, chosen, count, position) in reversed(list(enumerate(steps))):
            if count[best]:
                rule.order_up_to[t] = chosen[best]
            point = parting_point(paths, rule.reorder_point[t], np.sort(position[best]), count[best])
            rule.reorder_point[t], best = np.minimum(point, rule.order_up_to[t]), parent[best]
        return rule

    def _scores(
        self, t: int, state: PathState, levels: Floats, order: Ints, price: float, allowed: float
    ) -> Floats:
        """By partial rule, level and the number of paths that order; infinite where that is no rule."""
        paths, rising = self.paths, order[:, None]
        each = PathState(*(values[:, None] for values in vars(state).values()))
        wanted = np.maximum(np.append(-np.inf, levels)[:, None] - each.position, 0)
        after = paths.order(t, each, wanted)
        rest = np.stack(
            [known.value(t + 1, after.position[..., j]) for j, known in enumerate(self.known)], -1
        )
        risk = np.broadcast_to(after.risk, wanted.shape)
        scores, risks = (
            by_count(np.take_along_axis(figures * paths.weights, rising, -1))
            for figures in (after.cost + rest + price * risk, risk)
        )
        position = np.take_along_axis(each.position, rising, -1)
        apart = np.diff(position, append=np.inf) > APART * paths.noise
        scores[..., 1:][~(apart & (levels[:, None] - position > APART * paths.noise))] = np.inf
        return np.where(risks <= allowed + SLACK, scores, np.inf)
