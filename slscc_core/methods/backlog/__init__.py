"""`backlog`: exact for a fixed plan with a fill rate or a shortage cost, with every plant rule.

Cost and late units depend on each period's cumulative production alone, its *level*. A dynamic program
over a lattice of levels, with a price on late units, gives a bound. Branch-and-bound closes what the price
leaves open, and makes the lattice finer where its spacing is what remains.
"""

from slscc_core.methods.backlog.levels import LevelProblem
from slscc_core.methods.backlog.search import LevelSearch
from slscc_core.methods.base import Monitor, PlanOrRule, checked_node_limit, unsupported
from slscc_core.model.case import Case

SUPPORTED = (
    *("fill_rate", "shortage_cost", "holding_basis"),
    *("receipts", "lead_time", "capacity", "min_lot", "lot_multiple"),
)
NODE_LIMIT = 1000


def refusal(case: Case) -> str | None:
    """Why `backlog` cannot take the case; None if it can."""
    reason = unsupported(case, SUPPORTED)
    return reason or ("it needs a fill rate or a shortage cost" if case.covers_scenarios else None)


def run(case: Case, monitor: Monitor, late: int, *, node_limit: int | None = NODE_LIMIT) -> PlanOrRule:
    """Search until the plan is proven, the monitor says stop or `node_limit` nodes are solved."""
    search = LevelSearch(LevelProblem(case, late), monitor)
    search.run(checked_node_limit(node_limit))
    search.round_off()
    return PlanOrRule(search.production, monitor.lower_bound)
