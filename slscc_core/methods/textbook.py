"""`textbook`: the paper's deterministic equivalent (7) to (12) with big-M rows. The baseline."""

from functools import partial

import cvxpy as cp

from slscc_core.case import Case
from slscc_core.methods.base import unsupported
from slscc_core.methods.paper import model, proof
from slscc_core.methods.paper.scaled import Scaled, firm_periods

MAX_ROWS = 60_000


def refusal(case: Case) -> str | None:
    rows = 2 * len(case.weights) * (case.horizon - firm_periods(case)) + 2 * case.horizon
    too_large = f"its model would have {rows:,} rows, above the limit of {MAX_ROWS:,}"
    return unsupported(case) or (too_large if rows > MAX_ROWS else None)


def formulate(data: Scaled) -> model.Formulation:
    v = model.Variables(data)
    return model.Formulation(data, v, cp.Problem(model.total_cost(data, v), model.big_m_rows(data, v)))


run = partial(proof.prove, formulate)
