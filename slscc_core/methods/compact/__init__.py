"""`compact`: exact for every plant rule, both holding bases and any costs."""

import numpy as np

from slscc_core.case import Case
from slscc_core.methods.base import Monitor, Outcome
from slscc_core.methods.compact.plans import Incumbent
from slscc_core.methods.compact.plant import Plant
from slscc_core.methods.compact.proof import prove
from slscc_core.methods.compact.region import Region

MAX_PERIODS = 400
MAX_CELLS = 1_100_000  # scenarios times periods
MAX_RUNGS = 120_000  # scenarios that can be given up at once, times periods


def refusal(case: Case) -> str | None:
    if case.horizon > MAX_PERIODS:
        return f"it takes at most {MAX_PERIODS} periods"
    if len(case.weights) * case.horizon > MAX_CELLS:
        return f"it takes at most {MAX_CELLS // case.horizon:,} scenarios of {case.horizon} periods"
    if (np.sort(case.weights).cumsum() <= case.risk_budget).sum() * case.horizon > MAX_RUNGS:
        return f"it can give up at most {MAX_RUNGS // case.horizon:,} scenarios of {case.horizon} periods"
    return None


def run(case: Case, monitor: Monitor) -> Outcome:
    plant = Plant.of(case)
    best = Incumbent(plant, monitor)
    region = Region.whole(plant).tightened(plant)
    if region and not monitor.proven():
        prove(best, region)
    return Outcome(best.plan.production, best.plan.covered, monitor.lower_bound)
