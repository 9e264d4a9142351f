"""Service on unseen scenarios, for a table that is a sample with no known generator."""

import numpy as np

from slscc_core.common.arrays import Ints
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.recovery import at_reachable_level
from slscc_core.model.scenarios import FEWEST_SAMPLED, Scenarios
from slscc_core.planning.budgeted_solver import BudgetedSolver
from slscc_core.planning.validation import Basis, PathFigures, Validation, on_paths, summarise
from slscc_core.runtime.progress import UNWATCHED, Watch

FOLDS = 10


def cross_validate(
    case: Case, late: int = 0, *, time_limit: float | None = None, watch: Watch = UNWATCHED
) -> Validation:
    """Plan without a tenth of the scenarios, replay that tenth, and do so for each tenth.

    `late` is the number of a recovery plan's late periods.
    """
    possible = np.flatnonzero(case.weights)
    if len(possible) < FEWEST_SAMPLED:
        raise InputError(f"Cross-validation needs a sample. Give at least {FEWEST_SAMPLED} scenarios.")
    folds = np.array_split(np.random.default_rng(0).permutation(possible), FOLDS)
    solver = BudgetedSolver("auto", 1e-3, time_limit, watch.quiet())
    runs = []
    for n, held_out in enumerate(folds):
        watch.step(n, FOLDS)
        # The plant rules may leave a part of the table short of the level that the whole reaches.
        rest = at_reachable_level(_only(case, np.setdiff1d(possible, held_out)), late)
        if rest is None:
            raise InputError("Too few scenarios can be met to cross-validate. Loosen the plant rules.")
        plan = solver.solve(rest, share=1 / (FOLDS - n), late=late).evaluation
        assert plan is not None
        runs.append(vars(on_paths(case, plan.decision, case.demand[held_out])))
    watch.step(FOLDS, FOLDS)
    joined = PathFigures(**{key: np.concatenate([run[key] for run in runs]) for key in runs[0]})
    return summarise(joined, Basis.CROSS_VALIDATION, case.weights[np.concatenate(folds)], late, case.target)


def _only(case: Case, rows: Ints) -> Case:
    weights = case.weights[rows] / case.weights[rows].sum()
    return case.replace(scenarios=Scenarios(case.scenarios.demand[rows], probability=weights))
