"""Which cases the paper's methods take. Light to import, so that a page can ask."""

import numpy as np

from slscc_core.methods.base import unsupported
from slscc_core.methods.paper.lots import lot_spans, tail_of
from slscc_core.methods.paper.scaled import firm_periods
from slscc_core.model.case import Case
from slscc_core.model.feasibility import find_shortfall

FORMULATIONS = {"lifted": "Lifted", "repaired": "Repaired"}
SUPPORTED = ("receipts", "lead_time")
TEXTBOOK_ROWS = 60_000
REPAIRED_ROWS = 200_000
N_SLSCC_COEFFICIENTS = 2_000_000


def textbook_refusal(case: Case) -> str | None:
    """Why the textbook model cannot take the case (its settings, or too many rows); None if it can."""
    rows = 2 * len(case.weights) * (case.horizon - firm_periods(case)) + 2 * case.horizon
    return unsupported(case, SUPPORTED) or _too_many(rows, "rows", TEXTBOOK_ROWS)


def n_slscc_refusal(case: Case, formulation: str = "lifted") -> str | None:
    """Why N-SLSCC cannot take the case (its settings, or too many rows or coefficients); None if it can."""
    too_large = _lifted_too_large if formulation == "lifted" else _repaired_too_large
    return unsupported(case, SUPPORTED) or too_large(case)


def _lifted_too_large(case: Case) -> str | None:
    """A span has a lot for each level, and that lot is in a row for each period and each scenario above."""
    # The lots of a single period, counted without sorting the demand.
    fitting = int(case.risk_budget / case.weights.max())
    least = (case.horizon - case.firm_periods) * fitting**2 // 2
    if least > N_SLSCC_COEFFICIENTS:
        return _too_many(least, "coefficients", N_SLSCC_COEFFICIENTS)
    if find_shortfall(case):  # its recovery plan is solved instead, which is about as large
        case = case.replace(lead_time=0)
    tail = tail_of(case)
    start, end = lot_spans(case, tail)
    in_period = (1 + np.arange(len(tail.demand))) @ tail.distinct
    return _too_many(int((end - start + 1) @ in_period[end]), "coefficients", N_SLSCC_COEFFICIENTS)


def _repaired_too_large(case: Case) -> str | None:
    count, firm = len(case.weights), firm_periods(case)
    later = case.horizon - firm
    # The rows of (22), of (23), and of (24) with (25), and about how many coefficients one of them has.
    families = [
        (firm * (firm + 3) // 2, 1 + firm // 3),
        (count * (firm + 1) * later, 2 + case.horizon // 2),
        (count * (count + 1) * later * (later + 1) // 2, 3 + later // 3),
    ]
    rows, coefficients = sum(n for n, _ in families), sum(n * each for n, each in families)
    return _too_many(rows, "rows", REPAIRED_ROWS) or _too_many(
        coefficients, "coefficients", N_SLSCC_COEFFICIENTS
    )


def _too_many(count: int, things: str, most: int) -> str | None:
    return (
        f"its model would have about {count:,} {things}, above the limit of {most:,}"
        if count > most
        else None
    )
