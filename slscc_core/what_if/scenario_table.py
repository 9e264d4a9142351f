"""What a plan does in each scenario, as a table."""

import numpy as np
import pandas as pd

from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, replay, service_periods


def scenario_table(case: Case, plan: Evaluation) -> pd.DataFrame:
    """A row for each scenario, indexed by its number, with the lowest stock first.

    The first shortage and the lowest stock leave out a recovery plan's late periods.
    """
    judged = service_periods(case.horizon, plan.late_periods)
    stock = plan.stock[:, judged]
    first_short = _sortable(case.periods)[judged][(stock < 0).argmax(axis=1)]
    columns = {
        "Scenario": case.scenarios.names,
        "Probability": case.weights,
        "Status": np.where(plan.covered, "Covered", "Given up"),
        "First shortage": pd.Series(first_short).convert_dtypes().mask(plan.met),
        "Lowest stock": stock.min(axis=1),
        "Cost": replay(case, plan.production, case.cumulative_demand).cost,
    }
    return pd.DataFrame(columns).sort_values("Lowest stock", kind="stable")


def _sortable(periods: tuple[str, ...]) -> np.ndarray:
    """The labels in a form that a table sorts in order of time, which "Apr" and "Jan" are not."""
    if periods == tuple(map(str, range(1, len(periods) + 1))):
        return np.arange(1, len(periods) + 1)
    if list(periods) == sorted(periods):
        return np.array(periods)
    return np.array([f"{n:0{len(str(len(periods)))}} · {label}" for n, label in enumerate(periods, 1)])
