"""`n-slscc`: the paper's formulation (22) to (27) on SCIP, repaired and lifted as docs/model.md explains."""

from collections.abc import Callable

from slscc_core.common import checks
from slscc_core.common.errors import InputError, MethodError
from slscc_core.methods.base import Monitor, Solution
from slscc_core.methods.paper import lifted, limits, proof, repaired
from slscc_core.methods.paper.model import Formulation
from slscc_core.methods.paper.scaled import Scaled
from slscc_core.model.case import Case

formulate = lifted.formulate
refusal = limits.n_slscc_refusal


def run(
    case: Case,
    monitor: Monitor,
    *,
    formulation: str = "lifted",
    record_tree: bool = False,
    bare: bool = False,
    node_limit: int | None = None,
) -> Solution:
    """Solve the `lifted` model, or for teaching the `repaired` one, whose rows are not lifted."""
    chosen = choose_formulation(case, formulation)
    return proof.prove(chosen, case, monitor, record_tree=record_tree, bare=bare, node_limit=node_limit)


def choose_formulation(case: Case, name: str) -> Callable[[Scaled], Formulation]:
    """What builds the named formulation, or an error if it is unknown or too large for the case."""
    if name not in list(limits.FORMULATIONS):
        cure = checks.nearest(name, limits.FORMULATIONS)
        raise InputError(f"formulation: found {checks.shown(name)}. {cure}")
    if name == "lifted":
        return lifted.formulate
    if reason := refusal(case, name):
        raise MethodError(f"Formulation '{name}' cannot take this case: {reason}. Use 'lifted'.")
    return repaired.formulate
