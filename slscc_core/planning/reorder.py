"""A reorder rule for a demand model, tuned on paths of its own."""

from slscc_core.demand.model import DemandModel
from slscc_core.methods.reorder.search import RuleSearch
from slscc_core.methods.reorder.simulation import Simulation
from slscc_core.methods.reorder.tuning import shifted
from slscc_core.model.case import Case
from slscc_core.model.evaluate import replay
from slscc_core.model.reorder_rule import ReorderRule
from slscc_core.planning.calibration import MORE_SCENARIOS, TUNING
from slscc_core.planning.validation import FRESH_PATHS, assured
from slscc_core.runtime.progress import Watch

SEARCH_PATHS = 2000


def tuned_rule(case: Case, model: DemandModel, late: int, seed: int, watch: Watch) -> ReorderRule:
    """The cheapest rule found whose target the tuning paths confirm, from period `late` on."""
    paths = Simulation(case, model.paths(case, SEARCH_PATHS, (seed, MORE_SCENARIOS)), late=late)
    rule = RuleSearch(paths, watch.cancelled).best_rule()
    if case.promise is None:
        return rule
    demand = model.paths(case, FRESH_PATHS, (seed, TUNING))
    tuning = Simulation(case, demand, late=late)
    allowed = 1 - case.promise
    for _ in range(4):
        found = shifted(tuning, rule, max(allowed, 0), 0.01)
        if found is None:
            return rule
        rule = found.rule
        margin = assured(case, replay(case, rule, demand.cumsum(axis=1)).stock, demand, late) - case.promise
        if margin >= 0:
            break
        allowed = found.risk + 1.1 * margin
    return rule
