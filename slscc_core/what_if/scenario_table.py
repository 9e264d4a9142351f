"""What a plan does in each scenario, as a table."""

import numpy as np
import pandas as pd

from slscc_core.common.arrays import Floats
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, replay, service_periods
from slscc_core.model.summary import scenario_groups


def scenario_table(case: Case, plan: Evaluation) -> pd.DataFrame:
    """A row for each scenario, indexed by its number, with the lowest stock first.

    The first shortage leaves out a recovery plan's late periods.
    """
    judged = service_periods(case.horizon, plan.late_periods)
    first_short = _sortable(case.periods)[judged][(plan.stock[:, judged] < 0).argmax(axis=1)]
    columns = {
        "Scenario": case.scenarios.names,
        "Probability": case.weights,
        "Status": np.where(plan.covered, *scenario_groups(case)),
        "First shortage": pd.Series(first_short).convert_dtypes().mask(plan.met),
        "Lowest stock": lowest_stock(case, plan),
        "Cost": replay(case, plan.decision, case.cumulative_demand).cost,
    }
    return pd.DataFrame(columns).sort_values("Lowest stock", kind="stable")


def lowest_stock(case: Case, plan: Evaluation) -> Floats:
    """Each scenario's lowest stock, without the firm and the late periods, which would hide differences."""
    late = service_periods(case.horizon, plan.late_periods).start
    return plan.stock[:, min(max(late, case.firm_periods), case.horizon - 1) :].min(axis=1)


def _sortable(periods: tuple[str, ...]) -> np.ndarray:
    """The labels in a form that a table sorts in order of time, which "Apr" and "Jan" are not."""
    if periods == tuple(map(str, range(1, len(periods) + 1))):
        return np.arange(1, len(periods) + 1)
    if list(periods) == sorted(periods):
        return np.array(periods)
    return np.array([f"{n:0{len(str(len(periods)))}} · {label}" for n, label in enumerate(periods, 1)])
