"""SLSCC's own two policies, as a planner would use them period after period."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.common.words import percent
from slscc_core.methods.solving import solve
from slscc_core.model.case import Case
from slscc_core.planning.plan import late_periods_for, plan_case
from slscc_core.planning.reorder.opening import opening_rule
from slscc_core.planning.reorder.paths import OpeningPaths
from slscc_core.replanning.origin import Origin

PROMISED = "As promised"
SWEEP_SCENARIOS, SWEEP_GAP = 500, 0.01


class _Policy:
    """A run for each of the `fill_rates`, after one for the case's own target if the policy is `tested`."""

    def __init__(self, tested: bool, fill_rates: Sequence[float]) -> None:
        self.targets: list[dict[str, Any]] = [{}] * tested + [{"fill_rate": rate} for rate in fill_rates]
        self.settings = (PROMISED,) * tested + tuple(f"Planned for {percent(rate)}" for rate in fill_rates)

    def _cases(self, case: Case, policy: str, stock: Floats, due: Floats) -> list[Case]:
        return [
            case.replace(policy=policy, initial_stock=float(held), receipts=coming, **target)
            for target, held, coming in zip(self.targets, stock, due, strict=True)
        ]


class ReorderPolicy(_Policy):
    """Plan each period, and place the order that the plan says to place now."""

    def lots(self, origin: Origin, stock: Floats, due: Floats) -> Floats:
        """Each run's order, in its period of arrival."""
        lots = np.zeros(due.shape)
        lots[:, origin.case.lead_time] = [
            order_now(case, origin) for case in self._cases(origin.case, "reorder", stock, due)
        ]
        return lots


class FixedPolicy(_Policy):
    """Commit a whole horizon's lots, and plan again just in time for the periods after them."""

    def lots(self, origin: Origin, stock: Floats, due: Floats) -> Floats:
        """Each run's plan, or nothing while the last one runs."""
        case = origin.case
        if origin.period % (case.horizon - case.lead_time):
            return np.zeros(due.shape)
        # A fill rate is an average, to which a plan is hardly overfitted, so the sweep is not calibrated.
        sample = origin.paths.forecast[:SWEEP_SCENARIOS]
        plans = [
            solve(posed.replace(scenarios=sample), gap=SWEEP_GAP, watch=origin.watch).shown.production
            if target
            else _planned(posed, origin)
            for target, posed in zip(self.targets, self._cases(case, "fixed", stock, due), strict=True)
        ]
        return np.array(plans)


def order_now(case: Case, origin: Origin) -> float:
    """The first lot of `plan_case`, without the work on later periods where that cannot change it."""
    late = late_periods_for(case, origin.model, origin.seed)
    if late >= case.horizon or case.promise == 1 or not origin.options.get("calibrate", True):
        return _planned(case, origin)[case.lead_time]
    same_paths = case.target == origin.case.target
    paths = origin.paths if same_paths else OpeningPaths(case, origin.model, origin.seed)
    rule = opening_rule(case, paths, late)
    return float(rule.lots(case, np.zeros((1, case.horizon)))[0, case.lead_time])


def _planned(case: Case, origin: Origin) -> list[float]:
    return list(plan_case(case, origin.model, watch=origin.watch, **origin.options).shown.production)
