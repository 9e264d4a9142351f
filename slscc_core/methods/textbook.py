"""`textbook`: the paper's deterministic equivalent (7) to (12) with big-M rows. The baseline."""

from functools import partial

import cvxpy as cp

from slscc_core.methods.paper import limits, model, proof
from slscc_core.methods.paper.scaled import Scaled


def formulate(data: Scaled) -> model.Formulation:
    """The big-M model, without the rows that tighten N-SLSCC."""
    v = model.Variables(data)
    return model.Formulation(data, v, cp.Problem(model.total_cost(data, v), model.big_m_rows(data, v)))


refusal = limits.textbook_refusal
run = partial(proof.prove, formulate)
