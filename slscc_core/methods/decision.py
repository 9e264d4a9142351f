"""What a method returns for a fill rate, a shortage cost or the policy `reorder`.

Such a method is as `base` describes, but is called as `run(case, monitor, late, **options)`. The target
counts from period `late` on, where it is within reach, and the initial stock may be negative.
"""

from typing import NamedTuple

from slscc_core.common.arrays import Floats
from slscc_core.model.reorder_rule import ReorderRule


class PlanOrRule(NamedTuple):
    """A method's production or rule, and a lower bound on the optimum if it has one."""

    decision: Floats | ReorderRule
    lower_bound: float | None = None
